import { TAGS } from '#core/cache/tags.js';

/** A sale outdates only the answers that show one of its variants. */
export function tagsOfVariants(variants: { id: string }[]): string[] {
  return [TAGS.catalog, ...variants.map(({ id }) => TAGS.stockOf(id))];
}

/** Any sale can change which products a list by stock holds. A very long list is cheaper to drop than to check. */
export function tagsOfList(
  { items }: { items: { variants: { id: string }[] }[] },
  { inStock }: { inStock?: string },
): string[] {
  const variants = items.flatMap((product) => product.variants);
  return inStock === undefined && variants.length <= 500 ? tagsOfVariants(variants) : [TAGS.catalog, TAGS.stock];
}
