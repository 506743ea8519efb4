import { defineError } from '#core/common/domain-error.js';

export const PaymentProviderUnavailable = defineError(
  503,
  'payment_provider_unavailable',
  'The payment provider does not answer. Try again.',
);
export const PaymentRefused = defineError(
  409,
  'payment_refused',
  'The provider does not take this payment, as when the total is below its minimum.',
);
export const InvalidSignature = defineError(400, 'invalid_signature', 'The signature is missing, wrong or too old.');
export const RefundTooLarge = defineError(409, 'refund_too_large', 'That is more than is left to refund.');
export const RefundRefused = defineError(
  409,
  'refund_refused',
  'The provider refused the refund. Nothing was paid back.',
);
