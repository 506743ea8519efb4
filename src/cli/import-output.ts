// What the import commands share.

import { readFile, stat } from 'node:fs/promises';
import { MAX_FILE_BYTES } from '#core/files/tables/table.js';
import type { ProductImportDto } from '#modules/product-files/product-imports.dto.js';

type Result = Pick<ProductImportDto, 'status' | 'dryRun' | 'problems' | 'problemCount' | 'unreadColumns'>;

const SHOWN_WARNINGS = 20;

export function fail(message: string): never {
  throw new Error(message);
}

export async function readTableFile(path: string): Promise<Buffer> {
  const file = await stat(path).catch(() => fail(`There is no file ${path}.`));
  if (file.isDirectory()) fail(`${path} is a folder, not a file.`);
  if (file.size > MAX_FILE_BYTES) fail(`The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
  return readFile(path);
}

export function drawBar(percent: number): void {
  if (process.stderr.isTTY) process.stderr.write(`\r[${'#'.repeat(Math.floor(percent / 2.5)).padEnd(40)}] ${percent}%`);
}

/** Prints `reading`, the warnings and `outcome`, or the result as JSON. It throws if the import failed. */
export function printResult(result: Result, json: boolean | undefined, reading: string[], outcome: string[]): void {
  const { status, dryRun, problems, problemCount, unreadColumns } = result;
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  if (json) console.log(JSON.stringify(result));
  if (status === 'failed') fail(printable(problems[0]?.message ?? ''));
  if (json) return;

  const warnings = problems.slice(0, SHOWN_WARNINGS).map(({ row, column, message }) => {
    const place = [row && `row ${row}`, column].filter(Boolean).join(', ');
    return `  ${place ? `${place}: ` : ''}${message}`;
  });
  const lines = [
    ...reading,
    ...(unreadColumns.length > 0 ? [`Not read: ${unreadColumns.join(', ')}`] : []),
    `Warnings: ${problemCount}${problemCount > SHOWN_WARNINGS ? `. The first ${SHOWN_WARNINGS} follow; --json lists more.` : ''}`,
    ...warnings,
    ...outcome,
    dryRun ? 'This was a dry run: nothing was changed.' : 'Imported.',
  ];
  console.log(lines.map(printable).join('\n'));
}

/** A file's text must not reach the terminal as control codes. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');
