import { fold, truncate } from '#core/common/fold.js';
import { searchDocument, searchQuery } from '#core/common/search.js';
import { optionListsOf } from '../variants/options.js';
import type { Variant } from '../variants/variant.entity.js';
import { facetValue } from './facet-values.js';
import { compactIsbn, toIsbn10, toIsbn13 } from './isbn.js';
import type { Product } from './product.entity.js';

export type Listing = Pick<Product, 'sortName' | 'minPrice' | 'facetValues' | 'search'>;
type ListedProduct = Pick<Product, 'name'> & Partial<Pick<Product, 'author' | 'isbn' | 'attributes'>>;
type ListedVariant = Partial<Pick<Variant, 'sku' | 'barcode' | 'options' | 'price' | 'salePrice' | 'archived'>>;

export function sortNameOf(name: string): string {
  return truncate(fold(name), 200);
}

/** Computes a product's sort and search columns. Every edit of the product or its variants must store them again. */
export function listingOf({ name, author, isbn, attributes = {} }: ListedProduct, variants: ListedVariant[]): Listing {
  const offered = variants.filter((variant) => !variant.archived);
  const prices = offered.flatMap(({ price = null, salePrice }) =>
    price === null ? [] : Math.min(price, salePrice ?? price),
  );
  const codes = offered.flatMap((variant) => [variant.sku, variant.barcode]);
  return {
    sortName: sortNameOf(name),
    minPrice: prices.length > 0 ? Math.min(...prices) : null,
    facetValues: [
      ...optionListsOf(offered).flatMap((option) =>
        option.values.map((value) => facetValue('option', option.name, value)),
      ),
      ...Object.entries(attributes).flatMap(([attribute, values]) =>
        values.map((value) => facetValue('attribute', attribute, value)),
      ),
    ],
    search: searchDocument([name, author, isbn, isbn && toIsbn10(isbn), ...codes]),
  };
}

/** Hyphens divide words, so an ISBN that is typed with them is also looked for whole. */
export function listingQuery(text: string): string {
  return toIsbn13(text) ? `${searchQuery(text)} | ${searchQuery(compactIsbn(text))}` : searchQuery(text);
}
