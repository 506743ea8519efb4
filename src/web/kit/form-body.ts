import { promisify } from 'node:util';
import express, { type Request, type Response } from 'express';
import multer from 'multer';
import { MalformedRequest, PayloadTooLarge } from '#core/common/common.errors.js';
import { defineError } from '#core/common/domain-error.js';

import { MAX_BODY_BYTES } from '#core/validation/limits.js';
import type { FormInput } from './field.js';

const readText = promisify(express.text({ type: 'application/x-www-form-urlencoded', limit: 2 * MAX_BODY_BYTES }));

const MAX_FILES = 50;
/** Enough for a product's page, which has a row of fields for each variant. */
const MAX_FIELDS = 10_000;

export const CsrfCheckFailed = defineError(
  403,
  'foreign_form',
  'This form did not come from this page, or is too old. Go back, reload the page and try again.',
);

/** Checks Sec-Fetch-Site, or else Origin. The CSRF token in each form covers browsers that send neither. */
export function assertSameOrigin(request: Request, publicUrl: string): void {
  const { origin, host, 'sec-fetch-site': site } = request.headers;
  const own = [new URL(publicUrl).origin, `http://${host ?? ''}`, `https://${host ?? ''}`];
  if (site ? site !== 'same-origin' && site !== 'none' : origin !== undefined && !own.includes(origin))
    throw new CsrfCheckFailed();
}

/** Whether `assertSameOrigin` had a header to go by. */
export function namesItsOrigin({ headers }: Request): boolean {
  return (headers['sec-fetch-site'] ?? headers.origin) !== undefined;
}

export async function readFormBody(
  request: Request,
  response: Response,
  uploadBytes: number | undefined,
): Promise<FormInput> {
  const typed = Object.create(null) as FormInput;
  for (const [name, value] of await pairsOf(request, response, uploadBytes)) (typed[name] ??= []).push(value);
  return typed;
}

async function pairsOf(
  request: Request,
  response: Response,
  uploadBytes: number | undefined,
): Promise<Iterable<[string, string]>> {
  if (uploadBytes && request.is('multipart/form-data')) {
    await readMultipart(request, response, uploadBytes);
    return Object.entries(request.body as Record<string, unknown>)
      .flatMap(([name, value]) => [value].flat().map((one) => [name, one]))
      .filter((pair): pair is [string, string] => typeof pair[1] === 'string');
  }
  await readText(request, response).catch((error: unknown) => {
    throw (error as { status?: number }).status === 413
      ? new PayloadTooLarge('The form is larger than 2 MiB.')
      : new MalformedRequest();
  });
  return new URLSearchParams(request.body as string | undefined);
}

/** Reads the files into memory. Together they may have `maxBytes`. */
async function readMultipart(request: Request, response: Response, maxBytes: number): Promise<void> {
  const tooLarge = (): Error => new PayloadTooLarge(`The file is larger than ${maxBytes / 2 ** 20} MiB.`);
  const length = Number(request.headers['content-length']);
  if (length > maxBytes + 2 * MAX_BODY_BYTES) throw tooLarge();
  // Browsers state the length. Without it, only the count of the parts bounds their sum.
  const counts = length ? { files: MAX_FILES, fields: MAX_FIELDS } : { files: 1, fields: 20 };
  const limits = { ...counts, fileSize: maxBytes, fieldSize: MAX_BODY_BYTES };
  await promisify(multer({ limits, defParamCharset: 'utf8' }).array('file'))(request, response).catch(
    (error: unknown) => {
      const code = error instanceof multer.MulterError && error.code;
      if (code === 'LIMIT_FILE_SIZE') throw tooLarge();
      if (code === 'LIMIT_FILE_COUNT') throw new PayloadTooLarge(`Send at most ${MAX_FILES} files at once.`);
      throw new MalformedRequest('The multipart body cannot be read.');
    },
  );
}

export interface UploadedFile {
  name: string;
  bytes: Buffer;
}

/** The files that `readFormBody` has read. */
export function filesOf({ files }: Request): UploadedFile[] {
  return Array.isArray(files) ? files.map(({ originalname, buffer }) => ({ name: originalname, bytes: buffer })) : [];
}
