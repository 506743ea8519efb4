import type { Cell } from '#core/files/tables/table.js';
import { showDate } from '#core/files/tables/xlsx-formats.js';
import { isPartialDate } from '#core/validation/date-fields.js';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const SLASHED = /^(\d\d?)[/-](\d\d?)[/-](\d{4})$/;

/** Whether a column of 1/2/2003 has its days or its months first, if any of its dates shows it. */
export function dayComesFirst(cells: Cell[]): boolean | undefined {
  const above12 = (group: number): boolean => cells.some((cell) => Number(SLASHED.exec(String(cell))?.[group]) > 12);
  const [first, second] = [above12(1), above12(2)];
  return first === second ? undefined : first;
}

const WITH_CLOCK = /^(.+?)(?:[T,\s]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*([ap]m)?\s*(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;
const NUMERIC_DAY = /^(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)$/;

export interface Moment {
  /** One day as 2027-03-01, or two where day and month could be swapped: the month-first reading, then the other. */
  days: string[];
  /** As 09:30:00. */
  clock: string;
  /** As +01:00, if the cell has one. */
  offset?: string;
}

/** Reads a day with or without its time. `days` is empty if the cell is neither. */
export function readMoment(cell: Cell): Moment {
  const written = String(cell).trim().replace(/^'/, '');
  // A spreadsheet that has lost a date's format shows its count of days.
  const text = /^\d{5}([.,]\d+)?$/.test(written) ? (showDate(Number(written.replace(',', '.')), false) ?? '') : written;
  const [, day = '', hours = '0', minutes = '00', seconds = '00', half, zone] =
    WITH_CLOCK.exec(text.slice(0, 60)) ?? [];
  const [, a = '', mark, b = '', year] = NUMERIC_DAY.exec(day) ?? [];
  const dayOf = (month: string, date: string): string =>
    `${year?.padStart(4, '20') ?? ''}-${month.padStart(2, '0')}-${date.padStart(2, '0')}`;
  const readings = year ? [...(mark === '.' ? [] : [dayOf(a, b)]), dayOf(b, a)] : [readDate(day, undefined) ?? ''];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const isTime = hour < 24 && Number(minutes) < 60 && Number(seconds) < 60;
  return {
    days: isTime ? [...new Set(readings)].filter((one) => one.length === 10 && isPartialDate(one)) : [],
    clock: `${String(hour).padStart(2, '0')}:${minutes}:${seconds}`,
    offset: zone && (/\d/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}` : '+00:00'),
  };
}

/** As `dayComesFirst`, for cells that may have a time or a year of two digits. */
export function dayComesFirstIn(cells: Cell[]): boolean | undefined {
  return dayComesFirst(
    cells.map((cell) => String(cell).replace(/^'?(\d\d?[/-]\d\d?[/-])\d\d.*/s, (_, start: string) => `${start}2000`)),
  );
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
