import { applyDecorators, type Type as Class } from '@nestjs/common';
import { PartialType } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import * as check from 'class-validator';
import { EXAMPLE_ID } from '#core/common/ids.js';
import { isSlug, MAX_SLUG, UUID } from '#core/common/slug.js';
import { enumSchema } from './enums.js';
import { field, type FieldOptions, FROM_TEXT, rule, transformText } from './field.js';
import { MAX_MONEY } from './limits.js';

function hasLength(min: number, max: number): PropertyDecorator[] {
  // Counts characters as JSON Schema does; class-validator skips variation selectors, however many there are.
  return [
    rule('too_short', `must be at least ${min} characters long`, (text: string) => Array.from(text).length >= min),
    rule(
      'too_long',
      `must be at most ${max} characters long`,
      (text: string) => text.length <= max || Array.from(text).length <= max,
    ),
  ];
}

export function isBlank(text: string): boolean {
  return /^[\s\p{Default_Ignorable_Code_Point}\p{Cc}]*$/u.test(text);
}

/** One line of text: trimmed, and not blank. */
export function TextField(options: FieldOptions & { max: number }): PropertyDecorator {
  return field(
    options,
    { type: String, minLength: 1, maxLength: options.max },
    transformText((text) => text.trim()),
    check.IsString(),
    rule('blank', 'must not be blank', (text: string) => !isBlank(text)),
    rule('invalid_format', 'must be one line, without control characters', (text: string) => !/\p{Cc}/u.test(text)),
    ...hasLength(1, options.max),
  );
}

/** Text that is taken exactly as it was sent: a description, a password, a token. */
export function RawTextField(
  options: FieldOptions & { min?: number; max: number; format?: string },
): PropertyDecorator {
  const { min = 0, max, format } = options;
  return field(
    options,
    { type: String, minLength: min || undefined, maxLength: max, format },
    check.IsString(),
    ...hasLength(min, max),
  );
}

/** Text of several lines that must say something. It is kept as it was sent. */
export function ProseField(options: FieldOptions & { max: number }): PropertyDecorator {
  const notBlank = rule('blank', 'must not be blank', (text: string) => !isBlank(text));
  return applyDecorators(RawTextField({ ...options, min: 1 }), notBlank);
}

export function normalizeEmail(address: string): string {
  return address.trim().toLowerCase().normalize('NFC');
}

/** Quoted local parts are refused: they may hold line breaks and brackets, which no mail header should see. */
export function isEmailAddress(text: string): boolean {
  return !/["\s\p{C}]/u.test(text) && check.isEmail(text);
}

export function EmailField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    options,
    { type: String, format: 'idn-email', maxLength: 254, example: 'customer@example.com' },
    transformText(normalizeEmail),
    check.IsString(),
    rule('invalid_format', 'must be an e-mail address', isEmailAddress),
  );
}

/** A UUID, held in lower case. */
export function IdField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    options,
    { type: String, format: 'uuid', example: EXAMPLE_ID },
    transformText((text) => text.toLowerCase()),
    check.IsString(),
    check.Matches(UUID, { message: '$property must be a UUID' }),
  );
}

export function SlugField(options: FieldOptions): PropertyDecorator {
  return field(
    options,
    { type: String, minLength: 1, maxLength: MAX_SLUG },
    transformText((text) => text.normalize('NFC')),
    check.IsString(),
    ...hasLength(1, MAX_SLUG),
    rule('invalid_format', 'must be lower-case words joined by hyphens, and not a UUID', isSlug),
  );
}

/** Kosovo's code is in everyday use, though ISO has not assigned it. */
export function isCountry(code: string): boolean {
  return code === 'XK' || check.isISO31661Alpha2(code);
}

export function CountryField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    options,
    { type: String, minLength: 2, maxLength: 2, description: 'ISO 3166-1 alpha-2.', example: 'US' },
    transformText((text) => text.trim().toUpperCase()),
    check.IsString(),
    rule('invalid_choice', 'must be an ISO 3166-1 alpha-2 code', isCountry),
  );
}

