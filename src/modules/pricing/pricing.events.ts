import { defineEvent } from '#core/messaging/events/event.js';

export const DiscountCreated = defineEvent('discount.created');
export const DiscountUpdated = defineEvent('discount.updated');
export const DiscountDeleted = defineEvent('discount.deleted');
export const TaxRateCreated = defineEvent('tax_rate.created');
export const TaxRateUpdated = defineEvent('tax_rate.updated');
export const TaxRateDeleted = defineEvent('tax_rate.deleted');
export const ShippingMethodCreated = defineEvent('shipping_method.created');
export const ShippingMethodUpdated = defineEvent('shipping_method.updated');
export const ShippingMethodDeleted = defineEvent('shipping_method.deleted');
