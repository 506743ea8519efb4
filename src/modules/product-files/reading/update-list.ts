import { batchesOf } from '#core/database/batches.js';
import type { Draft, Drafts } from './draft.js';
import type { Line } from './read-lines.js';
import type { Sheet } from './sheet.js';
import { isUntracked } from './shopify-details.js';
import type { Values } from './values.js';

/** A file of SKUs with prices, stock or both. A cell that is blank or unreadable changes nothing. */
export async function readUpdateList(sheet: Sheet, values: Values): Promise<Drafts> {
  const bySku = new Map<string, Draft>();
  for await (const lines of batchesOf(sheet.lines)) {
    for (const line of lines) {
      const sku = values.code(line, 'sku');
      const first = bySku.get(sku ?? '');
      if (!sku) sheet.warn(line, 'sku', 'A row without a SKU was skipped.');
      else if (first) sheet.warn(line, 'sku', `The SKU repeats row ${first.row}, and this row was skipped.`);
      else bySku.set(sku, readRow(sheet, values, line, sku));
    }
  }
  return { products: [...bySku.values()], categories: [], updates: 'only' };
}

function readRow(sheet: Sheet, values: Values, line: Line, sku: string): Draft {
  const isFilled = (...fields: string[]): boolean => fields.some((field) => sheet.text(line, field));
  const prices = isFilled('price', 'salePrice') ? values.prices(line) : {};
  const stock = isFilled('stock', 'inStock', 'soldOut') ? values.stock(line) : undefined;
  // "In stock" is no reason to stop counting.
  const count = isUntracked(sheet, line, stock) ? undefined : (stock ?? undefined);
  if (stock === null)
    sheet.warn(line, sheet.has('stock') ? 'stock' : 'inStock', 'The row has no quantity, so the stock stays as it is.');
  return {
    row: line.row,
    keys: { exact: sku, code: sku, name: sku },
    name: sku,
    variants: [{ row: line.row, sku, ...(typeof prices.price === 'number' && prices), stock: count }],
  };
}
