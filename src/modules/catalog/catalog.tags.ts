import { TAGS } from '#core/cache/tags.js';

/** The cache tags of a response with these variants. A sale invalidates only the responses that show what was sold. */
export function tagsOfVariants(variants: { id: string }[]): string[] {
  return [TAGS.catalog, ...variants.map(({ id }) => TAGS.stockOf(id))];
}

/** Counting a search that found nothing invalidates its response, so that the next one is counted too. */
export const SEARCH_MISS_TAG = 'search miss';

/** Any sale invalidates a list that is filtered by stock, or that has too many variants to check a tag for each. */
export function tagsOfList(
  { items }: { items: { variants: { id: string }[] }[] },
  { inStock, q }: { inStock?: string; q?: string },
): string[] {
  if (items.length === 0 && q !== undefined) return [TAGS.catalog, TAGS.stock, SEARCH_MISS_TAG];
  const variants = items.flatMap((product) => product.variants);
  return inStock === undefined && variants.length <= 500 ? tagsOfVariants(variants) : [TAGS.catalog, TAGS.stock];
}
