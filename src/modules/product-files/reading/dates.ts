import type { Cell } from '#core/files/tables/table.js';
import { isPartialDate } from '#core/validation/date-fields.js';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const SLASHED = /^(\d\d?)[/-](\d\d?)[/-](\d{4})$/;

/** Whether a column of 1/2/2003 has its days or its months first, if any of its dates shows it. */
export function dayComesFirst(cells: Cell[]): boolean | undefined {
  const above12 = (group: number): boolean => cells.some((cell) => Number(SLASHED.exec(String(cell))?.[group]) > 12);
  const [first, second] = [above12(1), above12(2)];
  return first === second ? undefined : first;
}

/** A day, a month or a year. Where day and month cannot be told apart, only the year. */
export function readDate(cell: Cell, dayFirst: boolean | undefined): string | undefined {
  // A workbook counts days from 1900.
  const serial = typeof cell === 'number' && cell > 3000 && cell < 100_000;
  const text = serial
    ? new Date(Date.UTC(1899, 11, 30 + Math.floor(cell))).toISOString()
    : String(cell).replace(/^'/, '').toLowerCase();
  const [, a, b, year] = SLASHED.exec(text) ?? [];
  const month = MONTHS.findIndex((name) => text.includes(name)) + 1;

  const parts =
    /^(\d{4})(?:[.,]0|[-/](\d\d?)(?:[-/](\d\d?)(?:[T ].*)?)?)?$/i.exec(text)?.slice(1) ??
    /^(\d\d?)\.(\d\d?)\.(\d{4})$/.exec(text)?.slice(1).reverse() ??
    (year ? [year, ...(dayFirst === undefined && a !== b ? [] : dayFirst ? [b, a] : [a, b])] : undefined) ??
    (month > 0 ? [/\b\d{4}\b/.exec(text)?.[0], String(month), /\b\d\d?(?!\d)/.exec(text)?.[0]] : []);
  const date = parts.flatMap((part) => part?.padStart(2, '0') ?? []).join('-');
  return isPartialDate(date) ? date : undefined;
}
