import { Category } from '../categories/category.entity.js';
import type { Product } from '../products/product.entity.js';
import type { Variant } from '../variants/variant.entity.js';

/** The columns that a bulk write sets, with their SQL types. */
export const PRODUCT_COLUMNS = {
  slug: 'text',
  name: 'text',
  description: 'text',
  descriptionFormat: 'text',
  status: 'text',
  categoryId: 'uuid',
  categoryIds: 'uuid[]',
  tags: 'text[]',
  attributes: 'json',
  author: 'text',
  isbn: 'text',
  publishedOn: 'text',
  taxClass: 'text',
  maxPerOrder: 'int',
  seoTitle: 'text',
  seoDescription: 'text',
  metadata: 'jsonb',
  images: 'json',
  customFields: 'jsonb',
} as const;

export const VARIANT_COLUMNS = {
  position: 'int',
  sku: 'text',
  barcode: 'text',
  options: 'json',
  price: 'bigint',
  compareAtPrice: 'bigint',
  archived: 'boolean',
  backorder: 'boolean',
  weightGrams: 'int',
  imageId: 'uuid',
  customFields: 'jsonb',
} as const;

export const CATEGORY_COLUMNS = {
  slug: 'text',
  name: 'text',
  description: 'text',
  parentId: 'uuid',
  position: 'int',
  seoTitle: 'text',
  seoDescription: 'text',
} as const;

export type CategoryRow = Pick<Category, 'id' | keyof typeof CATEGORY_COLUMNS>;
export type VariantRow = Pick<Variant, 'id' | 'productId' | 'onHand' | keyof typeof VARIANT_COLUMNS> &
  // Only read, for the listing.
  Partial<Pick<Variant, 'salePrice'>>;
export type ProductRow = Pick<Product, 'id' | keyof typeof PRODUCT_COLUMNS> & { variants: VariantRow[] };

export interface BulkChanges {
  /** Here and below, `variants` only makes the listing. They are written from `newVariants` and `changedVariants`. */
  newProducts: ProductRow[];
  changedProducts: ProductRow[];
  newVariants: VariantRow[];
  /** Their `onHand` is ignored. */
  changedVariants: VariantRow[];
  /** What is on hand of existing variants. */
  counts: { variantId: string; onHand: number | null }[];
}
