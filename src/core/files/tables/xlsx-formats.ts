import type { NumberFormat } from './table.js';

/** What a cell's style does to its number. A plain number has none. */
export type CellStyle = 'date' | NumberFormat | undefined;

/** The formats that a workbook may use without declaring them, and that show a day. */
const BUILT_IN_DATES = [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58];
const MAX_CODE = 255;
const TOKEN = /"[^"]*"|\[[^\]]*\]|[\\_*].|general|./gis;
const DAY_MS = 86_400_000;

export function styleOf(id: number, code: string | undefined): CellStyle {
  if (code === undefined) return BUILT_IN_DATES.includes(id) ? 'date' : undefined;
  const all: string[] = code.slice(0, MAX_CODE).match(TOKEN) ?? [];
  // The first section is for positive numbers.
  const tokens = all.includes(';') ? all.slice(0, all.indexOf(';')) : all;
  const has = (pattern: RegExp): boolean => tokens.some((token) => pattern.test(token));
  if (!has(/^[0#?]$/) && (has(/^[dy]$/i) || (has(/^m$/i) && !has(/^([hs]|\[h+\])$/i)))) return 'date';

  const label = tokens.map(textOf).join('').trim();
  const pattern = tokens.map((token) => (token === '0' ? '\0' : textOf(token))).join('');
  const isCode = has(/^0$/) && !has(/^[.,%#?e]$/i) && pattern !== '\0';
  return isCode ? { label, pattern } : label ? { label } : undefined;
}

/** What a token shows besides the number. [$€-407] shows €, and [Red] nothing. */
function textOf(token: string): string {
  if (token.startsWith('"')) return token.slice(1, -1);
  if (token.startsWith('\\')) return token.slice(1);
  if (token.startsWith('[')) return /^\[\$([^\]-]*)/.exec(token)?.[1] ?? '';
  return /^([_*0#?.,%@]|general)/i.test(token) ? '' : token;
}

/** A whole number as a format such as 000-000 shows it. The digits fill it from the right. */
export function showCode(number: number, { pattern }: NumberFormat): string | undefined {
  if (pattern === undefined || !Number.isSafeInteger(number) || number < 0) return undefined;
  const places = pattern.split('\0').length - 1;
  const digits = String(number).padStart(places, '0');
  let end = digits.length - places;
  let start = 0;
  return pattern.replaceAll('\0', () => digits.slice(start, (start = ++end)));
}

/** A workbook's count of days as 2027-03-01, with the time of day if it has one. */
export function showDate(serial: number, date1904: boolean): string | undefined {
  // Excel counts a 29 February 1900, so its earlier days are one off.
  const start = date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial >= 1 && serial < 61 ? 31 : 30);
  const date = new Date(start + Math.round((serial * DAY_MS) / 1000) * 1000);
  if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999)) return undefined;
  return date.toISOString().slice(0, 19).replace('T', ' ').replace(' 00:00:00', '');
}
