import type { ColumnOptions } from 'typeorm';
import { DECIMAL_PRECISION, DECIMAL_SCALE } from '#core/validation/decimal-field.js';

/** The options of a column for a `DecimalField`: exact in the database, and a number outside it. */
export const DECIMAL_COLUMN: ColumnOptions = {
  type: 'numeric',
  precision: DECIMAL_PRECISION,
  scale: DECIMAL_SCALE,
  transformer: {
    to: (value: unknown) => value,
    from: (text: string | null) => (text === null ? null : Number(text)),
  },
};
