import { defineError } from '#core/common/domain-error.js';

/** Only XLSX has numeric cells. In a text file every cell is a string. */
export type Cell = string | number;

export interface Row {
  /** The row's number as a spreadsheet shows it, from 1. */
  number: number;
  cells: Cell[];
  /** By column, the workbook's cells that hold no value, with the reason. They are blank in `cells`. */
  unreadable?: Map<number, string>;
  /** By column, the formats of a workbook's numbers that add something to them. */
  formats?: Map<number, NumberFormat>;
}

export interface NumberFormat {
  /** The text around the digits, such as a currency's sign. */
  label: string;
  /** For a format of whole numbers such as "AB-"0000: its text, with \0 in place of each digit. */
  pattern?: string;
}

/** A file's rows. `progress` runs from 0 to 1. */
export type Rows = Iterable<Row & { progress: number }> | AsyncIterable<Row & { progress: number }>;

export const UnreadableFile = defineError(422, 'unreadable_file', 'The file cannot be read as a table.');

/** docs/import.md lists these. */
export const MAX_FILE_BYTES = 64 * 2 ** 20;
export const MAX_UNPACKED_BYTES = 512 * 2 ** 20;
export const MAX_ROWS = 250_000;
export const MAX_COLUMNS = 1000;

export const tooManyColumns = (row: number): Error =>
  new UnreadableFile(`Row ${row} has more than ${MAX_COLUMNS} columns.`);

export const TABLE_TYPES = {
  csv: 'text/csv',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};
export type TableFormat = keyof typeof TABLE_TYPES;
