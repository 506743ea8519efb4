import { createHash, randomBytes } from 'node:crypto';

/** An unguessable token that is safe in a URL. */
export function newToken(bytes = 32): string {
  return randomBytes(bytes).toString('base64url');
}

/** What is stored of a token. It is random already, so a fast hash is enough. */
export function hashToken(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}
