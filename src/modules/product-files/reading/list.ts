import { hash } from 'node:crypto';
import { fold } from '#core/common/fold.js';
import { batchesOf } from '#core/database/batches.js';
import { PRODUCT_STATUSES } from '#modules/catalog/products/product.entity.js';
import { MAX_NAME } from '#modules/catalog/products/products.dto.js';
import type { Draft, Drafts } from './draft.js';
import type { Line } from './read-lines.js';
import type { Sheet } from './sheet.js';
import { categoryOf, type Values } from './values.js';
import { saysNo } from './yes-or-no.js';

const TOTAL =
  /^((grand |sub ?-?)?totals?( general| ttc| ht)?|sum|(gesamt|zwischen|end)?summe|(ins)?gesamt|sous-total|totaux|suma( total)?|(общии )?итого?|всего)\s*(:.*|\(.*\))?$/;
/** Labels such as "Total items". The words after "Total" are listed, so that "Total Recall" stays a product. */
const TOTAL_OF =
  /^((sub ?-?total|sous-total|(gesamt|zwischen)?summe|итого) |всего (по|наименовании|позиции|товаров)( |:|$)|gesamt(wert|bestand|betrag|menge|preis)\b|total (for |\d+ |de |des |du )?(items|products|stock|value|inventory|articles|produits|productos|articulos|inventario)\s*(:.*)?$)/;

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

function isTotal(sheet: Sheet, line: Line, name: string | null | undefined): boolean {
  const label = fold(sheet.text(line, 'sku') ?? name ?? '');
  if (!TOTAL.test(label) && !TOTAL_OF.test(label)) return false;
  // No total has an author, an image or a barcode, though it may have a count in such a column.
  return !['author', 'image', 'isbn', 'isbn13', 'barcode'].some((field) =>
    /\p{L}{2}|[\d-]{8}/u.test(sheet.text(line, field) ?? ''),
  );
}

function readRow(sheet: Sheet, values: Values, line: Line): Draft | undefined {
  const name = sheet.text(line, 'name', MAX_NAME);
  const total = isTotal(sheet, line, name);
  if (total || !name) {
    sheet.warn(line, 'name', total ? 'A totals row was skipped.' : 'A row without a name was skipped.');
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
