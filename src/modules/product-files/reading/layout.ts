import { truncate } from '#core/common/fold.js';
import { type Row, UnreadableFile } from '#core/files/tables/table.js';
import { headerKey, LIST_HEADERS, matchHeaders } from './headers.js';
import { shopifyColumns } from './shopify-columns.js';
import { wooColumns } from './woo-columns.js';

export const FORMATS = ['shopify', 'woocommerce', 'list'] as const;
export type Format = (typeof FORMATS)[number];

/** A field's header, as the user chose it. An empty one leaves the field unread. */
export type Choices = Record<string, string>;

export interface Layout {
  format: Format;
  header: Row;
  headers: string[];
  columns: Map<string, number>;
}

/** The layout in a file's first rows, if any of them can be its header. */
export function findLayout(sample: Row[], choices: Choices): Layout | undefined {
  const layouts = sample.slice(0, 30).map((header, index) => layoutAt(header, sample.slice(index + 1), choices));
  const named = layouts.filter(({ columns }) => columns.has('name') || columns.has('handle'));
  const chosen = named.filter(({ headers }) =>
    Object.values(choices).every((header) => !header || placeOf(header, headers) >= 0),
  );
  // A title above the table may hold one known word, as may a row of group names. The header holds more.
  const most = Math.max(...chosen.map(({ columns }) => columns.size));
  return chosen.find(({ columns }) => columns.size > most / 2);
}

/** The error for a file without a usable header. It lists the cells of the row that is most likely the header. */
export function missingLayout(sample: Row[], choices: Choices): Error {
  const filled = (row: Row): number => row.cells.filter((cell) => String(cell).trim()).length;
  const widest = Math.max(...sample.map(filled));
  const headers = sample.find((row) => filled(row) > widest / 2)?.cells.map((cell) => String(cell).trim());
  if (!headers) return new UnreadableFile('The file is empty.');

  const found = headers
    .filter(Boolean)
    .slice(0, 100)
    .map((header) => `"${truncate(header, 60)}"`)
    .join(', ');
  const unknown = Object.values(choices).find((header) => header && placeOf(header, headers) < 0);
  const cause = unknown
    ? `There is no column "${unknown}".`
    : 'The name column cannot be told. Give it in "columns" (--column name=HEADER).';
  return Object.assign(new UnreadableFile(`${cause} The headers are: ${found}.`), { headers });
}

function layoutAt(header: Row, below: Row[], choices: Choices): Layout {
  const headers = header.cells.map((cell) =>
    String(cell)
      .replace(/^\uFEFF/, '')
      .trim(),
  );
  const taken = Object.values(choices).map((choice) => placeOf(choice, headers));
  const [shopify, woo] = [shopifyColumns(headers), wooColumns(headers, below)];
  const columns = shopify ?? woo ?? matchHeaders(headers, LIST_HEADERS, taken);

  if (!shopify && !woo) {
    if (!('name' in choices || 'sku' in choices)) takeItemCodes(headers, below, columns);
    takeSubheader(headers, below, columns);
  }

  for (const [field, index] of columns) if (taken.includes(index)) columns.delete(field);
  for (const [field, choice] of Object.entries(choices)) {
    if (placeOf(choice, headers) < 0) columns.delete(field);
    else columns.set(field, placeOf(choice, headers));
  }
  // In a price list the description is often all the name there is.
  const body = columns.get('body');
  const short = body !== undefined && below.every(({ cells }) => String(cells[body] ?? '').length <= 200);
  if (
    short &&
    !columns.has('name') &&
    !('name' in choices) &&
    !shopify &&
    !woo &&
    everyTextIsKnown(headers, below, columns)
  ) {
    columns.set('name', body).delete('body');
  }
  return {
    format: shopify ? 'shopify' : woo || columns.has('parent') ? 'woocommerce' : 'list',
    header,
    headers,
    columns,
  };
}

/** An "Item" column often holds codes. It is then the SKU, and "Description" is the name. */
function takeItemCodes(headers: string[], below: Row[], columns: Map<string, number>): void {
  const item = headers.findIndex((header) => /^(item|artikel|article|articulo)$/.test(headerKey(header)));
  if (item < 0 || columns.has('sku')) return;
  const texts = below.map(({ cells }) => String(cells[item] ?? '').trim()).filter(Boolean);
  // Fewer than three characters is a row's number, which another product has in the next file.
  if (texts.filter((text) => /^(?=.*\d)[A-Z\d./_-]{3,}$/.test(text)).length <= texts.length * 0.7) return;
  if (columns.get('name') === item) {
    const body = columns.get('body');
    if (body === undefined || below.some(({ cells }) => String(cells[body] ?? '').length > 200)) return;
    columns.set('name', body).delete('body');
  }
  columns.set('sku', item);
}

/** "Price" may span several columns, which the next row calls wholesale and retail. */
function takeSubheader(headers: string[], [next]: Row[], columns: Map<string, number>): void {
  const price = columns.get('price');
  if (price === undefined || !next || headers[price + 1] || next.cells[columns.get('name') ?? -1]) return;
  const spanned = next.cells.map((cell, index) =>
    index >= price && !headers.slice(price + 1, index + 1).some(Boolean) ? String(cell).trim() : '',
  );
  const retail = matchHeaders(spanned, LIST_HEADERS).get('price') ?? price;
  if (retail === price) return;
  headers[retail] = spanned[retail] ?? '';
  columns.set('price', retail);
}

/** Whether every text column is matched, so that no unknown one could hold the name. */
function everyTextIsKnown(headers: string[], below: Row[], columns: Map<string, number>): boolean {
  const known = new Set(columns.values());
  const wordy = (index: number): boolean =>
    new Set(below.map(({ cells }) => String(cells[index] ?? '')).filter((cell) => /\p{L}{3}/u.test(cell))).size >
    below.length / 2;
  return columns.size > 1 && headers.every((_, index) => known.has(index) || !wordy(index));
}

function placeOf(choice: string, headers: string[]): number {
  if (!choice) return -1;
  const exact = headers.indexOf(choice.trim());
  return exact >= 0 || !headerKey(choice)
    ? exact
    : headers.findIndex((header) => headerKey(header) === headerKey(choice));
}
