import type { FileRow } from './file-row.js';
import { namedPaths, statusOf } from './helpers.js';
import {
  type FileProduct,
  type FileStart,
  type FileVariant,
  ImportFormat,
  type ProductReader,
} from './import-format.js';

const EITHER_PRICE = 'Price tax excluded or Price tax included';

/** The file that PrestaShop imports, and the list that its back office exports. Each row is a product. */
@ImportFormat({ name: 'prestashop', label: 'PrestaShop' })
export class PrestaShopReader implements ProductReader {
  columns = {
    ...{ id: 'Product ID, ID', published: 'Active, Status', name: 'Name', category: 'Categories, Category' },
    price: `Price tax excluded, ${EITHER_PRICE}, Price (tax excl.), Base price`,
    grossPrice: 'Price tax included, Price (tax incl.), Final price',
    ...{
      discount: 'Discount amount',
      percent: 'Discount percent',
      saleStarts: 'Discount from',
      saleEnds: 'Discount to',
    },
    ...{ sku: 'Reference', barcode: 'EAN13', brand: 'Manufacturer, Brand', weight: 'Weight', stock: 'Quantity' },
    ...{ body: 'Description', summary: 'Summary, Short description', tags: 'Tags', features: 'Feature' },
    ...{
      seoTitle: 'Meta title',
      seoDescription: 'Meta description',
      slug: 'URL rewritten',
      image: 'Image URLs, Image',
    },
    ...{ listed: 'Visibility', orderable: 'Available for order', backorder: 'Out of stock action, Out of stock' },
  };

  recognizes(start: FileStart): boolean {
    const isImportFile = start.has('Active (0/1)', 'Tax rules ID', 'URL rewritten', EITHER_PRICE);
    const isExport =
      start.has('Product ID', 'ID') && start.has('Reference') && start.has('Price (tax excl.)', 'Final price');
    return start.has('Name') && (isImportFile || isExport);
  }

  *read(rows: FileRow[]): Generator<FileProduct> {
    rows[0]?.warnOnce('name', 'PrestaShop keeps combinations in another file, so each product came in as one variant.');
    for (const row of rows) {
      // A header shows what stands between the items of its lists: (x,y,z...) or (x;y;z...).
      const separator = row.header('category')?.includes(';') ? ';' : ',';
      const id = row.number('id');
      if (row.text('listed') === 'none' && row.flag('published'))
        row.warn('listed', 'It was on sale, but left out of lists and searches. Here they show it.');
      yield {
        row,
        status: statusOf(row.flag('orderable') !== false && row.flag('published')),
        categories: namedPaths(
          row,
          row.list('category', separator)?.map((path) => path.split('/')),
        ),
        tags: row.list('tags', separator),
        attributes: row
          .list('features', separator)
          ?.map((text) => [text.split(':')[0] ?? '', text.split(':')[1] ?? '']),
        images: row.list('image', separator),
        // Its pages are /category/12-slug.html, and are found by the number.
        oldPaths: id ? [`/${id}.html`] : undefined,
        variants: [
          { row, ...pricesOf(row), backorder: row.header('backorder') ? row.number('backorder') === 1 : undefined },
        ],
      };
    }
  }
}

function pricesOf(row: FileRow): Pick<FileVariant, 'price' | 'salePrice'> {
  const isGross = row.header('grossPrice') !== null && (row.pricesIncludeTax || !row.header('price'));
  const field = isGross ? 'grossPrice' : 'price';
  if (isGross !== row.pricesIncludeTax)
    row.warnOnce(
      field,
      `The store's prices are ${isGross ? 'without' : 'with'} tax, and the file's may not be. They were taken as written.`,
    );
  const price = row.money(field);
  const [amount, percent] = [row.number('discount') ?? 0, row.number('percent') ?? 0];
  if (typeof price !== 'number' || (amount === 0 && percent === 0) || !row.isSaleOn()) return { price };
  // An amount includes tax, at a rate that the file does not give. A percentage holds either way.
  if (percent === 0 && !isGross)
    row.warnOnce('discount', 'Discount amounts may include tax. They were taken off the prices as written.');
  const exact = row.number(field) ?? NaN;
  return { price, salePrice: row.toMinor(percent === 0 ? exact - amount : (exact * (100 - percent)) / 100) };
}
