import { type About, defineEvent } from '#core/messaging/events/event.js';

export const ProductCreated = defineEvent('product.created');
/** Also published, without changes, when one of its variants is added, edited or deleted. */
export const ProductUpdated = defineEvent('product.updated');
export const ProductDeleted = defineEvent('product.deleted');
export const VariantCreated = defineEvent('variant.created');
export const VariantUpdated = defineEvent('variant.updated');
export const VariantDeleted = defineEvent('variant.deleted');
/** By a person's count or a refund's restocking, not by an order. The id is the variant's. */
export const StockAdjusted = defineEvent('stock.adjusted');
/** A variant's stock has just fallen to LOW_STOCK_THRESHOLD or below. */
export const StockLow = defineEvent<About & { stock: number }>('stock.low');
