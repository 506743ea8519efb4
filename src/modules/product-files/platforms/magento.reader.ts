import type { FileRow } from './file-row.js';
import { pairsOf, statusOf } from './helpers.js';
import {
  type FileProduct,
  type FileStart,
  type FileVariant,
  ImportFormat,
  type ProductReader,
} from './import-format.js';

const SOLD_ALONE = ['simple', 'virtual', 'downloadable'];
/** "Not Visible Individually", in the language of the back office. */
const NOT_LISTED = /^1$|(^|\s)(not?|non|nicht|niet?|não|не)\s/i;
const NOT_OPTIONS = ['sku', 'price', 'display', 'default', 'image'];

/** A configurable product names its variants by SKU. Their rows may stand anywhere in the file. */
@ImportFormat({ name: 'magento', label: 'Magento 2' })
export class MagentoReader implements ProductReader {
  columns = {
    ...{ sku: 'sku', view: 'store_view_code', type: 'product_type', name: 'name', slug: 'url_key', weight: 'weight' },
    ...{
      body: 'description',
      summary: 'short_description',
      seoTitle: 'meta_title',
      seoDescription: 'meta_description',
    },
    ...{ category: 'categories', published: 'product_online', listed: 'visibility', taxClass: 'tax_class_name' },
    ...{
      price: 'price',
      salePrice: 'special_price',
      saleStarts: 'special_price_from_date',
      saleEnds: 'special_price_to_date',
    },
    ...{ stock: 'qty', available: 'is_in_stock', managed: 'manage_stock', managedByStore: 'use_config_manage_stock' },
    ...{ backorder: 'allow_backorders', backorderByStore: 'use_config_backorders' },
    ...{ image: 'base_image', moreImages: 'additional_images', attributes: 'additional_attributes' },
    ...{ variations: 'configurable_variations', optionLabels: 'configurable_variation_labels' },
  };

  recognizes(start: FileStart): boolean {
    return (
      start.has('sku') &&
      start.has('attribute_set_code', 'product_online', 'store_view_code', 'configurable_variations')
    );
  }

  *read(rows: FileRow[]): Generator<FileProduct> {
    const bySku = defaultRows(rows);
    const taken = new Set<FileRow>();
    const variants = new Map<FileRow, FileVariant[]>();
    for (const row of bySku.values())
      if (typeOf(row) === 'configurable') variants.set(row, childrenOf(row, bySku, taken));

    for (const row of bySku.values()) {
      if (taken.has(row)) continue;
      const own = variants.get(row) ?? (SOLD_ALONE.includes(typeOf(row)) ? [variantOf(row)] : undefined);
      if (own) yield productOf(row, own);
      else row.warn('type', `A product of the type "${typeOf(row)}" was skipped.`);
    }
  }
}

const typeOf = (row: FileRow): string => row.keyword('type') ?? 'simple';
const skuOf = (row: FileRow): string | undefined => row.text('sku')?.replace(/^'/, '');
const settingsIn = (text: string | null | undefined): [string, string][] => pairsOf(text?.split(/,(?=\w+=)/), '=');

/** A SKU has a further row for each store view, with what differs there. */
function defaultRows(rows: FileRow[]): Map<unknown, FileRow> {
  const bySku = new Map<unknown, FileRow>();
  for (const row of rows) {
    const known = bySku.get(skuOf(row));
    if (!known || (known.text('view') && !row.text('view'))) bySku.set(skuOf(row) ?? row, row);
    if (!known) continue;
    if (row.text('view') ?? known.text('view')) row.warnOnce('view', 'The rows of single store views were skipped.');
    else row.warn('sku', `The SKU repeats row ${known.line.row}, and this row was skipped.`);
  }
  return bySku;
}

function childrenOf(parent: FileRow, bySku: Map<unknown, FileRow>, taken: Set<FileRow>): FileVariant[] {
  const labels = new Map(settingsIn(parent.text('optionLabels')));
  return (parent.list('variations', '|') ?? []).flatMap((text) => {
    const settings = settingsIn(text);
    const sku = new Map(settings).get('sku') ?? '';
    const row = bySku.get(sku);
    if (!row || taken.has(row) || !SOLD_ALONE.includes(typeOf(row))) {
      parent.warn(
        'variations',
        `The variant "${sku.slice(0, 60)}" ${row ? 'belongs to another product' : 'is not in the file'}.`,
      );
      return [];
    }
    taken.add(row);
    const options = settings.filter(([name]) => !NOT_OPTIONS.includes(name));
    return {
      ...variantOf(row),
      options: options.map(([name, value]): [string, string] => [labels.get(name) ?? name, value]),
      hidden: isOnline(row) === false,
      image: imagesOf(row)[0],
    };
  });
}

/** 2 is disabled. */
function isOnline(row: FileRow): boolean | undefined {
  return /^'?2\b/.test(row.text('published') ?? '') ? false : row.flag('published');
}

function imagesOf(row: FileRow): string[] {
  return [row.text('image'), ...(row.list('moreImages', ',') ?? [])].flatMap((name) =>
    name && name !== 'no_selection' ? name : [],
  );
}

function productOf(row: FileRow, variants: FileVariant[]): FileProduct {
  const slug = row.text('slug');
  const isListed = !NOT_LISTED.test(row.text('listed') ?? '');
  const brand = settingsIn(row.text('attributes')).find(([name]) => name === 'manufacturer' || name === 'brand');
  return {
    ...{ row, variants },
    status: statusOf(isListed && isOnline(row)),
    // A path starts with the store's root, which shoppers never see.
    categories: row.list('category', /\||,(?! )/)?.map((path) =>
      path
        .split(/(?<!\\)\//)
        .slice(1)
        .map((name) => name.replaceAll('\\/', '/')),
    ),
    attributes: brand && [['Brand', brand[1].replace(/^"|"$/g, '')]],
    images: row.header('image') ? imagesOf(row) : undefined,
    oldPaths: slug ? [`/${slug}.html`, `/${slug}`] : undefined,
  };
}

/** Where the store's own settings decide, they are taken to be Magento's defaults: stock is managed, without backorders. */
function variantOf(row: FileRow): FileVariant {
  const isManaged = row.flag('managedByStore') === true || row.flag('managed') !== false;
  const quantity = !row.header('stock') && row.flag('available') === false ? 0 : row.quantity('stock');
  const stock = isManaged ? (quantity === null ? 0 : quantity) : null;
  if (stock && row.flag('available') === false)
    row.warn('available', `It was marked as out of stock, but has a quantity of ${stock}, which is now on sale.`);
  const sale = row.money('salePrice');
  const isOnSale = typeof sale === 'number' && row.isSaleOn();
  if (isOnSale && sale === 0 && row.money('price')) row.warn('salePrice', 'The special price is 0, so it is free.');
  const backorder = row.number('backorder');
  return {
    ...{ row, stock },
    salePrice: isOnSale ? sale : null,
    backorder: typeof backorder === 'number' ? backorder > 0 && !row.flag('backorderByStore') : undefined,
  };
}
