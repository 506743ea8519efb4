import { IsNumber, Max, Min } from 'class-validator';
import { field, type FieldOptions, rule } from './field.js';

// Fifteen digits in all, which is as many as a JSON number carries exactly.
export const DECIMAL_PRECISION = 15;
export const DECIMAL_SCALE = 6;
const LIMIT = 999_999_999.999_999;

/** A number with up to nine digits before the point and six after it. More are refused, not rounded. */
export function DecimalField(options: FieldOptions & { min?: number; max?: number } = {}): PropertyDecorator {
  const { min = -LIMIT, max = LIMIT } = options;
  const description = [options.description, 'With at most six decimals.'].join(' ').trim();
  return field(
    { example: 1.5, ...options, description },
    { type: Number, minimum: min, maximum: max },
    IsNumber({}, { message: '$property must be a number' }),
    Min(min),
    Max(max),
    rule(
      'invalid_format',
      'must have at most six decimals',
      (value: number) => Number(value.toFixed(DECIMAL_SCALE)) === value,
    ),
  );
}
