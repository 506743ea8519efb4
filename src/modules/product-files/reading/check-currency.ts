import { namesCurrency, otherCurrency } from './currencies.js';
import { readNumber } from './numbers.js';
import type { Sheet } from './sheet.js';

/** Throws if a header or a cell of these fields, or the column `currency`, names another currency than the store's. */
export function checkCurrency(sheet: Sheet, fields: string[], currency: string): void {
  const check = (place: string, text: string, isHeader: boolean): void => {
    if (namesCurrency(text, currency, isHeader) === false) throw otherCurrency(place, text, currency);
  };
  for (const field of fields) check('the header', sheet.header(field) ?? '', true);
  for (const { row, field, text } of sheet.labels) if (fields.includes(field)) check(`row ${row}`, text, true);

  const seen = new Set<string>();
  for (const field of [...fields, 'currency'].filter((one) => sheet.has(one))) {
    for (const line of sheet.lines) {
      const cell = sheet.cell(line, field);
      if (typeof cell !== 'string' || line.overflows || !/[^\d., '-]/.test(cell)) continue;
      const words = cell.replace(/[\d.,]+/g, ' ').trim();
      if (seen.has(words)) continue;
      // A sentence in place of a price, such as "all sold", names no currency.
      const isAmount = (readNumber(cell, '.') ?? readNumber(cell, ',')) !== undefined;
      if (!isAmount && field !== 'currency' && !/^([A-Z]{3}|\p{Sc})$/u.test(words)) continue;
      seen.add(words);
      check(`row ${line.row}`, cell, !isAmount && field !== 'currency');
    }
  }
}
