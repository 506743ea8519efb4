import { hash } from 'node:crypto';
import { batchesOf } from '#core/database/batches.js';
import { MAX_NAME } from '#modules/catalog/products/products.dto.js';
import { categoryOf } from './categories.js';
import type { Draft, Drafts } from './draft.js';
import type { Line } from './read-lines.js';
import type { Sheet } from './sheet.js';
import { isTotalLabel } from './totals.js';
import type { Values } from './values.js';
import { saysHidden, saysInStock, saysNo, saysShown, saysSoldOut, saysYes } from './yes-or-no.js';

/** A plain list: each row is a product with one variant. */
export async function readList(sheet: Sheet, values: Values): Promise<Drafts> {
  const products: Draft[] = [];
  const firstRows = new Map<string, number>();
  // Where some rows are ticked, a blank may well mean no.
  const ticked = ['status', 'published'].filter((field) =>
    sheet.lines.some((line) => saysShown(sheet.text(line, field))),
  );
  for await (const lines of batchesOf(sheet.lines, 500)) {
    for (const line of lines) {
      const product = readRow(sheet, values, line, ticked);
      const first = product && firstRows.get(product.keys.exact);
      if (first) sheet.warn(line, 'name', `The row repeats row ${first}, and was skipped.`);
      else if (product) firstRows.set(product.keys.exact, line.row);
      if (product && !first) products.push(product);
    }
  }
  return { products, categories: [] };
}

function isTotal(sheet: Sheet, line: Line, name: string | null | undefined): boolean {
  if (!isTotalLabel(sheet.text(line, 'sku') ?? name ?? '')) return false;
  // No total has an author, an image or a barcode, though it may have a count in such a column.
  return !['author', 'image', 'isbn', 'isbn13', 'barcode'].some((field) =>
    /\p{L}{2}|[\d-]{8}/u.test(sheet.text(line, field) ?? ''),
  );
}

function readRow(sheet: Sheet, values: Values, line: Line, ticked: string[]): Draft | undefined {
  const name = sheet.text(line, 'name', MAX_NAME);
  const total = isTotal(sheet, line, name);
  if (total || !name) {
    sheet.warn(line, 'name', total ? 'A totals row was skipped.' : 'A row without a name was skipped.');
    return undefined;
  }

  const book = values.book(line);
  // A book's ISBN is its SKU, where the list has no other.
  const sku = sheet.has('sku') ? values.sku(line) : book.isbn;
  const whole = (): string =>
    hash('sha1', JSON.stringify([...sheet.layout.columns.keys()].map((field) => sheet.text(line, field))), 'base64');
  const prices = values.prices(line);
  const { status, isDoubtful } = statusOf(sheet, line, ticked);
  const url = sheet.text(line, 'url');
  return {
    row: line.row,
    keys: { exact: sku ? `${sku}\n${name}` : whole(), code: sku ?? null, name },
    name,
    ...book,
    ...values.body(line, sheet.raw(line, 'body')),
    status,
    isDoubtful: isDoubtful || hasHigherSalePrice(sheet, line),
    category: categoryOf(sheet.text(line, 'category')),
    tags: values.tags(line),
    images: values.imageUrls(line)?.map((address) => ({ url: address })),
    oldPaths: url ? [url] : undefined,
    variants: [
      { row: line.row, sku, barcode: values.code(line, 'barcode'), ...prices, stock: stockOf(sheet, values, line) },
    ],
  };
}

/** "Price" is then probably the cost. */
function hasHigherSalePrice(sheet: Sheet, line: Line): boolean {
  const [regular, sale] = [sheet.number(line, 'price'), sheet.number(line, 'salePrice')];
  const isHigher = Boolean(regular && sale) && Number(sale) > Number(regular);
  if (isHigher) sheet.warn(line, 'price', 'This may be a cost, so a new product comes in as a draft.');
  return isHigher;
}

/** A status may speak of the stock instead. */
function stockOf(sheet: Sheet, values: Values, line: Line): number | null | undefined {
  const [stock, status] = [values.stock(line), sheet.text(line, 'status')];
  if (saysSoldOut(status)) return stock ?? 0;
  return saysInStock(status) && !sheet.has('stock') ? (stock ?? null) : stock;
}

function statusOf(sheet: Sheet, line: Line, ticked: string[]): Pick<Draft, 'status' | 'isDoubtful'> {
  const answers = ['status', 'published', 'hidden'].map((field) => {
    const text = sheet.text(line, field);
    if (text === undefined || (field === 'status' && saysSoldOut(text))) return undefined;
    if (text === null && !ticked.includes(field)) return undefined;
    const isShown =
      field !== 'hidden'
        ? saysShown(text)
        : saysYes(text) || saysHidden(text)
          ? false
          : saysNo(text) || saysShown(text);
    if (isShown === undefined)
      sheet.warn(line, field, 'The cell does not say whether it is shown, so a new product comes in as a draft.');
    return isShown ?? 'unclear';
  });
  if (sheet.text(line, 'status')?.toLowerCase() === 'archived') return { status: 'archived' };
  if (answers.includes(false)) return { status: 'draft' };
  return answers.includes('unclear') ? { isDoubtful: true } : { status: answers.includes(true) ? 'active' : undefined };
}
