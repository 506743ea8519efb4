import { readFile, stat } from 'node:fs/promises';
import { loadSettings } from '#core/config/load-settings.js';
import { MAX_FILE_BYTES } from '#core/files/tables/table.js';
import { validate } from '#core/validation/validate.js';
import { ImportUploadDto, type ProductImportDto } from '#modules/product-files/product-imports.dto.js';
import { ProductImportsService } from '#modules/product-files/product-imports.service.js';
import { withApp } from './with-app.js';

export interface ImportFlags {
  column?: string[];
  json?: boolean;
}

const SHOWN_WARNINGS = 20;

export async function importFile(path: string, { column = [], json, ...flags }: ImportFlags): Promise<void> {
  const pairs = column.map(
    (pair) => /^([^=]+)=(.*)$/s.exec(pair)?.slice(1) ?? fail(`Write --column as field=header, not "${pair}".`),
  );
  const options = validate(ImportUploadDto, { ...flags, columns: JSON.stringify(Object.fromEntries(pairs)) });
  const file = await stat(path).catch(() => fail(`There is no file ${path}.`));
  if (file.isDirectory()) fail(`${path} is a folder, not a file.`);
  if (file.size > MAX_FILE_BYTES) fail(`The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB.`);

  const bytes = await readFile(path);
  const result = await withApp(loadSettings(), (app) => app.get(ProductImportsService).runNow(bytes, options, drawBar));
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  if (json) console.log(JSON.stringify(result));
  if (result.status === 'failed') fail(printable(result.problems[0]?.message ?? ''));
  if (!json) console.log(summaryOf(result).map(printable).join('\n'));
}

function fail(message: string): never {
  throw new Error(message);
}

/** A file's text must not reach the terminal as control codes. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

function drawBar(percent: number): void {
  if (process.stderr.isTTY) process.stderr.write(`\r[${'#'.repeat(Math.floor(percent / 2.5)).padEnd(40)}] ${percent}%`);
}

function summaryOf({ format, encoding, columns, counts, problems, problemCount, dryRun }: ProductImportDto): string[] {
  const warnings = problems.slice(0, SHOWN_WARNINGS).map(({ row, column, message }) => {
    const place = [row && `row ${row}`, column].filter(Boolean).join(', ');
    return `  ${place ? `${place}: ` : ''}${message}`;
  });
  return [
    `Read as ${String(format)} (${encoding ?? 'workbook'}), with these columns:`,
    ...Object.entries(columns ?? {}).map(([field, header]) => `  ${field} = ${header}`),
    `Warnings: ${problemCount}${problemCount > SHOWN_WARNINGS ? `. The first ${SHOWN_WARNINGS} follow; --json lists more.` : ''}`,
    ...warnings,
    `Products: ${String(counts?.products)} (${String(counts?.productsCreated)} new, ${String(counts?.productsUpdated)} changed)`,
    `Variants: ${String(counts?.variants)} (${String(counts?.variantsCreated)} new, ${String(counts?.variantsUpdated)} changed)`,
    dryRun ? 'This was a dry run: nothing was changed.' : 'Imported.',
  ];
}
