import { batchesOf } from '#core/database/batches.js';
import { MAX_NAME } from '#modules/catalog/products/products.dto.js';
import { MAX_STOCK } from '#modules/catalog/stock/stock.dto.js';
import type { Draft, Drafts, DraftVariant } from './draft.js';
import type { Line } from './read-lines.js';
import type { Sheet } from './sheet.js';
import { shopifyOptions, slugOf } from './shopify-details.js';
import type { Values } from './values.js';

export const isInventory = (sheet: Sheet): boolean => sheet.partsOf('quantity').length > 0 || sheet.has('newQuantity');

/** Shopify's inventory export. A variant's stock is the sum over its locations. */
export async function readShopifyInventory(sheet: Sheet, values: Values): Promise<Drafts> {
  const products = new Map<string, { draft: Draft; first: Line }>();
  const variants = new Map<string, DraftVariant>();
  const places = new Set<string>();
  for await (const lines of batchesOf(sheet.lines, 500)) {
    for (const line of lines) {
      const handle = sheet.text(line, 'handle')?.toLowerCase();
      if (!handle) {
        sheet.warn(line, 'handle', 'A row without a handle was skipped.');
        continue;
      }
      const { draft, first } = products.get(handle) ?? { draft: newDraft(sheet, line, handle), first: line };
      products.set(handle, { draft, first });
      const [sku, options] = [values.code(line, 'sku'), shopifyOptions(sheet, line, first)];
      const key = JSON.stringify([handle, sku, options]);
      const place = `${key} ${sheet.text(line, 'location') ?? ''}`;
      if (places.has(place)) {
        sheet.warn(line, 'sku', 'The row repeats a variant at its location, and was skipped.');
        continue;
      }
      places.add(place);
      const variant = variants.get(key) ?? { row: line.row, sku, options };
      if (!variants.has(key)) draft.variants.push(variant);
      variants.set(key, variant);
      addQuantities(sheet, values, line, variant);
    }
  }
  return {
    products: [...products.values()].map(({ draft }) => draft),
    categories: [],
    updates: 'or-create',
    doubts: ['An inventory export has no prices and no status.'],
  };
}

function newDraft(sheet: Sheet, line: Line, handle: string): Draft {
  const slug = slugOf(handle);
  const name = sheet.text(line, 'name', MAX_NAME) ?? slug;
  return { row: line.row, keys: { exact: handle, code: handle, name }, slug, name, variants: [] };
}

function addQuantities(sheet: Sheet, values: Values, line: Line, variant: DraftVariant): void {
  const fields = sheet.text(line, 'newQuantity')
    ? ['newQuantity']
    : sheet.partsOf('quantity').map((part) => `quantity.${part}`);
  for (const field of fields) {
    const quantity = /^'?not stocked$/i.test(sheet.text(line, field) ?? '') ? null : values.stock(line, field);
    if (typeof quantity !== 'number') continue;
    if (variant.stock && quantity) sheet.warnOnce(field, 'The stock of several locations was added up.');
    variant.stock = Math.min((variant.stock ?? 0) + quantity, MAX_STOCK);
  }
}
