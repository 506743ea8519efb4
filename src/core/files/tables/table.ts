import { defineError } from '#core/common/domain-error.js';

/** Only XLSX has numeric cells. In a text file every cell is a string. */
export type Cell = string | number;

export interface Row {
  /** The row's number as a spreadsheet shows it, from 1. */
  number: number;
  cells: Cell[];
}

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
