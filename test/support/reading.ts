import { BUILT_IN_READERS } from '#modules/product-files/platforms/built-in-readers.js';
import { formatsAmong } from '#modules/product-files/platforms/import-format.js';
import { Problems } from '#modules/product-files/reading/problems.js';
import { readFile } from '#modules/product-files/reading/read-file.js';

const platforms = formatsAmong(BUILT_IN_READERS.map((Reader) => new Reader()));

/** Reads a file of products on 15 June 2026, without a store. `warnings` are the rows and columns that have one. */
export async function read(file, options = {}, currency = 'USD') {
  const problems = new Problems();
  const context = { currency, pricesIncludeTax: false, today: '2026-06-15', customFields: [], platforms };
  const parsedFile = await readFile(Buffer.from(file), options, context, problems, () => undefined);
  const variants = parsedFile.products.flatMap((product) => product.variants);
  const warnings = problems.all.filter(({ row }) => row).map(({ row, column }) => `${row} ${column}`);
  return { ...parsedFile, variants, warnings, problems: problems.all };
}

export const csv = (rows, delimiter = ',') =>
  rows
    .map((row) =>
      row
        .map((cell) => (new RegExp(`["\n${delimiter}]`).test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))
        .join(delimiter),
    )
    .join('\n');

/** Rows from lines whose cells have " | " between them. A bar without a space before it is text. */
export const table = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(/(?<= )\|/).map((cell) => cell.trim()));
