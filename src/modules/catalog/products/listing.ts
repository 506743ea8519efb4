import { fold, truncate } from '../../../core/text/fold.js';
import { searchDocument } from '../../../core/text/search.js';
import type { Variant } from '../variants/variant.entity.js';
import type { Product } from './product.entity.js';

export type Listing = Pick<Product, 'sortName' | 'minPrice' | 'search'>;
type ListedVariant = Partial<Pick<Variant, 'sku' | 'barcode' | 'price' | 'archived'>>;

/** What a product is sorted and found by. Whatever changes its name or its variants stores this again. */
export function listingOf({ name }: Pick<Product, 'name'>, variants: ListedVariant[]): Listing {
  const offered = variants.filter((variant) => !variant.archived);
  const prices = offered.flatMap((variant) => variant.price ?? []);
  return {
    sortName: truncate(fold(name), 200),
    minPrice: prices.length > 0 ? Math.min(...prices) : null,
    search: searchDocument([name, ...offered.flatMap((variant) => [variant.sku, variant.barcode])]),
  };
}
