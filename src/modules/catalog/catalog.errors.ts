import { defineError } from '#core/common/domain-error.js';

export const SkuTaken = defineError(409, 'sku_taken', 'Another variant has this SKU.');
export const CategoryInUse = defineError(
  409,
  'category_in_use',
  'The category has products or subcategories. Move them first.',
);
export const AlreadyOrdered = defineError(409, 'already_ordered', 'What has been ordered can only be archived.');
export const StillReferenced = defineError(
  409,
  'still_referenced',
  "A plugin's records refer to it. Archive it instead.",
);
export const LastVariant = defineError(409, 'last_variant', 'A product needs a variant. Delete the product instead.');
export const TooManyVariants = defineError(409, 'too_many_variants', 'The product has all the variants it can hold.');
/** An adjustment or an order would take the stock below 0. */
export const InsufficientStock = defineError(409, 'insufficient_stock', 'There is not enough in stock.');
/** The variant's stock is not counted, so it cannot be adjusted. */
export const StockNotTracked = defineError(409, 'stock_not_tracked', "Set the variant's trackStock to true first.");
export const IsbnTaken = defineError(409, 'isbn_taken', 'Another product has this ISBN.');
export const TooManyImages = defineError(409, 'too_many_images', 'The product has all the images it can hold.');

/** Why a product or a variant cannot be deleted, from the table whose foreign key refused it. */
export function referencedBy(table: string): Error {
  if (table === 'order_lines') return new AlreadyOrdered();
  return new StillReferenced(`Records in ${table} refer to it. Delete those first, or archive it.`);
}
