import { defineEvent } from '#core/messaging/events/event.js';

/** An invoice or a credit note was issued. The id is the document's. */
export const InvoiceIssued = defineEvent('invoice.issued');
