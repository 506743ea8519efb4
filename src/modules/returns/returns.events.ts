import { defineEvent } from '#core/messaging/events/event.js';

// The id in these is the return's.
export const ReturnRequested = defineEvent('return.requested');
export const ReturnApproved = defineEvent('return.approved');
export const ReturnRejected = defineEvent('return.rejected');
export const ReturnReceived = defineEvent('return.received');
