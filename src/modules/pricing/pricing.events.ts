import { defineEvent } from '#core/messaging/events/event.js';

/** A discount code was created. */
export const DiscountCreated = defineEvent('discount.created');
/** A discount code was edited. */
export const DiscountUpdated = defineEvent('discount.updated');
/** A discount code was deleted. */
export const DiscountDeleted = defineEvent('discount.deleted');
/** A tax rate was created. */
export const TaxRateCreated = defineEvent('tax_rate.created');
/** A tax rate was edited. */
export const TaxRateUpdated = defineEvent('tax_rate.updated');
/** A tax rate was deleted. */
export const TaxRateDeleted = defineEvent('tax_rate.deleted');
/** A shipping method was created. */
export const ShippingMethodCreated = defineEvent('shipping_method.created');
/** A shipping method was edited. */
export const ShippingMethodUpdated = defineEvent('shipping_method.updated');
/** A shipping method was deleted. */
export const ShippingMethodDeleted = defineEvent('shipping_method.deleted');
/** A promotion was created. */
export const PromotionCreated = defineEvent('promotion.created');
/** A promotion was edited. */
export const PromotionUpdated = defineEvent('promotion.updated');
/** A promotion was deleted. */
export const PromotionDeleted = defineEvent('promotion.deleted');
/** Staff gave a customer a tax exemption, changed it or took it away. `id` is the user's. */
export const TaxExemptionChanged = defineEvent('tax_exemption.changed');
