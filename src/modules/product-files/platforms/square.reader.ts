import { slugify } from '#core/common/slug.js';
import { MAX_VARIANTS } from '#modules/catalog/variants/variants.dto.js';
import type { FileRow } from './file-row.js';
import { type RowGroup, runsOf, statusOf } from './helpers.js';
import {
  type FileProduct,
  type FileStart,
  type FileVariant,
  ImportFormat,
  type ProductReader,
} from './import-format.js';

/** Each row is a variation, and adjacent rows of one name are an item. Stock has columns for each location. */
@ImportFormat({ name: 'square', label: 'Square' })
export class SquareReader implements ProductReader {
  columns = {
    ...{ id: 'Token', name: 'Item Name', variation: 'Variation Name', body: 'Description', url: 'Permalink' },
    ...{ category: 'Categories, Category', seoTitle: 'SEO Title', seoDescription: 'SEO Description' },
    ...{ published: 'Square Online Item Visibility, Visibility', archived: 'Archived', sellable: 'Sellable' },
    ...{ sku: 'SKU', barcode: 'GTIN', weight: 'Weight', optionName: 'Option Name #', optionValue: 'Option Value #' },
    ...{ price: 'Price', salePrice: 'Online Sale Price', localPrice: 'Price *' },
    ...{
      stock: 'Current Quantity, Current Quantity *',
      newStock: 'New Quantity, New Quantity *',
      enabled: 'Enabled *',
    },
  };

  recognizes(start: FileStart): boolean {
    return start.has('Item Name') && start.has('Variation Name');
  }

  *read(rows: FileRow[]): Generator<FileProduct> {
    for (const run of runsOf(rows, startsItem)) {
      const [row] = run;
      yield {
        row,
        status: run.every((one) => one.flag('archived')) ? 'archived' : statusOf(row.flag('published')),
        // Categories of one name are told apart by an id in brackets.
        categories: row.list('category', ',')?.map((path) => path.replace(/\([A-Z\d]{20,30}\)/g, '').split('>')),
        oldPaths: [row.text('url') ?? `/product/${slugify(row.text('name') ?? '', 'product')}`],
        variants: run.map((one) => variantOf(one, run.length > 1)),
      };
    }
  }
}

/** Two items may share a name, but an item has each variation once. */
function startsItem(row: FileRow, run: RowGroup): boolean {
  if (row.text('name')?.normalize('NFKC') !== run[0].text('name')?.normalize('NFKC')) return true;
  const variation = row.text('variation');
  return run.length <= MAX_VARIANTS && run.some((other) => other.text('variation') === variation);
}

function variantOf(row: FileRow, hasSiblings: boolean): FileVariant {
  if (row.texts('localPrice').length > 0)
    row.warnOnce('price', 'Some locations have prices of their own, which were not read.');
  const options: FileVariant['options'] =
    row.texts('optionValue').length > 0
      ? row.partsOf('optionName').map((part) => [row.text(`optionName.${part}`), row.text(`optionValue.${part}`)])
      : [['Variation', hasSiblings ? row.text('variation') : null]];
  const [price, sale] = [row.money('price'), row.money('salePrice') ?? 0];
  return {
    ...{ row, options, stock: stockOf(row) },
    ...(price === null && sale > 0 ? { price: sale } : { price, salePrice: sale || null }),
    hidden: row.flag('sellable') === false,
  };
}

function stockOf(row: FileRow): number | null | undefined {
  const placesOf = (field: string): string[] => [
    ...(row.header(field) ? [''] : []),
    ...row.partsOf(field).map((part) => `.${part}`),
  ];
  const places = [...new Set([...placesOf('stock'), ...placesOf('newStock')])];
  const counts = places
    .filter((place) => row.flag(`enabled${place}`) !== false)
    .map(
      (place) =>
        row.quantity(`newStock${place}`) ??
        row.quantity(`${row.header(`stock${place}`) ? 'stock' : 'newStock'}${place}`),
    );
  if (places.length === 0 || counts.includes(undefined)) return undefined;
  const counted = counts.filter((count) => typeof count === 'number');
  if (counted.length > 1) row.warnOnce('stock', 'The stock of several locations was added up.');
  return counted.length > 0 ? counted.reduce((sum, count) => sum + count) : null;
}
