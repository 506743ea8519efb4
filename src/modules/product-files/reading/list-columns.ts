import type { Row } from '#core/files/tables/table.js';
import { namesCurrency } from './currencies.js';
import { bareKey, headerKey, matchHeaders } from './headers.js';
import { type Choices, placeOf, textsAt } from './layout.js';
import { LIST_HEADERS } from './list-headers.js';
import { saysShown } from './yes-or-no.js';

type Columns = Map<string, number>;

/** Guesses a plain list's columns from its headers and its first rows. It leaves the chosen ones to the caller. */
export function listColumns(headers: string[], below: Row[], choices: Choices, currency: string): Columns {
  const taken = Object.values(choices).map((choice) => placeOf(choice, headers));
  const columns = matchHeaders(headers, LIST_HEADERS, taken);
  if (!('name' in choices || 'sku' in choices)) takeItemCodes(headers, below, columns);
  takeSubheader(headers, below, columns);
  takeOwnCurrency(headers, columns, currency);
  dropUnclearFlags(below, columns);
  if (!columns.has('salePrice')) for (const field of ['saleStarts', 'saleEnds', 'saleDates']) columns.delete(field);
  return columns;
}

/** In a price list the description is often all the name there is. */
export function takeDescriptionAsName(headers: string[], below: Row[], columns: Columns): void {
  const body = columns.get('body');
  if (body === undefined || columns.has('name') || !isShort(below, body)) return;
  if (everyTextIsKnown(headers, below, columns)) columns.set('name', body).delete('body');
}

/** Whether every text column is matched, so that no unknown one could hold the name. */
export function everyTextIsKnown(headers: string[], below: Row[], columns: Columns): boolean {
  const known = new Set(columns.values());
  const wordy = (index: number): boolean =>
    new Set(textsAt(below, index).filter((cell) => /\p{L}{3}/u.test(cell))).size > below.length / 2;
  return columns.size > 1 && headers.every((_, index) => known.has(index) || !wordy(index));
}

const isShort = (below: Row[], index: number): boolean => textsAt(below, index).every(({ length }) => length <= 200);

/** An "Item" column often holds codes. It is then the SKU, and "Description" is the name. */
function takeItemCodes(headers: string[], below: Row[], columns: Columns): void {
  const item = headers.findIndex((header) => /^(item|artikel|article|articulo|articolo)$/.test(headerKey(header)));
  if (item < 0 || columns.has('sku')) return;
  const texts = textsAt(below, item);
  // Fewer than three characters is a row's number, which another product has in the next file.
  if (texts.filter((text) => /^(?=.*\d)[A-Z\d./_-]{3,}$/.test(text)).length <= texts.length * 0.7) return;
  if (columns.get('name') === item) {
    const body = columns.get('body');
    if (body === undefined || !isShort(below, body)) return;
    columns.set('name', body).delete('body');
  }
  columns.set('sku', item);
}

/** "Price" may span several columns, which the next row calls wholesale and retail. */
function takeSubheader(headers: string[], [next]: Row[], columns: Columns): void {
  const price = columns.get('price');
  if (price === undefined || !next || headers[price + 1] || next.cells[columns.get('name') ?? columns.get('sku') ?? -1])
    return;
  const end = headers.findIndex((header, index) => index > price && header);
  const spanned = next.cells.map((cell, index) =>
    index >= price && (end < 0 || index < end) ? String(cell).trim() : '',
  );
  const retail = matchHeaders(spanned, LIST_HEADERS).get('price') ?? price;
  if (retail === price) return;
  headers[retail] = spanned[retail] ?? '';
  columns.set('price', retail);
}

/** Of "Price (EUR)" and "Price (USD)", the one in the store's currency. */
function takeOwnCurrency(headers: string[], columns: Columns, currency: string): void {
  for (const field of ['price', 'salePrice', 'compareAtPrice']) {
    const key = bareKey(headers[columns.get(field) ?? -1] ?? '');
    const own = headers.findIndex((header) => key && bareKey(header) === key && namesCurrency(header, currency, true));
    if (own >= 0 && namesCurrency(headers[columns.get(field) ?? -1] ?? '', currency, true) === false)
      columns.set(field, own);
  }
}

/** "Published" may hold years, and "Status" a book's condition. */
function dropUnclearFlags(below: Row[], columns: Columns): void {
  for (const field of ['status', 'published', 'hidden', 'soldOut']) {
    const texts = textsAt(below, columns.get(field) ?? -1);
    if (texts.filter((text) => saysShown(text) === undefined).length > texts.length / 2) columns.delete(field);
  }
}
