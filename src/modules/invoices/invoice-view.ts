import { minorDigits } from '#core/common/money.js';
import { Invoice } from './invoice.entity.js';
import { InvoiceDto } from './invoices.dto.js';

/** EN 16931 has no third decimal. */
export function hasXml({ currency }: Pick<Invoice, 'currency'>): boolean {
  return minorDigits(currency) <= 2;
}

export function toInvoiceDto(invoice: Invoice): InvoiceDto {
  const { id, kind, reason, number, orderId, refundId, total, taxTotal, currency, issuedAt, content } = invoice;
  return {
    ...{ id, kind, reason, number, orderId, orderNumber: content.order.number, refundId },
    ...{ precedingId: content.preceding?.id ?? null, total, taxTotal, currency, hasXml: hasXml(invoice), issuedAt },
  };
}
