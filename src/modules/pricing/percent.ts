import { IsNumber, Max, Min } from 'class-validator';
import type { ColumnOptions } from 'typeorm';
import { field, type FieldOptions, rule } from '#core/validation/field.js';

/** 100%, in the whole numbers that prices are worked out with. */
export const MILLION = 1_000_000;

export function millionthsOf(percent: number): number {
  return Math.round(percent * 10_000);
}

/** Exact in the database, and a number outside it. */
export const PERCENT_COLUMN: ColumnOptions = {
  type: 'numeric',
  precision: 7,
  scale: 4,
  transformer: {
    to: (percent: unknown) => percent,
    from: (text: string | null) => (text === null ? null : Number(text)),
  },
};

export function PercentField(options: FieldOptions): PropertyDecorator {
  return field(
    { ...options, description: `${options.description ?? ''} With at most four decimals.`.trim() },
    { type: Number, minimum: 0, maximum: 100 },
    IsNumber({}, { message: '$property must be a number' }),
    Min(0),
    Max(100),
    rule(
      'invalid_format',
      'must have at most four decimals',
      (value: number) => millionthsOf(value) / 10_000 === value,
    ),
  );
}
