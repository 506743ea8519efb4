import { defineError } from '#core/common/domain-error.js';

export const PaymentProviderUnavailable = defineError(
  503,
  'payment_provider_unavailable',
  'The payment provider does not answer. Try again.',
);
/** The `refusal` of a payment that the provider does not take. Its message is shown to the customer. */
export const PaymentRefused = defineError(
  409,
  'payment_refused',
  'The provider does not take this payment, as when the total is below its minimum.',
);
/** What a provider's `readWebhook` throws for a call that it cannot trust. */
export const InvalidSignature = defineError(400, 'invalid_signature', 'The signature is missing, wrong or too old.');
/** A refund asks for more units or money than the order has left. */
export const RefundTooLarge = defineError(409, 'refund_too_large', 'That is more than is left to refund.');
export const RefundRefused = defineError(
  409,
  'refund_refused',
  'The provider refused the refund. Nothing was paid back.',
);

export const RefundAlreadySent = defineError(
  409,
  'refund_already_sent',
  'The refund has been sent, or is being sent now.',
);
export const PaymentUnderWay = defineError(
  409,
  'payment_under_way',
  'A payment of this order is on its way, and cannot be stopped.',
);

export const RefundAmountChanged = defineError(
  409,
  'refund_amount_changed',
  'The amount is not the expectedAmount. Get a new quote.',
);
