import type { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import type { Response } from 'express';

/** Streams a download. On a failure it cuts the connection, so that a partial file never looks complete. */
export function download(stream: Readable, type: string, name?: string): StreamableFile {
  const disposition = name && `attachment; filename="${name}"`;
  return new StreamableFile(stream, { type, disposition }).setErrorHandler((error, answer) => {
    const response = answer as unknown as Response;
    response.locals.log = { ...(response.locals.log as object), error: error.message };
    response.destroy();
  });
}
