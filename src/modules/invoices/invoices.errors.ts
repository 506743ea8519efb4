import { defineError } from '#core/common/domain-error.js';

export const InvoicesOff = defineError(409, 'invoices_off', "Turn on `invoices` in the store's settings first.");
export const AlreadyInvoiced = defineError(409, 'already_invoiced', 'The order has an invoice. Reissue that one.');
export const NotInvoiceable = defineError(409, 'not_invoiceable', 'This order cannot be invoiced.');
export const NotReissuable = defineError(409, 'not_reissuable', "Only an order's current invoice can be reissued.");
