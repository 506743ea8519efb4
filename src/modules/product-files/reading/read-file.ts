import { UnreadableFile } from '#core/files/tables/table.js';
import type { CustomField } from '#core/validation/custom-fields/custom-field.js';
import { MAX_VARIANTS } from '#modules/catalog/variants/variants.dto.js';
import type { ImportOptions } from '../product-imports.dto.js';
import type { Draft, Drafts } from './draft.js';
import { headerKey } from './headers.js';
import type { Format } from './layout.js';
import { readList } from './list.js';
import { openTable } from './open-table.js';
import type { Problems } from './problems.js';
import { readLines } from './read-lines.js';
import { Sheet } from './sheet.js';
import { readShopify } from './shopify.js';
import { Values } from './values.js';
import { readWoo } from './woo.js';

export interface ParsedFile extends Drafts {
  format: Format;
  encoding: string | null;
  headers: string[];
  /** Each field's header. */
  columns: Record<string, string>;
  /**
   * Identifies the kind of file. Keys are only compared within one kind. Lists with the same name and SKU headers are
   * of one kind.
   */
  source: string;
}

const DIALECTS = { shopify: readShopify, woocommerce: readWoo, list: readList };

/** Parses a file into drafts of products and categories. It does not use the database. */
export async function readFile(
  bytes: Buffer,
  options: ImportOptions,
  currency: string,
  problems: Problems,
  report: (done: number) => void,
  customFields: CustomField[] = [],
): Promise<ParsedFile> {
  const table = await openTable(bytes, options.columns ?? {}, options.encoding);
  const { format, columns, headers } = table.layout;
  const sheet = new Sheet(table.layout, await readLines(table, problems, report), problems, options.decimalMark);

  if (!sheet.has('price') && !sheet.has('salePrice'))
    sheet.warn(null, 'price', 'No column was read as the price, so new products are not for sale.');
  if (!sheet.has('stock'))
    sheet.warn(null, 'stock', 'No column was read as the stock, so that of new products is not tracked.');
  const foreign = sheet.column('currency').find((cell) => /^[A-Z]{3}$/.test(String(cell)) && cell !== currency);
  if (foreign)
    sheet.warn(
      null,
      'currency',
      `The prices are in ${foreign}, and were taken as ${currency} without converting them.`,
    );

  const drafts = await DIALECTS[format](sheet, new Values(sheet, currency, customFields));
  if (drafts.products.length + drafts.categories.length === 0) sheet.warn(null, '', 'The file holds no products.');
  if (format !== 'list') for (const product of drafts.products) checkVariants(product, sheet, problems);

  const printable = (header: string): string =>
    header
      .replace(/\p{Cc}/gu, ' ')
      .toWellFormed()
      .slice(0, 200);
  return {
    ...drafts,
    format,
    encoding: table.encoding,
    headers: headers.map(printable),
    columns: Object.fromEntries([...columns.keys()].map((field) => [field, printable(sheet.header(field) ?? '')])),
    source: [
      format,
      ...(format === 'list' ? ['name', 'sku'].map((field) => headerKey(sheet.header(field) ?? '')) : []),
    ].join(' '),
  };
}

function checkVariants({ row, variants }: Draft, sheet: Sheet, problems: Problems): void {
  if (variants.length > MAX_VARIANTS)
    throw new UnreadableFile(`The product in row ${row} has more than ${MAX_VARIANTS} variants.`);
  if (variants.length === 0)
    problems.warn(row, sheet.header('name'), 'The product has no variants, so nothing of it is for sale.');
  const firstRows = new Map<string, number>();
  for (const variant of variants) {
    const key = JSON.stringify(variant.options);
    const first = firstRows.get(key);
    if (first)
      problems.warn(
        variant.row,
        sheet.header('option1Value'),
        `The options repeat row ${first}. Both variants were kept.`,
      );
    else firstRows.set(key, variant.row);
  }
}
