import { fold, truncate } from '#core/common/fold.js';
import { searchDocument, searchQuery } from '#core/common/search.js';
import type { Variant } from '../variants/variant.entity.js';
import { compactIsbn, toIsbn10, toIsbn13 } from './isbn.js';
import type { Product } from './product.entity.js';

export type Listing = Pick<Product, 'sortName' | 'minPrice' | 'search'>;
type ListedProduct = Pick<Product, 'name'> & Partial<Pick<Product, 'author' | 'isbn'>>;
type ListedVariant = Partial<Pick<Variant, 'sku' | 'barcode' | 'price' | 'archived'>>;

/** Computes a product's sort and search columns. Every edit of the product or its variants must store them again. */
export function listingOf({ name, author, isbn }: ListedProduct, variants: ListedVariant[]): Listing {
  const offered = variants.filter((variant) => !variant.archived);
  const prices = offered.flatMap((variant) => variant.price ?? []);
  const codes = offered.flatMap((variant) => [variant.sku, variant.barcode]);
  return {
    sortName: truncate(fold(name), 200),
    minPrice: prices.length > 0 ? Math.min(...prices) : null,
    search: searchDocument([name, author, isbn, isbn && toIsbn10(isbn), ...codes]),
  };
}

/** Hyphens divide words, so an ISBN that is typed with them is also looked for whole. */
export function listingQuery(text: string): string {
  return toIsbn13(text) ? `${searchQuery(text)} | ${searchQuery(compactIsbn(text))}` : searchQuery(text);
}
