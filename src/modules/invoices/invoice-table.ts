// The list of documents that an accountant gets with their PDFs.
import { zonedTime } from '#core/common/time.js';
import { amount, type OutCell } from '#core/files/tables/write-table.js';
import { toInvoiceDto } from './invoice-view.js';
import type { Invoice } from './invoice.entity.js';
import type { InvoiceDto } from './invoices.dto.js';

type Listed = InvoiceDto & { refersTo: string; buyer: string; buyerVatId: string; shipsTo: string };

const COLUMNS = 'number kind reason refersTo issuedAt orderNumber buyer buyerVatId shipsTo net tax total currency';

/** Without the document's lines, so that a long period fits in memory. */
export function toListed(invoice: Invoice): Listed {
  const { preceding, buyer } = invoice.content;
  return {
    ...toInvoiceDto(invoice),
    refersTo: preceding?.number ?? '',
    buyer: buyer.billedTo.company ?? buyer.billedTo.name,
    buyerVatId: buyer.taxExemption?.vatId ?? '',
    shipsTo: buyer.shipsTo.country,
  };
}

export function invoiceTable(invoices: Listed[], timeZone: string): OutCell[][] {
  const rows = invoices.map((invoice) => {
    const { number, kind, reason, refersTo, orderNumber, buyer, buyerVatId, shipsTo, total, taxTotal, currency } =
      invoice;
    const sign = kind === 'invoice' ? 1 : -1;
    const amounts = [total - taxTotal, taxTotal, total].map((value) => amount(sign * value, currency));
    const issuedAt = zonedTime(invoice.issuedAt, timeZone);
    return [number, kind, reason, refersTo, issuedAt, orderNumber, buyer, buyerVatId, shipsTo, ...amounts, currency];
  });
  return [COLUMNS.split(' '), ...rows];
}
