import { Transform } from 'class-transformer';
import { ArrayMaxSize, ArrayMinSize, IsArray, IsObject } from 'class-validator';
import { field, type FieldOptions, rule } from '#core/validation/field.js';
import { isBlank, TextField } from '#core/validation/fields.js';

export const MAX_SEO_TITLE = 255;
export const MAX_SEO_DESCRIPTION = 1000;
export const MAX_ATTRIBUTES = 50;
export const MAX_ATTRIBUTE_VALUES = 100;
export const MAX_LABEL = 255;

const isLine = (text: unknown, max: number): boolean =>
  typeof text === 'string' && !isBlank(text) && !/\p{Cc}/u.test(text) && Array.from(text).length <= max;

const withoutRepeats = (list: unknown): unknown =>
  Array.isArray(list)
    ? [...new Set(list.map((item: unknown) => (typeof item === 'string' ? item.trim() : item)))]
    : list;

/** Lines of text, trimmed and without repeats. */
export function LinesField(options: FieldOptions & { min: number; max: number; maxLength: number }): PropertyDecorator {
  const { min, max, maxLength } = options;
  return field(
    options,
    { type: 'array', items: { type: 'string', minLength: 1, maxLength }, minItems: min, maxItems: max },
    Transform(({ value }: { value: unknown }) => withoutRepeats(value)),
    IsArray(),
    ArrayMinSize(min),
    ArrayMaxSize(max),
    rule('invalid_format', `must hold lines of 1 to ${maxLength} characters`, (list: unknown[]) =>
      list.every((item) => isLine(item, maxLength)),
    ),
  );
}

/** Names, each with a list of values. */
export function AttributesField(options: FieldOptions): PropertyDecorator {
  const values = { type: 'string', minLength: 1, maxLength: MAX_LABEL };
  const fits = ([name, list]: [string, unknown]): boolean =>
    Array.isArray(list) &&
    list.length > 0 &&
    list.length <= MAX_ATTRIBUTE_VALUES &&
    [name, ...(list as unknown[])].every((text) => isLine(text, MAX_LABEL));
  return field(
    options,
    {
      type: Object,
      additionalProperties: { type: 'array', items: values, minItems: 1, maxItems: MAX_ATTRIBUTE_VALUES },
      maxProperties: MAX_ATTRIBUTES,
    },
    Transform(({ value }: { value: unknown }) =>
      value instanceof Object && !Array.isArray(value)
        ? Object.fromEntries(Object.entries(value).map(([name, list]) => [name, withoutRepeats(list)]))
        : value,
    ),
    IsObject(),
    rule(
      'too_many',
      `must have at most ${MAX_ATTRIBUTES} names`,
      (map: object) => Object.keys(map).length <= MAX_ATTRIBUTES,
    ),
    rule(
      'invalid_format',
      `must map names to lists of 1 to ${MAX_ATTRIBUTE_VALUES} values, each a line of at most ${MAX_LABEL} characters`,
      (map: object) => Object.entries(map).every(fits),
    ),
  );
}

export function SeoTitleField(): PropertyDecorator {
  return TextField({
    max: MAX_SEO_TITLE,
    nullable: true,
    example: null,
    description: 'For search engines, in place of the name.',
  });
}

export function SeoDescriptionField(): PropertyDecorator {
  return TextField({
    max: MAX_SEO_DESCRIPTION,
    nullable: true,
    example: null,
    description: 'What search engines show below the title.',
  });
}
