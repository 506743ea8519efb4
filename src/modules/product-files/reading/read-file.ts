import { UnreadableFile } from '#core/files/tables/table.js';
import { MAX_VARIANTS } from '#modules/catalog/variants/variants.dto.js';
import type { RegisteredFormat } from '../platforms/import-format.js';
import { readPlatform } from '../platforms/read-platform.js';
import type { ImportOptions } from '../import-options.dto.js';
import { checkCurrency } from './check-currency.js';
import type { Draft, Drafts } from './draft.js';
import { headerKey } from './headers.js';
import { printable, unreadPlaces } from './layout.js';
import { doubtsOf } from './list-doubts.js';
import { readList } from './list.js';
import { openTable } from './open-table.js';
import { otherKindOf, wrongKind } from './other-files.js';
import type { Problems } from './problems.js';
import { ProductLayoutFinder } from './product-layout.js';
import { readLines } from './read-lines.js';
import type { ReadingContext } from './reading-context.js';
import { Sheet } from './sheet.js';
import { readShopify } from './shopify.js';
import { readUpdateList } from './update-list.js';
import { Values } from './values.js';
import { readWoo } from './woo.js';

export interface ParsedFile extends Drafts {
  format: string;
  encoding: string | null;
  headers: string[];
  /** Each field's header. */
  columns: Record<string, string>;
  unreadColumns: string[];
  /**
   * Identifies the kind of file. Keys are only compared within one kind. Lists with the same name and SKU headers are
   * of one kind.
   */
  source: string;
}

/** The formats that are not read through `platforms`. */
const OWN_READERS = new Map([
  ['shopify', readShopify],
  ['woocommerce', readWoo],
  ['list', readList],
  ['update', readUpdateList],
]);

/** With one of these unreadable, a product could go on sale that was hidden, sold out or cheaper. */
const DECISIVE_FIELD = /^(stock|inStock|soldOut|quantity|status|published|hidden|salePrice)\b/;

/** Parses a file into drafts of products and categories. It does not use the database. */
export async function readFile(
  bytes: Buffer,
  options: ImportOptions,
  context: ReadingContext & { platforms: RegisteredFormat[] },
  problems: Problems,
  report: (done: number) => void,
): Promise<ParsedFile> {
  const choices = options.columns ?? {};
  const table = await openTable(
    bytes,
    new ProductLayoutFinder(choices, context.platforms, context.currency),
    options.encoding,
  );
  const { layout } = table;
  const { format, columns, headers } = layout;
  const otherKind = (format === 'list' || format === 'update') && !choices.name && otherKindOf([layout.header]);
  if (otherKind) throw wrongKind(otherKind, 'products');

  const sheet = new Sheet(layout, await readLines(table, problems, report), problems, options.decimalMark);
  if (!options.ignoreCurrency) checkCurrency(sheet, ['price', 'salePrice', 'compareAtPrice'], context.currency);
  const values = new Values(sheet, context, options);
  const platform = context.platforms.find(({ name }) => name === format);
  const drafts = await (platform
    ? readPlatform(platform.reader, sheet, values)
    : (OWN_READERS.get(format) ?? readList)(sheet, values));

  if (format === 'list') drafts.doubts = doubtsOf(sheet, choices);
  else for (const product of drafts.products) checkVariants(product, sheet, problems);
  warnOfGaps(sheet, drafts);
  markUnreadable(sheet, drafts.products);
  const fields = [...columns.keys()].filter((field) => !field.startsWith('?'));
  return {
    ...drafts,
    format,
    encoding: table.encoding,
    headers: headers.map(printable),
    columns: Object.fromEntries(fields.map((field) => [field, printable(sheet.header(field) ?? '')])),
    unreadColumns: unreadPlaces(layout).map((place) => printable(headers[place] ?? '')),
    source: [
      format,
      ...(format === 'list' ? ['name', 'sku'].map((field) => headerKey(sheet.header(field) ?? '')) : []),
    ].join(' '),
  };
}

function warnOfGaps(sheet: Sheet, { products, categories, updates }: Drafts): void {
  if (products.length + categories.length === 0) sheet.warn(null, '', 'The file holds no products.');
  if (updates) return;
  // A reader may work a value out of other fields.
  const isRead = (field: 'price' | 'stock'): boolean =>
    sheet.has(field) ||
    sheet.partsOf(field).length > 0 ||
    products.some(({ variants }) => variants.some((one) => typeof one[field] === 'number'));
  if (!isRead('price')) sheet.warn(null, 'price', 'No column was read as the price, so new products are not for sale.');
  if (!isRead('stock'))
    sheet.warn(null, 'stock', 'No column was read as the stock, so that of new products is not tracked.');
}

function markUnreadable(sheet: Sheet, products: Draft[]): void {
  const fields = [...sheet.layout.columns.keys()].filter((field) => DECISIVE_FIELD.test(field));
  const rows = new Set(
    sheet.lines.flatMap((line) => (fields.some((field) => sheet.isUnreadable(line, field)) ? line.row : [])),
  );
  if (rows.size === 0) return;
  sheet.warn(null, '', 'A new product whose stock, sale price or visibility is unreadable comes in as a draft.');
  for (const product of products)
    product.isDoubtful ||= [product, ...product.variants].some(({ row }) => rows.has(row));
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
