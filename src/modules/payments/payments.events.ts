// The id in these is the refund's.
import { defineEvent } from '#core/messaging/events/event.js';

/** A refund was made. Its money may not have been sent yet. */
export const RefundCreated = defineEvent('refund.created');
/** A refund's money was sent. */
export const RefundSucceeded = defineEvent('refund.succeeded');
/** It may follow `refund.succeeded`, when a bank sends the money back. */
export const RefundFailed = defineEvent('refund.failed');
