import { Transform } from 'class-transformer';
import { ArrayMaxSize, IsArray } from 'class-validator';
import { UUID } from '#core/common/slug.js';
import { field, type FieldOptions, rule } from './field.js';
import { isBlank, isCountry } from './fields.js';
import { MAX_LIST_ITEMS } from './limits.js';

export const MAX_TAGS = 250;
export const MAX_TAG = 255;

interface Item {
  schema: object;
  complaint: string;
  holds: (text: string) => boolean;
  tidied?: (text: string) => string;
}

/** Texts that are trimmed, and kept without repeats. */
function textList(
  options: FieldOptions,
  max: number,
  { schema, complaint, holds, tidied = String }: Item,
): PropertyDecorator {
  return field(
    options,
    { type: 'array', items: { type: 'string', ...schema }, maxItems: max },
    Transform(({ value }: { value: unknown }) =>
      Array.isArray(value)
        ? [...new Set(value.map((item: unknown) => (typeof item === 'string' ? tidied(item.trim()) : item)))]
        : value,
    ),
    IsArray(),
    ArrayMaxSize(max),
    rule('invalid_format', complaint, (list: unknown[]) =>
      list.every((item) => typeof item === 'string' && holds(item)),
    ),
  );
}

export function IdListField(options: FieldOptions): PropertyDecorator {
  return textList(options, MAX_LIST_ITEMS, {
    schema: { format: 'uuid' },
    complaint: 'must hold only UUIDs',
    holds: (text) => UUID.test(text),
    tidied: (text) => text.toLowerCase(),
  });
}

export function CountryListField(options: FieldOptions): PropertyDecorator {
  return textList(options, MAX_LIST_ITEMS, {
    schema: { minLength: 2, maxLength: 2 },
    complaint: 'must hold only ISO 3166-1 alpha-2 codes',
    holds: isCountry,
    tidied: (text) => text.toUpperCase(),
  });
}

/** Short labels. They hold no comma, which is what divides them in files. */
export function TagsField(options: FieldOptions = {}): PropertyDecorator {
  return textList({ example: ['gift'], ...options }, MAX_TAGS, {
    schema: { minLength: 1, maxLength: MAX_TAG },
    complaint: `must hold texts of 1 to ${MAX_TAG} characters, without commas`,
    holds: (tag) => !isBlank(tag) && !/[,\p{Cc}]/u.test(tag) && Array.from(tag).length <= MAX_TAG,
  });
}
