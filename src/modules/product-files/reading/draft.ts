import type { ProductRow, VariantRow } from '#modules/catalog/bulk/bulk-rows.js';
import type { CustomCell } from './custom-cells.js';

// In a draft, `undefined` means that the file says nothing, and so that the store's value stays.

export interface DraftVariant extends Partial<Omit<VariantRow, 'id' | 'productId' | 'position' | 'onHand'>> {
  row: number;
  /** The units on hand, reserved ones included. */
  stock?: number | null;
  /** In our own export: the stock when the file was made. A figure that is still this one was not edited. */
  exportedStock?: number | null;
  customCells?: CustomCell[];
}

export interface DraftCategory {
  name: string;
  slug?: string;
  description?: string;
}

/** The keys that match a product in a later file of the same kind, from the most reliable to the least. */
export interface Keys {
  exact: string;
  /** A handle, a SKU or an id. */
  code: string | null;
  name: string;
}

export interface Draft extends Partial<Omit<ProductRow, 'id' | 'name' | 'categoryId' | 'images' | 'variants'>> {
  row: number;
  keys: Keys;
  name: string;
  category?: DraftCategory | null;
  images?: { url: string; alt?: string }[];
  customCells?: CustomCell[];
  variants: DraftVariant[];
}

export interface Drafts {
  products: Draft[];
  /** Those that the file names apart from any product. */
  categories: DraftCategory[];
}
