import type { CustomField, CustomValues } from '#core/validation/custom-fields/custom-field.js';
import { amount, type OutCell } from './write-table.js';

/** A record's custom fields as cells, or blanks without a record. Money is written as the other amounts are. */
export function customCells(fields: CustomField[], values: CustomValues | undefined, currency: string): OutCell[] {
  return fields.map(({ name, kind }) => {
    const value = values?.[name];
    if (typeof value === 'boolean') return String(value);
    return kind === 'money' && typeof value === 'number' ? amount(value, currency) : value;
  });
}