/** A whole number, from `min` to `max`. */
export function IntegerField(options: FieldOptions & { min?: number; max?: number }): PropertyDecorator {
  const { min = Number.MIN_SAFE_INTEGER, max = Number.MAX_SAFE_INTEGER } = options;
  return field(
    options,
    { type: 'integer', minimum: options.min, maximum: options.max },
    transformText((text) => (/^-?\d+$/.test(text) ? Number(text) : text), [FROM_TEXT]),
    check.IsInt({ message: '$property must be a whole number' }),
    check.Min(min),
    check.Max(max),
  );
}

/** An amount in the currency's minor unit: a whole number, not negative. */
export function MoneyField(options: FieldOptions = {}): PropertyDecorator {
  const description = [options.description, "In the currency's minor unit: 1999 is 19.99 USD."].join(' ').trim();
  return IntegerField({ example: 1999, ...options, description, min: 0, max: MAX_MONEY });
}

/** The code of the store's currency, for an answer that holds money. */
export function CurrencyField(): PropertyDecorator {
  return TextField({ max: 3, description: 'ISO 4217.', example: 'USD' });
}

/** `true` or `false`. */
export function BooleanField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    options,
    { type: Boolean, example: true },
    transformText((text) => (text === 'true' || text === 'false' ? text === 'true' : text), [FROM_TEXT]),
    check.IsBoolean(),
  );
}

/** An RFC 3339 time with its offset, held as a Date. */
export function TimeField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    options,
    { type: String, format: 'date-time', example: '2027-03-01T09:30:00.000Z' },
    transformText((text) => (check.isRFC3339(text) && check.isISO8601(text, { strict: true }) ? new Date(text) : text)),
    check.IsDate({ message: '$property must be an RFC 3339 time such as 2027-03-01T09:30:00Z' }),
    rule('out_of_range', 'must lie in the years 1000 to 9999', (time: Date) => /^[1-9]/.test(time.toISOString())),
  );
}

export interface EnumOptions extends FieldOptions {
  /** Tells clients to expect values that are not listed, from a later release or a plugin. Input is checked all the same. */
  open?: boolean;
}

/** One of `values`. Name the array with `nameEnum`, or OpenAPI repeats its values at each field. */
export function EnumField(values: readonly string[], options: EnumOptions = {}): PropertyDecorator {
  return field({ example: values[0], ...options }, enumSchema(values, options.open), check.IsIn(values));
}

/** One or more of `values`, without repeats. */
export function EnumListField(values: readonly string[], options: EnumOptions = {}): PropertyDecorator {
  return field(
    options,
    { type: 'array', items: enumSchema(values, options.open), minItems: 1, uniqueItems: true, example: [values[0]] },
    check.IsArray(),
    check.ArrayMinSize(1),
    check.IsIn(values, { each: true, message: `$property may only hold ${values.join(', ')}` }),
    check.ArrayUnique({ message: '$property must not repeat a value' }),
  );
}

/** Names with a line of text each. */
export function TextMapField(options: FieldOptions & { maxEntries: number; max: number }): PropertyDecorator {
  const { maxEntries, max } = options;
  const fits = (text: unknown): boolean => typeof text === 'string' && !isBlank(text) && Array.from(text).length <= max;
  return field(
    options,
    { type: Object, additionalProperties: { type: 'string', minLength: 1, maxLength: max }, maxProperties: maxEntries },
    check.IsObject(),
    rule('too_many', `must have at most ${maxEntries} entries`, (map: object) => Object.keys(map).length <= maxEntries),
    rule('invalid_format', `must map names to texts, each of 1 to ${max} characters`, (map: object) =>
      Object.entries(map).flat().every(fits),
    ),
  );
}

export function ObjectField(type: Class, options: FieldOptions = {}): PropertyDecorator {
  return field(
    options,
    { type },
    Type(() => type),
    check.IsObject(),
    check.ValidateNested(),
  );
}

export function ListField(type: Class, options: FieldOptions & { min?: number; max?: number } = {}): PropertyDecorator {
  return field(
    options,
    { type: [type], minItems: options.min, maxItems: options.max },
    Type(() => type),
    check.IsArray(),
    check.ArrayMinSize(options.min ?? 0),
    check.ArrayMaxSize(options.max ?? Infinity),
    check.IsObject({ each: true, message: '$property must hold only objects' }),
    check.ValidateNested(),
  );
}

/** The base of a PATCH body: each field may be left out, and is `null` only where it could be before. */
export function ChangesOf<T>(type: Class<T>): Class<Partial<T>> {
  return PartialType(type, { skipNullProperties: false });
}
