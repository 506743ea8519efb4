import { createRequire } from 'node:module';
import type * as common from '@zxcvbn-ts/language-common';

let known: Set<string> | undefined;

/** Whether it is on zxcvbn's list of the most used passwords, in any letter case. The list is loaded at first use. */
export function isCommonPassword(password: string): boolean {
  if (!known) {
    const { dictionary } = createRequire(import.meta.url)('@zxcvbn-ts/language-common') as typeof common;
    known = new Set(dictionary['passwords-common']);
  }
  return known.has(password.normalize('NFKC').toLowerCase());
}
