import { hash, verify } from '@node-rs/argon2';

/** OWASP's figures for argon2id, which is the library's default algorithm. */
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

/** Costs as much to check as a real hash, and matches no password. */
export const DUMMY_HASH = `$argon2id$v=19$m=${COST.memoryCost},t=${COST.timeCost},p=${COST.parallelism}$${'A'.repeat(22)}$${'A'.repeat(43)}`;

export function hashPassword(password: string): Promise<string> {
  return hash(password.normalize('NFKC'), COST);
}

/** Takes the same time with or without a hash, so that the time shows no one which addresses have an account. */
export function verifyPassword(stored: string | null | undefined, password: string): Promise<boolean> {
  return verify(stored ?? DUMMY_HASH, password.normalize('NFKC'));
}
