import { type About, defineEvent } from '#core/messaging/events/event.js';

/** A product was created, other than by an import. */
export const ProductCreated = defineEvent('product.created');
/** A product was edited. Also published, without changes, when one of its variants is added, edited or deleted. */
export const ProductUpdated = defineEvent('product.updated');
/** A product was deleted, with its variants. */
export const ProductDeleted = defineEvent('product.deleted');
/** A variant was added to an existing product. */
export const VariantCreated = defineEvent('variant.created');
/** A variant was edited. */
export const VariantUpdated = defineEvent('variant.updated');
/** A variant was deleted, other than with its product. */
export const VariantDeleted = defineEvent('variant.deleted');
/** By a person's count or a refund's restocking, not by an order. The id is the variant's. */
export const StockAdjusted = defineEvent('stock.adjusted');
/** A variant's stock has just fallen to LOW_STOCK_THRESHOLD or below. */
export const StockLow = defineEvent<About & { stock: number }>('stock.low');
