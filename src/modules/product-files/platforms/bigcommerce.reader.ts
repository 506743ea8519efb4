import type { FileRow } from './file-row.js';
import { lessPercent, namedPaths, pairsOf, runsOf, sharedStock, statusOf } from './helpers.js';
import {
  type FileProduct,
  type FileStart,
  type FileVariant,
  ImportFormat,
  type ProductReader,
} from './import-format.js';

/**
 * The rows below a product's are its variants and images. In the older layout, rules set the variants' prices. The
 * export template "Default" has only rows of products.
 */
@ImportFormat({ name: 'bigcommerce', label: 'BigCommerce' })
export class BigCommerceReader implements ProductReader {
  columns = {
    ...{
      type: 'Item, Item Type',
      id: 'ID, Product ID',
      name: 'Name, Product Name',
      sku: 'SKU, Product Code/SKU, Code',
    },
    ...{
      body: 'Description, Product Description',
      brand: 'Brand Name, Brand',
      category: 'Categories, Category, Category Details',
    },
    ...{ url: 'Product URL', seoTitle: 'Page Title', seoDescription: 'Meta Description', tags: 'Search Keywords' },
    ...{ published: 'Is Visible, Product Visible?', purchasable: 'Allow Purchases?', options: 'Options' },
    ...{
      price: 'Price, Calculated Price',
      salePrice: 'Sale Price',
      compareAtPrice: 'Retail Price',
      taxClass: 'Tax Class, Product Tax Class',
    },
    ...{ tracking: 'Inventory Tracking, Track Inventory', stock: 'Current Stock, Current Stock Level, Stock Level' },
    ...{ inventoried: 'Product Inventoried', imageDetails: 'Images, Product Images' },
    ...{ barcode: 'UPC/EAN, Product UPC/EAN', weight: 'Weight, Product Weight', variantImage: 'Variant Image URL' },
    image: 'Internal Image URL (Export), Product Image URL - #, Product Image File - #',
    newImage: 'Image URL (Import)',
  };

  recognizes(start: FileStart): boolean {
    if (start.has('Calculated Price') && start.has('Product Inventoried', 'Category Details')) return true;
    const kinds = [...start.textsOf('Item'), ...start.textsOf('Item Type')].map((kind) => kind.toLowerCase());
    const own = [
      'Inventory Tracking',
      'Track Inventory',
      'Product Code/SKU',
      'Is Visible',
      'Product Visible?',
      'Options',
    ];
    return kinds.includes('product') && start.has(...own);
  }

