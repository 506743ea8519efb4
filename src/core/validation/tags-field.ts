import { Transform } from 'class-transformer';
import { ArrayMaxSize, IsArray } from 'class-validator';
import { field, type FieldOptions, rule } from './field.js';
import { isBlank } from './fields.js';

export const MAX_TAGS = 250;
export const MAX_TAG = 255;

const fits = (tag: unknown): boolean =>
  typeof tag === 'string' && !isBlank(tag) && !/[,\p{Cc}]/u.test(tag) && Array.from(tag).length <= MAX_TAG;

/** Short labels, trimmed and without repeats. They hold no comma, which is what divides them in files. */
export function TagsField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    options,
    {
      type: 'array',
      items: { type: 'string', minLength: 1, maxLength: MAX_TAG },
      maxItems: MAX_TAGS,
      example: ['gift'],
    },
    Transform(({ value }: { value: unknown }) =>
      Array.isArray(value)
        ? [...new Set(value.map((tag: unknown) => (typeof tag === 'string' ? tag.trim() : tag)))]
        : value,
    ),
    IsArray(),
    ArrayMaxSize(MAX_TAGS),
    rule('invalid_format', `must hold texts of 1 to ${MAX_TAG} characters, without commas`, (tags: unknown[]) =>
      tags.every(fits),
    ),
  );
}
