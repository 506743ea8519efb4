import type { CategoryRow, ProductRow, VariantRow } from '#modules/catalog/bulk/bulk-rows.js';
import type { CustomCell } from './custom-cells.js';

// In a draft, `undefined` means that the file says nothing, and so that the store's value stays.

export interface DraftVariant extends Partial<
  Omit<VariantRow, 'id' | 'productId' | 'position' | 'onHand' | 'imageId'>
> {
  row: number;
  /** The address of one of its product's images. */
  imageUrl?: string | null;
  /** The units on hand, reserved ones included. */
  stock?: number | null;
  /** In our own export: the stock when the file was made. A figure that is still this one was not edited. */
  exportedStock?: number | null;
  customCells?: CustomCell[];
}

export interface DraftCategory extends Partial<Omit<CategoryRow, 'id' | 'name' | 'parentId'>> {
  name: string;
  parent?: { slug: string | null; row: number };
  /** The names above it, from the top. Without them, it is any category of its name. */
  ancestors?: string[];
}

/** The keys that match a product in a later file of the same kind, from the most reliable to the least. */
export interface Keys {
  exact: string;
  /** A handle, a SKU or an id. */
  code: string | null;
  name: string;
}

export interface Draft extends Partial<
  Omit<ProductRow, 'id' | 'name' | 'categoryId' | 'categoryIds' | 'images' | 'variants'>
> {
  row: number;
  keys: Keys;
  name: string;
  category?: DraftCategory | null;
  furtherCategorySlugs?: string[];
  furtherCategories?: DraftCategory[];
  /** Set beside the attributes that the product has. */
  addedAttributes?: Record<string, string[]>;
  /** Without a `taxClass`: false makes it exempt, and true ends that. */
  taxable?: boolean;
  /** The paths of its pages in the old shop. */
  oldPaths?: string[];
  /** Some of it was not understood, so the file cannot put it on sale. */
  isDoubtful?: boolean;
  /** Becomes the attribute Brand, beside the attributes that the product has. */
  brand?: string | null;
  images?: { url: string; alt?: string }[];
  customCells?: CustomCell[];
  variants: DraftVariant[];
}

export interface Drafts {
  products: Draft[];
  /** Those that the file names apart from any product. */
  categories: DraftCategory[];
  /**
   * The file only changes the prices and the stock of variants that the store has. With `or-create`, it makes drafts
   * where the store has none of them.
   */
  updates?: 'only' | 'or-create';
  /** Why all of its products are doubtful. */
  doubts?: string[];
}