  *read(rows: FileRow[]): Generator<FileProduct> {
    if (!rows[0]?.header('type'))
      rows[0]?.warnOnce('name', 'This export has no variants. If products have some, export with "Bulk Edit".');
    for (const run of runsOf(rows, (row) => kindOf(row) === 'product')) {
      const [row] = run;
      const ofKind = (kinds: RegExp): FileRow[] => run.filter((one) => kinds.test(kindOf(one)));
      const strays = kindOf(row) === 'product' ? ofKind(/^(?!(product|variant|sku|rule|image|video)$)/) : run;
      for (const stray of strays) stray.warn('type', 'The row belongs to no product, and was skipped.');
      if (kindOf(row) !== 'product') continue;

      const variants = ofKind(/^(variant|sku)$/).map((one) => variantOf(one, row));
      if (variants.length === 0) variants.push(variantOf(row, row));
      for (const rule of ofKind(/^rule$/)) applyRule(rule, variants);
      setStock(row, variants);
      const url = row.text('url');
      yield {
        ...{ row, variants },
        status: statusOf(row.flag('purchasable') !== false && row.flag('published')),
        categories: namedPaths(
          row,
          pathsOf(row)?.map((path) => path.split(/(?<!\\)\//).map((name) => name.replaceAll('\\/', '/'))),
        ),
        images: ofKind(/^(product|image)$/).flatMap(
          (one) =>
            one.text('image') ??
            one.text('newImage') ??
            detailsOf(one, 'imageDetails', 'Product Image URL:') ??
            one.texts('image'),
        ),
        oldPaths: url ? [url] : undefined,
      };
    }
  }
}

const kindOf = (row: FileRow): string => (row.header('type') ? (row.keyword('type') ?? '') : 'product');

/** The last value of each item in "Category Name: Mugs, Category Path: Kitchen/Mugs|…", if the cell is so written. */
function detailsOf(row: FileRow, field: string, label: string): string[] | undefined {
  if (!row.text(field)?.includes(label)) return undefined;
  return row.list(field, '|')?.flatMap((item) => item.split(label)[1]?.trim() ?? []);
}

const pathsOf = (row: FileRow): string[] | undefined =>
  detailsOf(row, 'category', 'Category Path:') ?? row.list('category', ';');

/** Type=Radio|Name=Size|Value=S in the newer layout, and [RB]Size=S in the older. A swatch's value ends in its colour. */
function optionsOf(row: FileRow): [string, string][] {
  const newer = row.list('options', /Type=/)?.flatMap((text): [string, string][] => {
    const parts = new Map(pairsOf(text.split('|'), '='));
    return [[parts.get('Name') ?? '', parts.get('Value') ?? '']];
  });
  const options = newer?.length ? newer : pairsOf(row.list('name', /,?\[[A-Z]{1,3}\]/), '=');
  return options.map(([name, value]) => [name, value.replace(/(:#|:https?:|\[#).*/i, '')]);
}

/** An amount of 0 is none. A variant without a price of its own has the product's, and its sale price too. */
function variantOf(row: FileRow, product: FileRow): FileVariant {
  const amount = (from: FileRow, field: string): number | null => [from.money(field)].find(Boolean) ?? null;
  const own = row === product ? null : amount(row, 'price');
  return {
    row,
    options: row === product ? [] : optionsOf(row),
    price: own ?? product.money('price'),
    salePrice: amount(row, 'salePrice') ?? (own === null ? amount(product, 'salePrice') : null),
    compareAtPrice: amount(row, 'compareAtPrice') ?? amount(product, 'compareAtPrice'),
    image: row.text('variantImage'),
  };
}

function applyRule(rule: FileRow, variants: FileVariant[]): void {
  const [sku, wanted] = [rule.text('sku'), optionsOf(rule)];
  // Several values of one option are alternatives.
  const fits = ({ row, options = [] }: FileVariant): boolean =>
    sku
      ? row.text('sku') === sku
      : wanted.length > 0 &&
        wanted.every(([name]) =>
          wanted.some((one) => one[0] === name && options.some((own) => String(own) === String(one))),
        );
  const targets = variants.filter(fits);
  if (targets.length === 0) rule.warn('type', 'The rule is for no variant in the file, and was skipped.');
  const [, kind = 'FIXED', digits, percent] = /^(?:\[(\w+)\])?(.+?)(%)?$/.exec(rule.text('price') ?? '') ?? [];
  const size = digits === undefined ? undefined : (rule.number('price', digits) ?? NaN);
  for (const variant of targets) {
    if (rule.flag('purchasable') === false || rule.flag('published') === false) variant.hidden = true;
    if (size === undefined) continue;
    const sign = kind === 'REMOVE' ? -1 : 1;
    const changed = (price: number | null | undefined): typeof price =>
      typeof price !== 'number'
        ? price
        : percent
          ? lessPercent(price, -sign * size)
          : price + sign * rule.toMinor(size);
    variant.price = kind === 'FIXED' ? rule.toMinor(size) : changed(variant.price);
    variant.salePrice = kind === 'FIXED' ? null : changed(variant.salePrice);
  }
}

/** Untracked products have a stock of 0 in the file. Without the column that says so, each row's own figure holds. */
function setStock(product: FileRow, variants: FileVariant[]): void {
  const tracking = product.flag('inventoried') === false ? 'none' : product.text('tracking');
  if (tracking === undefined || (/variant|option/i.test(tracking ?? '') && variants[0]?.row !== product)) return;
  const stock = /product|variant|option/i.test(tracking ?? '') ? sharedStock(product, variants.length) : null;
  for (const variant of variants) variant.stock = stock;
}
