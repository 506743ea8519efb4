import type { Type } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { UUID } from '#core/common/slug.js';
import { validate } from '#core/validation/validate.js';

/** Holds a plugin's argument to the rules of the API's body or query. `undefined` counts as left out. */
export function checked<T extends object>(type: Type<T>, input: object): T {
  return validate(type, Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined)));
}

/** What is not a UUID names no record, and must not reach PostgreSQL, where it would end the transaction. */
export function checkedId(id: string, what: string): string {
  return found(UUID.test(id) ? id.toLowerCase() : undefined, what);
}
