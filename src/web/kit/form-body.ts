import { promisify } from 'node:util';
import express, { type Request, type Response } from 'express';
import { MalformedRequest, PayloadTooLarge } from '#core/common/common.errors.js';
import { defineError } from '#core/common/domain-error.js';
import { readUpload } from '#core/http/upload.interceptor.js';
import { MAX_BODY_BYTES } from '#core/validation/limits.js';
import type { FormInput } from './field.js';

const readText = promisify(express.text({ type: 'application/x-www-form-urlencoded', limit: 2 * MAX_BODY_BYTES }));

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
    await readUpload(request, response, uploadBytes);
    return Object.entries(request.body as object).filter(
      (pair): pair is [string, string] => typeof pair[1] === 'string',
    );
  }
  await readText(request, response).catch((error: unknown) => {
    throw (error as { status?: number }).status === 413
      ? new PayloadTooLarge('The form is larger than 2 MiB.')
      : new MalformedRequest();
  });
  return new URLSearchParams(request.body as string | undefined);
}
