import { fault, invalid } from '#core/common/common.errors.js';
import { MAX_DEPTH, MAX_LIST_ITEMS, MAX_OBJECT_KEYS, MAX_VALUES } from './limits.js';

/** PostgreSQL stores neither a NUL nor half of a surrogate pair. */
export function isStorable(text: string): boolean {
  return !text.includes('\0') && text.isWellFormed();
}

/** Rejects input that is too large, too deep or not storable, before class-transformer spends time or stack on it. */
export function screenInput(input: object): void {
  let values = 0;

  function visit(value: unknown, path: string[]): void {
    const refuse = (code: string, reason: string, at = path): never => {
      throw invalid(fault(at.join('.').toWellFormed().slice(0, 200) || 'body', code, reason));
    };
    if (++values > MAX_VALUES) refuse('too_many', `must hold at most ${MAX_VALUES} values`, []);
    if (typeof value === 'string' && !isStorable(value))
      refuse('invalid_text', 'must not hold a NUL or a lone surrogate');
    if (typeof value !== 'object' || value === null) return;

    if (path.length >= MAX_DEPTH) refuse('too_deep', `is nested more than ${MAX_DEPTH} levels deep`);
    const keys = Object.keys(value);
    const most = Array.isArray(value) ? MAX_LIST_ITEMS : MAX_OBJECT_KEYS;
    if (keys.length > most) refuse('too_many', `must have at most ${most} entries`);
    for (const key of keys) {
      // class-transformer drops or trips over names such as __proto__ and constructor.
      if (key in Object.prototype || !isStorable(key))
        refuse('unknown_field', 'is not an allowed name', [...path, key]);
      visit((value as Record<string, unknown>)[key], [...path, key]);
    }
  }

  visit(input, []);
}
