import { defineError } from '#core/common/domain-error.js';

export const CodeTaken = defineError(409, 'code_taken', 'Another discount has this code.');
export const TaxRateTaken = defineError(409, 'tax_rate_taken', 'This place and class have a rate already.');
export const DiscountNotApplicable = defineError(
  409,
  'discount_not_applicable',
  'The code is outside its dates, or does not fit this cart.',
);
export const DiscountUsedUp = defineError(409, 'discount_used_up', 'The code has been used as often as it may be.');
export const ShippingUnavailable = defineError(
  409,
  'shipping_unavailable',
  'No such shipping is on offer for this address.',
);

export const PricingUnavailable = defineError(
  503,
  'pricing_unavailable',
  "A plugin's source of shipping or tax rates does not answer. Try again.",
);

export const PRICING_ERRORS = [DiscountNotApplicable, DiscountUsedUp, ShippingUnavailable, PricingUnavailable];
