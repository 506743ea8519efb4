import { defineEvent, type ResourceData, type SluggedResourceData } from '#core/messaging/events/event.js';

/** A product was created, other than by an import. */
export const ProductCreated = defineEvent<SluggedResourceData>('product.created');
/** A product was edited. Also published, without changes, when its variants or images change. */
export const ProductUpdated = defineEvent<SluggedResourceData>('product.updated');
/** A product was deleted, with its variants. */
export const ProductDeleted = defineEvent<SluggedResourceData>('product.deleted');
/** A variant was added to an existing product. */
export const VariantCreated = defineEvent('variant.created');
/** A variant was edited. */
export const VariantUpdated = defineEvent('variant.updated');
/** A variant was deleted, other than with its product. */
export const VariantDeleted = defineEvent('variant.deleted');
/** By an adjustment, a count, or the restocking of a refund or a return; not by a sale. The id is the variant's. */
export const StockAdjusted = defineEvent('stock.adjusted');
/** A variant's stock has just fallen to the store's `lowStockThreshold` or below. */
export const StockLow = defineEvent<ResourceData & { stock: number }>('stock.low');
/** A category was created, other than by an import. */
export const CategoryCreated = defineEvent<SluggedResourceData>('category.created');
/** A category was edited. */
export const CategoryUpdated = defineEvent<SluggedResourceData>('category.updated');
/** A category was deleted. */
export const CategoryDeleted = defineEvent<SluggedResourceData>('category.deleted');
/** A count found fewer units than orders have reserved. The id is the variant's. */
export const StockShort = defineEvent('stock.short');
/** A bulk update changed products. It stands for all of them: none has an event of its own. */
export const ProductsUpdated = defineEvent<ResourceData & { details: Record<string, unknown> }>('products.updated');
/** A group of synonyms was added. */
export const SynonymCreated = defineEvent('synonym.created');
/** A group of synonyms was edited. */
export const SynonymUpdated = defineEvent('synonym.updated');
/** A group of synonyms was deleted. */
export const SynonymDeleted = defineEvent('synonym.deleted');
/** A price list was created. */
export const PriceListCreated = defineEvent<ResourceData & { details: { prices: number } }>('price_list.created');
/** A price list was edited. */
export const PriceListUpdated = defineEvent('price_list.updated');
/** A price list was deleted. */
export const PriceListDeleted = defineEvent('price_list.deleted');
/** Public prices changed, because the price list `id` started, ended, or was saved or deleted. */
export const PricesChanged = defineEvent('prices.changed');
