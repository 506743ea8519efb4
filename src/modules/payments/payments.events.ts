import { defineEvent } from '#core/messaging/events/event.js';

/** A customer began to pay. The id is the payment's. */
export const PaymentStarted = defineEvent('payment.started');
/** Money arrived. It may have come too late to pay its order; `order.paid` says that it did not. */
export const PaymentSucceeded = defineEvent('payment.succeeded');
/** A try at paying failed. The order can still be paid. */
export const PaymentFailed = defineEvent('payment.failed');

/** A refund was made, and its units have left the order. The id is the refund's. */
export const RefundCreated = defineEvent('refund.created');
/** A refund's money has gone back. */
export const RefundSucceeded = defineEvent('refund.succeeded');
/** A refund failed or was withdrawn. It may follow `refund.succeeded`, when a bank sends the money back. */
export const RefundFailed = defineEvent('refund.failed');
/** A refund waits for the customer, such as for their bank details. It may follow `refund.succeeded`. */
export const RefundActionRequired = defineEvent('refund.action_required');
/** Staff have sent the money of a manual refund. */
export const RefundSent = defineEvent('refund.sent');

/** A customer has asked their bank for a payment back. The id is the dispute's. */
export const DisputeOpened = defineEvent('dispute.opened');
/** A dispute was won or lost. */
export const DisputeClosed = defineEvent('dispute.closed');
