import { hash } from 'node:crypto';
import { batchesOf } from '../../../core/database/batches.js';
import { fold } from '../../../core/text/fold.js';
import { PRODUCT_STATUSES } from '../../catalog/products/product.entity.js';
import { MAX_NAME } from '../../catalog/products/products.dto.js';
import type { Draft, Drafts } from './draft.js';
import type { Line } from './read-lines.js';
import type { Sheet } from './sheet.js';
import { categoryOf, saysNo, type Values } from './values.js';

const TOTAL =
  /^((grand |sub ?-?)?totals?( general| ttc| ht)?|sum|(gesamt|zwischen|end)?summe|(ins)?gesamt|sous-total|totaux|suma( total)?|(общии )?итого?|всего)\s*(:.*|\(.*\))?$/;

/** A plain list: each row is a product with one variant. */
export async function readList(sheet: Sheet, values: Values): Promise<Drafts> {
  const products: Draft[] = [];
  const firstRows = new Map<string, number>();
  for await (const lines of batchesOf(sheet.lines, 500)) {
    for (const line of lines) {
      const product = readRow(sheet, values, line);
      const first = product && firstRows.get(product.keys.exact);
      if (first) sheet.warn(line, 'name', `The row repeats row ${first}, and was skipped.`);
      else if (product) firstRows.set(product.keys.exact, line.row);
      if (product && !first) products.push(product);
    }
  }
  return { products, categories: [] };
}

function readRow(sheet: Sheet, values: Values, line: Line): Draft | undefined {
  const name = sheet.text(line, 'name', MAX_NAME);
  const label = [sheet.text(line, 'sku'), name].find(Boolean) ?? '';
  if (TOTAL.test(fold(label)) || !name) {
    sheet.warn(
      line,
      'name',
      name || TOTAL.test(fold(label)) ? 'A totals row was skipped.' : 'A row without a name was skipped.',
    );
    return undefined;
  }

  const book = values.book(line);
  // A book's ISBN is its SKU, where the list has no other.
  const sku = sheet.has('sku') ? values.sku(line) : book.isbn;
  const [regular, sale] = [values.money(line, 'price'), values.money(line, 'salePrice')];
  const compareAtPrice =
    typeof sale === 'number'
      ? regular
      : (values.money(line, 'compareAtPrice') ?? (sheet.has('compareAtPrice') ? null : sale));
  const status = sheet.text(line, 'status')?.toLowerCase();
  const whole = (): string =>
    hash('sha1', JSON.stringify([...sheet.layout.columns.keys()].map((field) => sheet.text(line, field))), 'base64');
  return {
    row: line.row,
    keys: { exact: sku ? `${sku}\n${name}` : whole(), code: sku ?? null, name },
    name,
    ...book,
    ...values.body(line, sheet.raw(line, 'body')),
    status: status
      ? (PRODUCT_STATUSES.find((known) => known === status) ?? (saysNo(status) ? 'draft' : 'active'))
      : undefined,
    category: categoryOf(sheet.text(line, 'category')),
    tags: values.tags(line),
    images: values.imageUrls(line)?.map((url) => ({ url })),
    variants: [
      {
        row: line.row,
        sku,
        barcode: values.code(line, 'barcode'),
        price: sale ?? regular,
        compareAtPrice,
        stock: values.stock(line),
      },
    ],
  };
}
