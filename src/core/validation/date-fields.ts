import { isISO8601, isRFC3339, IsString } from 'class-validator';
import { field, type FieldOptions, rule, transformText } from './field.js';

/** A year, a month or a day: 1997, 1997-06 or 1997-06-26. */
export function isPartialDate(text: string): boolean {
  return /^[1-9]\d{3}(-\d\d){0,2}$/.test(text) && isISO8601(text, { strict: true });
}

/** Offsets and abbreviations are refused: PostgreSQL reads +02:00 with the opposite sign, and CET without its summer. */
export function isTimeZone(name: string): boolean {
  try {
    return /^(UTC|[A-Z]\w+\/[\w/+-]+)$/i.test(name) && Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}

/** A day, held as its text. */
export function DateField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    options,
    { type: String, format: 'date', example: '2027-03-01' },
    IsString(),
    rule(
      'invalid_format',
      'must be a date such as 2027-03-01',
      (text: string) => text.length === 10 && isPartialDate(text),
    ),
  );
}

/** A day, held as its text, or an RFC 3339 time, held as a Date. */
export function DateOrTimeField(options: FieldOptions = {}): PropertyDecorator {
  const isTime = (text: string): boolean => isRFC3339(text) && isISO8601(text, { strict: true });
  const isValid = (value: unknown): boolean =>
    value instanceof Date
      ? value.getUTCFullYear() >= 1000 && value.getUTCFullYear() <= 9999
      : typeof value === 'string' && value.length === 10 && isPartialDate(value);
  return field(
    options,
    { type: String, anyOf: ['date', 'date-time'].map((format) => ({ type: 'string', format })), example: '2027-03-01' },
    transformText((text) => (isTime(text) ? new Date(text) : text)),
    rule('invalid_format', 'must be a date such as 2027-03-01, or a time such as 2027-03-01T09:30:00Z', isValid),
  );
}

export function PartialDateField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    options,
    { type: String, pattern: String.raw`^\d{4}(-\d\d){0,2}$`, example: '1997-06-26' },
    IsString(),
    rule('invalid_format', 'must be a year, month or day such as 1997, 1997-06 or 1997-06-26', isPartialDate),
  );
}

export function TimeZoneField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    options,
    { type: String, example: 'Europe/Paris' },
    IsString(),
    rule('invalid_choice', 'must be UTC or an IANA time zone such as Europe/Paris', isTimeZone),
  );
}
