import { defineEvent } from '#core/messaging/events/event.js';

/** Someone asked to send units back. The id is the return's. */
export const ReturnRequested = defineEvent('return.requested');
/** Staff approved a return. */
export const ReturnApproved = defineEvent('return.approved');
/** Staff rejected a return. */
export const ReturnRejected = defineEvent('return.rejected');
/** A return's units have arrived. */
export const ReturnReceived = defineEvent('return.received');
