// The id in these is the refund's.
import { defineEvent } from '#core/messaging/events/event.js';

export const RefundCreated = defineEvent('refund.created');
export const RefundSucceeded = defineEvent('refund.succeeded');
/** It may follow `refund.succeeded`, when a bank sends the money back. */
export const RefundFailed = defineEvent('refund.failed');
