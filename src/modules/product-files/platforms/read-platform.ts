import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { truncate } from '#core/common/fold.js';
import { MAX_ROWS, UnreadableFile } from '#core/files/tables/table.js';
import { isBlank } from '#core/validation/fields.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import {
  MAX_ATTRIBUTE_VALUES,
  MAX_LABEL,
  MAX_SEO_DESCRIPTION,
  MAX_SEO_TITLE,
} from '#modules/catalog/catalog.fields.js';
import { MAX_NAME } from '#modules/catalog/products/products.dto.js';
import { MAX_STOCK } from '#modules/catalog/stock/stock.dto.js';
import { categoriesAt } from '../reading/categories.js';
import type { Draft, Drafts, DraftVariant } from '../reading/draft.js';
import type { Sheet } from '../reading/sheet.js';
import { slugOf } from '../reading/shopify-details.js';
import { taxClassNamed } from '../reading/tax-classes.js';
import { optionsOf, type Values } from '../reading/values.js';
import { FileRow } from './file-row.js';
import type { FileProduct, FileVariant, ProductReader } from './import-format.js';

/** Runs a platform's reader, and holds what it gives to the catalogue's limits. */
export async function readPlatform(reader: ProductReader, sheet: Sheet, values: Values): Promise<Drafts> {
  const products: Draft[] = [];
  let [variants, lastPause] = [0, 0];
  for (const product of reader.read(sheet.lines.map((line) => new FileRow(line, sheet, values)))) {
    variants += product.variants.length;
    if (variants > MAX_ROWS)
      throw new UnreadableFile(`The file has more than ${MAX_ROWS} variants. Import it in parts.`);
    const draft = toDraft(product, sheet, values);
    if (draft) products.push(draft);
    if (variants - lastPause < 300) continue;
    lastPause = variants;
    await yieldToEventLoop();
  }
  return { products, categories: [] };
}

function toDraft(product: FileProduct, sheet: Sheet, values: Values): Draft | undefined {
  const { row } = product;
  const { line } = row;
  const title = sheet.text(line, 'name', MAX_NAME);
  const id = row.text('id')?.replace(/^'|[.,]0+$/g, '');
  const name = title ?? (id && row.text('sku') ? sheet.text(line, 'sku', MAX_NAME) : undefined);
  if (!title)
    row.warn(
      'name',
      name ? 'There is no name, so a new product is a draft named after its SKU.' : 'A row without a name was skipped.',
    );
  if (!name) return undefined;

  const variants = product.variants.map((variant) => toVariant(variant, product, values));
  const code = id ?? row.text('sku') ?? variants[0]?.sku ?? null;
  const slug = row.text('slug');
  const body = [sheet.raw(line, 'body'), sheet.raw(line, 'summary')].filter((text) => text !== undefined);
  const images = product.images && [
    ...addressesOf(product.images, row, values),
    ...variants.flatMap(({ imageUrl }) => imageUrl ?? []),
  ];
  return {
    row: line.row,
    keys: { exact: `${code ?? ''}\n${name}`, code, name },
    slug: slug ? slugOf(slug) : undefined,
    name,
    ...values.body(line, body.find((text) => text.trim()) ?? body[0]),
    status: product.status,
    isDoubtful: !title,
    ...categoriesAt(product.categories),
    tags: values.tags(line, product.tags?.join(',')),
    brand: sheet.text(line, 'brand', MAX_LABEL),
    addedAttributes: attributesOf(product.attributes ?? []),
    taxClass: taxClassOf(row),
    seoTitle: sheet.text(line, 'seoTitle', MAX_SEO_TITLE),
    seoDescription: sheet.text(line, 'seoDescription', MAX_SEO_DESCRIPTION),
    // Names of files that have no address yet must not take away the pictures of an earlier import.
    images: images?.length === 0 && product.images?.length ? undefined : images?.map((url) => ({ url })),
    oldPaths: product.oldPaths,
    variants,
  };
}

function toVariant(variant: FileVariant, product: FileProduct, values: Values): DraftVariant {
  const { row, image } = variant;
  const stock = 'stock' in variant ? variant.stock : row.quantity('stock');
  const grams = values.grams(row.line);
  return {
    row: row.line.row,
    sku: 'sku' in variant ? variant.sku && clean(variant.sku) : values.code(row.line, 'sku'),
    barcode: values.code(row.line, 'barcode'),
    options: optionsOf(variant.options ?? []),
    ...pricesOf(variant),
    stock: stock && Math.min(Math.max(Math.floor(stock), 0), MAX_STOCK),
    backorder: variant.backorder,
    archived: variant.hidden,
    weightGrams: grams === null && row !== product.row ? values.grams(product.row.line) : grams,
    imageUrl: image ? addressesOf([image], row, values)[0] : image === null ? null : undefined,
  };
}

function pricesOf(variant: FileVariant): Pick<DraftVariant, 'price' | 'compareAtPrice'> {
  const { row, salePrice: sale, compareAtPrice: former } = variant;
  const regular = 'price' in variant ? variant.price : row.money('price');
  if (regular === undefined) return {};
  const isAmount = (amount: unknown): amount is number =>
    Number.isInteger(amount) && Number(amount) >= 0 && Number(amount) <= MAX_MONEY;
  if (!isAmount(regular) || (typeof sale === 'number' && !isAmount(sale))) {
    row.warn('price', 'There is no price, so it is not for sale.');
    return { price: null, compareAtPrice: null };
  }
  if (isAmount(sale) && sale < regular) return { price: sale, compareAtPrice: regular };
  if (isAmount(sale) && sale > regular)
    row.warn('salePrice', 'The sale price is above the regular one, which was taken.');
  return { price: regular, compareAtPrice: isAmount(former) && former > regular ? former : null };
}

function taxClassOf(row: FileRow): Draft['taxClass'] {
  const name = row.text('taxClass');
  const taxClass = taxClassNamed(name);
  if (name && !taxClass) row.warn('taxClass', 'This tax class is not known, so check the one that the product has.');
  return taxClass;
}

function addressesOf(texts: string[], row: FileRow, values: Values): string[] {
  const urls = texts.flatMap((text) => values.webAddress(text) ?? []);
  if (urls.length < texts.length)
    row.warnOnce(
      'image',
      'Pictures without a web address were left out. Give the address of their folder as "imageBaseUrl" (--image-base-url).',
    );
  return urls;
}

const clean = (text: string): string =>
  truncate(
    text
      .replace(/\p{Cc}/gu, ' ')
      .toWellFormed()
      .trim(),
    MAX_LABEL,
  ).trim();

function attributesOf(pairs: [string, string][]): Draft['addedAttributes'] {
  const attributes = new Map<string, string[]>();
  for (const [name = '', value = ''] of pairs.map((pair) => pair.map(clean))) {
    const known = attributes.get(name) ?? [];
    const isUsable = !isBlank(name) && !isBlank(value) && !(name in Object.prototype);
    if (isUsable && !known.includes(value) && known.length < MAX_ATTRIBUTE_VALUES)
      attributes.set(name, [...known, value]);
  }
  return attributes.size > 0 ? Object.fromEntries(attributes) : undefined;
}
