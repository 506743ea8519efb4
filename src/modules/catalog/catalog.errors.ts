import { defineError } from '#core/common/domain-error.js';

export const SkuTaken = defineError(409, 'sku_taken', 'Another variant has this SKU.');
export const CategoryInUse = defineError(409, 'category_in_use', 'The category has products. Move them first.');
export const AlreadyOrdered = defineError(409, 'already_ordered', 'What has been ordered can only be archived.');
export const LastVariant = defineError(409, 'last_variant', 'A product needs a variant. Delete the product instead.');
export const TooManyVariants = defineError(409, 'too_many_variants', 'The product has all the variants it can hold.');
export const InsufficientStock = defineError(409, 'insufficient_stock', 'There is not enough in stock.');
export const StockNotTracked = defineError(409, 'stock_not_tracked', "Set the variant's trackStock to true first.");
export const IsbnTaken = defineError(409, 'isbn_taken', 'Another product has this ISBN.');
export const TooManyImages = defineError(409, 'too_many_images', 'The product has all the images it can hold.');
