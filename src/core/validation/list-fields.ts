import { Transform } from 'class-transformer';
import { ArrayMaxSize, IsArray } from 'class-validator';
import { findRegion } from '#core/common/regions.js';
import { UUID } from '#core/common/slug.js';
import { field, type FieldOptions, rule } from './field.js';
import { isBlank, isCountry, isEmailAddress, normalizeEmail } from './fields.js';
import { MAX_LIST_ITEMS } from './limits.js';

export const MAX_TAGS = 250;
export const MAX_TAG = 255;

interface Item {
  schema: object;
  reason: string;
  isValid: (text: string) => boolean;
  normalize?: (text: string) => string;
}

/** Texts that are trimmed, and kept without repeats. */
function textList(
  options: FieldOptions,
  max: number,
  { schema, reason, isValid, normalize = String }: Item,
): PropertyDecorator {
  return field(
    options,
    { type: 'array', items: { type: 'string', ...schema }, maxItems: max },
    Transform(({ value }: { value: unknown }) =>
      Array.isArray(value)
        ? [...new Set(value.map((item: unknown) => (typeof item === 'string' ? normalize(item.trim()) : item)))]
        : value,
    ),
    IsArray(),
    ArrayMaxSize(max),
    rule('invalid_format', reason, (list: unknown[]) =>
      list.every((item) => typeof item === 'string' && isValid(item)),
    ),
  );
}

export function IdListField(options: FieldOptions): PropertyDecorator {
  return textList(options, MAX_LIST_ITEMS, {
    schema: { format: 'uuid' },
    reason: 'must hold only UUIDs',
    isValid: (text) => UUID.test(text),
    normalize: (text) => text.toLowerCase(),
  });
}

export function CountryListField(options: FieldOptions): PropertyDecorator {
  return textList(options, MAX_LIST_ITEMS, {
    schema: { minLength: 2, maxLength: 2 },
    reason: 'must hold only ISO 3166-1 alpha-2 codes',
    isValid: isCountry,
    normalize: (text) => text.toUpperCase(),
  });
}

/** ISO 3166-2 codes. */
export function RegionListField(options: FieldOptions): PropertyDecorator {
  return textList(options, MAX_LIST_ITEMS, {
    schema: { minLength: 4, maxLength: 6 },
    reason: 'must hold only ISO 3166-2 codes such as US-NY',
    isValid: (code) => isCountry(code.slice(0, 2)) && findRegion(code.slice(0, 2), code)?.code === code,
    normalize: (text) => text.toUpperCase(),
  });
}

export function PostalCodeListField(options: FieldOptions): PropertyDecorator {
  return textList(options, MAX_LIST_ITEMS, {
    schema: { minLength: 1, maxLength: 21 },
    reason: 'must hold only postal codes, or their beginnings followed by *',
    isValid: (text) => /^[A-Z\d][A-Z\d -]{0,19}\*?$/.test(text),
    normalize: (text) => text.toUpperCase(),
  });
}

export function EmailListField(options: FieldOptions & { max: number }): PropertyDecorator {
  return textList({ example: ['orders@example.com'], ...options }, options.max, {
    schema: { format: 'idn-email', maxLength: 254 },
    reason: 'must hold only e-mail addresses',
    isValid: isEmailAddress,
    normalize: normalizeEmail,
  });
}

/** Short labels. They hold no comma, which is what divides them in files. */
export function TagsField(options: FieldOptions = {}): PropertyDecorator {
  return textList({ example: ['gift'], ...options }, MAX_TAGS, {
    schema: { minLength: 1, maxLength: MAX_TAG },
    reason: `must hold texts of 1 to ${MAX_TAG} characters, without commas`,
    isValid: (tag) => !isBlank(tag) && !/[,\p{Cc}]/u.test(tag) && Array.from(tag).length <= MAX_TAG,
  });
}
