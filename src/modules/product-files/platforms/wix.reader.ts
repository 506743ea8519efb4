import { slugify } from '#core/common/slug.js';
import type { FileRow } from './file-row.js';
import { lessPercent, statusOf } from './helpers.js';
import {
  type FileProduct,
  type FileStart,
  type FileVariant,
  ImportFormat,
  type ProductReader,
} from './import-format.js';

const MEDIA = 'https://static.wixstatic.com/media/';

/** Rows of one handle are a product. In the older layout a variant has a surcharge, and in the newer a price. */
@ImportFormat({ name: 'wix', label: 'Wix' })
export class WixReader implements ProductReader {
  columns = {
    ...{ id: 'handleId, handle', type: 'fieldType', name: 'name', body: 'description, plainDescription' },
    ...{ image: 'productImageUrl, media', category: 'collection, categorySlugs', brand: 'brand', published: 'visible' },
    ...{ sku: 'sku', barcode: 'barcode', stock: 'inventory', weight: 'weight', backorder: 'preOrderEnabled' },
    ...{ price: 'price', surcharge: 'surcharge', compareAtPrice: 'strikethroughPrice' },
    ...{ discountMode: 'discountMode', discount: 'discountValue' },
    ...{ optionName: 'productOptionName#', optionValue: 'productOptionDescription#, productOptionChoices#' },
  };

  recognizes(start: FileStart): boolean {
    return start.has('fieldType') && start.has('handleId', 'handle');
  }

  *read(rows: FileRow[]): Generator<FileProduct> {
    const byHandle = new Map<unknown, FileRow[]>();
    for (const row of rows)
      if (!byHandle.get(row.text('id') ?? row)?.push(row)) byHandle.set(row.text('id') ?? row, [row]);

    for (const group of byHandle.values()) {
      const ofType = (type: string): FileRow[] => group.filter((row) => (row.keyword('type') ?? 'product') === type);
      const [[row], variants, media] = [ofType('product'), ofType('variant'), ofType('media')];
      const used = new Set(row && [row, ...variants, ...media]);
      for (const other of group)
        if (!used.has(other)) other.warn('type', 'The row belongs to no product, and was skipped.');
      if (!row) continue;
      if (variants.length === 0 && row.texts('optionName').length > 0)
        row.warn('name', 'It has options but no variant rows, so it came in as one variant. Add its variants.');
      const images = [row, ...media].flatMap((one) => one.list('image', ';') ?? []);
      yield {
        row,
        status: statusOf(row.flag('published')),
        categories: row.list('category', ';')?.map((name) => [name]),
        images: row.header('image') ? images.map(addressOf) : undefined,
        oldPaths: [`/product-page/${slugify(row.text('name') ?? '', 'product')}`],
        variants: (variants.length > 0 ? variants : [row]).map((variant) => variantOf(variant, row)),
      };
    }
  }
}

function addressOf(name: string): string {
  return /^https?:/i.test(name) ? name : MEDIA + name.replace(/^wix:image:\/\/v1\/([^/]+).*/, '$1');
}

function variantOf(row: FileRow, product: FileRow): FileVariant {
  const base = (row === product ? undefined : row.money('price')) ?? product.money('price');
  const price = typeof base === 'number' ? base + row.toMinor(row.number('surcharge') ?? 0) : base;
  const options = (row === product ? [] : row.partsOf('optionName')).map(
    (part): [string | null | undefined, string | undefined] => [
      product.text(`optionName.${part}`),
      // A colour is written with its code: #ffffff:White.
      row.text(`optionValue.${part}`)?.replace(/^(#[\da-f]{3,8}|rgba?\([^)]*\)):/i, ''),
    ],
  );
  return {
    ...{ row, options, price },
    salePrice: typeof price === 'number' ? discounted(price, product) : null,
    compareAtPrice: row.money('compareAtPrice'),
    backorder: row.flag('backorder'),
    hidden: row !== product && row.flag('published') === false,
  };
}

function discounted(price: number, product: FileRow): number | null {
  const discount = product.number('discount') ?? 0;
  if (discount === 0) return null;
  const isAmount = product.keyword('discountMode') === 'amount';
  return isAmount ? price - product.toMinor(discount) : lessPercent(price, discount);
}
