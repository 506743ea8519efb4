import { MAX_VARIANTS } from '#modules/catalog/variants/variants.dto.js';
import type { FileRow } from './file-row.js';
import { sharedStock } from './helpers.js';
import {
  type FileProduct,
  type FileStart,
  type FileVariant,
  ImportFormat,
  type ProductReader,
} from './import-format.js';

/** Each row is a listing that is on sale, with one price and one quantity for all of its variations. */
@ImportFormat({ name: 'etsy', label: 'Etsy' })
export class EtsyReader implements ProductReader {
  columns = {
    ...{ name: 'TITLE', body: 'DESCRIPTION', price: 'PRICE', currency: 'CURRENCY_CODE', stock: 'QUANTITY' },
    ...{ tags: 'TAGS', materials: 'MATERIALS', image: 'IMAGE#', sku: 'SKU' },
    ...{ optionType: 'VARIATION # TYPE', optionName: 'VARIATION # NAME', optionValue: 'VARIATION # VALUES' },
  };

  recognizes(start: FileStart): boolean {
    return (
      start.has('TITLE') && (start.has('VARIATION 1 VALUES') || (start.has('CURRENCY_CODE') && start.has('MATERIALS')))
    );
  }

  *read(rows: FileRow[]): Generator<FileProduct> {
    for (const row of rows) {
      const words = (field: string): string[] | undefined =>
        row.list(field, ',')?.map((text) => text.replaceAll('_', ' '));
      yield {
        row,
        tags: words('tags'),
        attributes: words('materials')?.map((material) => ['Material', material]),
        images: row.texts('image'),
        variants: variantsOf(row),
      };
    }
  }
}

function variantsOf(row: FileRow): FileVariant[] {
  let combinations: NonNullable<FileVariant['options']>[] = [[]];
  for (const part of row.partsOf('optionValue')) {
    const name = row.text(`optionName.${part}`) ?? row.text(`optionType.${part}`);
    // One beyond the limit is enough to be refused.
    const values = [...new Set(row.list(`optionValue.${part}`, ','))].slice(0, MAX_VARIANTS + 1);
    if (values.length === 0) continue;
    combinations = combinations
      .slice(0, Math.ceil((MAX_VARIANTS + 1) / values.length))
      .flatMap((options) => values.map((value): typeof options => [...options, [name, value]]));
  }
  const [price, stock] = [row.money('price'), sharedStock(row, combinations.length)];
  if (combinations.length === 1) return [{ row, options: combinations[0], price, stock }];

  row.warn('price', 'Etsy exports one price for a listing, which each variant got. Check those that cost more.');
  if (row.text('sku'))
    row.warnOnce('sku', "Etsy does not say which SKU is which variation's, so variations have none.");
  return combinations.map((options) => ({ row, options, price, stock, sku: undefined }));
}
