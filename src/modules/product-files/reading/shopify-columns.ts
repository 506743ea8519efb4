import { customColumns } from './custom-columns.js';
import { exactColumns } from './exact-columns.js';
import { headerKey, matchHeaders } from './headers.js';

/** Shopify's classic headers, which the export writes, each with its newer forms. */
export const SHOPIFY_HEADERS = {
  handle: 'Handle, URL handle',
  name: 'Title',
  body: 'Body (HTML), Description',
  category: 'Type',
  tags: 'Tags',
  published: 'Published, Published on online store',
  status: 'Status',
  option1Name: 'Option1 Name',
  option1Value: 'Option1 Value',
  option2Name: 'Option2 Name',
  option2Value: 'Option2 Value',
  option3Name: 'Option3 Name',
  option3Value: 'Option3 Value',
  sku: 'Variant SKU, SKU',
  tracker: 'Variant Inventory Tracker, Inventory tracker',
  stock: 'Variant Inventory Qty, Inventory quantity, Variant Inventory Quantity',
  price: 'Variant Price, Price',
  compareAtPrice: 'Variant Compare At Price, Compare-at price',
  barcode: 'Variant Barcode, Barcode, Variant Barcodes, Barcodes',
  image: 'Image Src, Product image URL',
  imageAlt: 'Image Alt Text',
  variantImage: 'Variant Image, Variant image URL',
  weightGrams: 'Variant Grams, Weight value (grams)',
  seoTitle: 'SEO Title',
  seoDescription: 'SEO Description',
};

/** Our own, for what Shopify's cannot hold. */
export const OWN_HEADERS = {
  currency: 'Currency',
  bodyFormat: 'Body Format',
  bodyContinued: 'Body Continued',
  categorySlug: 'Category Slug',
  categoryBody: 'Category Description',
  author: 'Author',
  isbn: 'ISBN',
  publishedOn: 'Publication Date',
  options: 'Variant Options (JSON)',
  archived: 'Variant Archived',
  backorder: 'Variant Backorder',
  exportedStock: 'Variant Qty At Export',
  taxClass: 'Tax Class',
  maxPerOrder: 'Max Per Order',
  attributes: 'Attributes (JSON)',
  metadata: 'Metadata (JSON)',
  furtherCategories: 'Further Category Slugs',
  categoryParent: 'Category Parent Slug',
  categoryPosition: 'Category Position',
  categorySeoTitle: 'Category SEO Title',
  categorySeoDescription: 'Category SEO Description',
};

const READ = {
  ...SHOPIFY_HEADERS,
  ...OWN_HEADERS,
  taxonomy: 'Product Category',
  brand: 'Vendor',
  taxable: 'Variant Taxable, Charge tax',
  policy: 'Variant Inventory Policy, Continue selling when out of stock',
};

export function shopifyColumns(headers: string[]): Map<string, number> | undefined {
  const columns = matchHeaders(headers, READ);
  const typical = headers.some((header) => /^(variant|option1|urlhandle|bodyhtml)/.test(headerKey(header)));
  if (!columns.has('handle') || !(typical || (columns.has('name') && columns.has('price')))) return undefined;
  const isInventory =
    !columns.has('price') && !columns.has('stock') && headers.some((header) => INVENTORY.test(headerKey(header)));
  return new Map([...columns, ...(isInventory ? quantityColumns(headers, columns) : customColumns(headers))]);
}

const INVENTORY = /^(hscode|coo|location)$/;

/** An inventory export has a row for each location, or else a column that is named after each. */
function quantityColumns(headers: string[], read: Map<string, number>): [string, number][] {
  const states = exactColumns(headers, {
    location: 'Location',
    newQuantity: 'On hand (new)',
    'quantity.1': 'On hand (current), On hand, Available (not editable), Available',
  });
  if (states.has('location') || states.has('quantity.1')) return [...states];
  const taken = new Set(read.values());
  return headers.flatMap((header, place): [string, number][] =>
    !header || taken.has(place) || INVENTORY.test(headerKey(header)) ? [] : [[`quantity.${place}`, place]],
  );
}
