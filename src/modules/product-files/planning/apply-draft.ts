import { firstFreeSlug } from '#core/common/slug.js';
import { PRODUCT_COLUMNS, type ProductRow, VARIANT_COLUMNS, type VariantRow } from '#modules/catalog/bulk/bulk-rows.js';
import { MAX_ATTRIBUTES } from '#modules/catalog/catalog.fields.js';
import { MAX_IMAGES } from '#modules/catalog/images/images.dto.js';
import type { ProductImage } from '#modules/catalog/images/product-image.js';
import type { Draft, DraftVariant } from '../reading/draft.js';

/** A new product is on sale unless its file says otherwise. */
export function blankProduct(id: string): ProductRow {
  return {
    id,
    slug: '',
    name: '',
    description: '',
    descriptionFormat: 'text',
    status: 'active',
    categoryId: null,
    categoryIds: [],
    tags: [],
    attributes: {},
    author: null,
    isbn: null,
    publishedOn: null,
    taxClass: 'standard',
    maxPerOrder: null,
    seoTitle: null,
    seoDescription: null,
    metadata: {},
    images: [],
    customFields: {},
    variants: [],
  };
}

export function blankVariant(id: string, productId: string, position: number): VariantRow {
  return {
    id,
    productId,
    position,
    sku: null,
    barcode: null,
    options: {},
    price: null,
    compareAtPrice: null,
    onHand: null,
    backorder: false,
    archived: false,
    weightGrams: null,
    imageId: null,
    customFields: {},
  };
}

export const PRODUCT_FIELDS = Object.keys(PRODUCT_COLUMNS) as (keyof typeof PRODUCT_COLUMNS)[];
export const VARIANT_FIELDS = Object.keys(VARIANT_COLUMNS) as (keyof typeof VARIANT_COLUMNS)[];

/** Copies the fields that the file gives, and leaves the others unchanged. */
export function apply<Row>(row: Row, given: Partial<NoInfer<Row>>, fields: (keyof Row)[]): void {
  for (const field of fields) if (given[field] !== undefined) row[field] = given[field];
}

export function differs<Row>(a: Row, b: Row, fields: (keyof Row)[]): boolean {
  return fields.some((field) => a[field] !== b[field] && JSON.stringify(a[field]) !== JSON.stringify(b[field]));
}

/** Counts on from the last number of `base`, or many of one name would each count from 2. */
export function nextFreeSlug(base: string, taken: Pick<Set<string>, 'has'>, lastNumbers: Map<string, number>): string {
  const slug = firstFreeSlug(base, taken, lastNumbers.get(base));
  if (slug !== base) lastNumbers.set(base, Number(slug.slice(slug.lastIndexOf('-') + 1)));
  return slug;
}

/** A doubtful product is never put on sale, but may be taken off. */
export function statusOf({ status, isDoubtful }: Draft, before: ProductRow | undefined): ProductRow['status'] {
  if (isDoubtful && (status ?? 'active') === 'active') return before?.status ?? 'draft';
  return status ?? before?.status ?? 'active';
}

/** A file that only says whether a product is taxed leaves a reduced rate as it is. */
export function taxClassOf({ taxable, taxClass }: Draft, present: ProductRow['taxClass']): ProductRow['taxClass'] {
  if (taxClass) return taxClass;
  return taxable === false ? 'exempt' : taxable && present === 'exempt' ? 'standard' : present;
}

const addressOf = ({ url, source }: ProductImage): string | undefined => url ?? source;

/** The file's addresses take the place of earlier ones. Uploads stay, and so does an order that an editor chose. */
export function mergeImages(stored: ProductImage[], given: Draft['images'], newId: () => string): ProductImage[] {
  if (!given) return stored;
  const alts = new Map<string, string | undefined>();
  for (const { url, alt } of given) if (!alts.has(url)) alts.set(url, alt);
  const kept = stored
    .filter(({ url }) => !url || alts.has(url))
    .map((image) => ({ ...image, alt: alts.get(image.url ?? '') ?? image.alt }));
  const added = [...alts].filter(([url]) => !stored.some((image) => addressOf(image) === url));
  return [...kept, ...added.map(([url, alt = '']) => ({ id: newId(), alt, url }))].slice(0, MAX_IMAGES);
}

/** A blank cell says that the variant has no image with an address. It leaves an upload, which no file can name. */
export function imageIdOf(
  { imageId }: VariantRow,
  url: string | null | undefined,
  images: ProductImage[],
): string | null {
  const present = images.find(({ id }) => id === imageId);
  const stays = url === undefined || (url === null && present?.url === undefined);
  return (stays ? present : images.find((image) => addressOf(image) === url))?.id ?? null;
}

/** A vendor that is one of the product's brands already leaves the others. */
export function attributesOf(
  { brand, addedAttributes }: Draft,
  present: ProductRow['attributes'],
): ProductRow['attributes'] {
  const isNewBrand = brand && !present.Brand?.includes(brand);
  if (!isNewBrand && !addedAttributes) return present;
  const all = { ...present, ...(isNewBrand && { Brand: [brand] }), ...addedAttributes };
  return Object.fromEntries(Object.entries(all).slice(0, MAX_ATTRIBUTES));
}

/** Whether a file's figure sets the stock of a variant that the store has. `lastImported` is that of the file before. */
export function movesStock(
  { stock, exportedStock }: DraftVariant,
  onHand: number | null,
  lastImported: number | null | undefined,
  isFullCount: boolean,
): boolean {
  if (stock === undefined || stock === onHand) return false;
  return isFullCount || (stock !== lastImported && stock !== exportedStock);
}
