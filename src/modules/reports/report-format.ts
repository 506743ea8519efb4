import type { StreamableFile } from '@nestjs/common';
import { TABLE_TYPES } from '#core/files/tables/table.js';
import { amount, type OutCell, writeTable } from '#core/files/tables/write-table.js';
import { download } from '#core/http/download.js';
import type { Report, ReportQuery } from './reports.dto.js';

const MONEY = ['revenue', 'runningTotal', 'averageOrder', 'net', 'tax'];

/** The report itself, or its `columns` as a CSV file. */
export function inFormat<Item>(
  { format }: ReportQuery,
  report: Report<Item>,
  columns: (keyof Item & string)[],
): Report<Item> | StreamableFile {
  return format === 'json' ? report : asCsv(report, columns);
}

export function asCsv<Item>({ currency, items }: Report<Item>, columns: (keyof Item & string)[]): StreamableFile {
  const cell = (item: Item, name: keyof Item & string): OutCell =>
    MONEY.includes(name) ? amount(item[name] as number, currency) : (item[name] as OutCell);
  const rows = items.map((item) => [...columns.map((name) => cell(item, name)), currency]);
  return download(writeTable('csv', [[...columns, 'currency'], ...rows]), TABLE_TYPES.csv, 'report.csv');
}
