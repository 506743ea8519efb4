import { isISO8601, IsString } from 'class-validator';
import { field, type FieldOptions, rule } from './field.js';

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
