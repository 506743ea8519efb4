import type { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import type { Response } from 'express';

/** A file that is sent as it is made. After a failure the connection is cut, so that half a file never looks whole. */
export function download(stream: Readable, type: string, name?: string): StreamableFile {
  const disposition = name && `attachment; filename="${name}"`;
  return new StreamableFile(stream, { type, disposition }).setErrorHandler((error, answer) => {
    const response = answer as unknown as Response;
    response.locals.log = { ...(response.locals.log as object), error: error.message };
    response.destroy();
  });
}
