import { defineEvent } from '#core/messaging/events/event.js';

// The id in each event is that of its payment, refund or dispute.
export const PaymentStarted = defineEvent('payment.started');
/** It may have come too late to pay its order. `order.paid` says that it did not. */
export const PaymentSucceeded = defineEvent('payment.succeeded');
export const PaymentFailed = defineEvent('payment.failed');

export const RefundCreated = defineEvent('refund.created');
/** A refund's money was sent. */
export const RefundSucceeded = defineEvent('refund.succeeded');
/** It may follow `refund.succeeded`, when a bank sends the money back. A withdrawn refund has failed too. */
export const RefundFailed = defineEvent('refund.failed');
/** It waits for the customer, such as for their bank details. It may follow `refund.succeeded`. */
export const RefundActionRequired = defineEvent('refund.action_required');
/** Staff have sent the money of a manual refund. */
export const RefundSent = defineEvent('refund.sent');

export const DisputeOpened = defineEvent('dispute.opened');
export const DisputeClosed = defineEvent('dispute.closed');
