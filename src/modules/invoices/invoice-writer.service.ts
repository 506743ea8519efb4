import { Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { formatMoney } from '#core/common/money.js';
import { Settings } from '#core/config/settings.js';
import { valuesOf } from '#core/messaging/events/event.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import type { LockedOrder } from '#modules/orders/order-record.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { worthOf } from '#modules/payments/refunds/refund-plan.js';
import { Refund } from '#modules/payments/refunds/refund.entity.js';
import { type Buyer, type InvoiceContent, orderFactsOf, sellerOf } from './invoice-content.js';
import { refundLines, saleLines, sumsOf } from './invoice-lines.js';
import { Invoice, type InvoiceKind, type InvoiceReason } from './invoice.entity.js';
import { InvoicesOff } from './invoices.errors.js';
import { InvoiceIssued } from './invoices.events.js';
import { InvoicesRepository } from './invoices.repository.js';

type Draft = Pick<InvoiceContent, 'buyer' | 'lines' | 'paid'> &
  Partial<Pick<InvoiceContent, 'terms'>> & { preceding?: Invoice; refundId?: string | null };

const KINDS: Record<InvoiceReason, InvoiceKind> = {
  sale: 'invoice',
  refund: 'credit_note',
  cancellation: 'credit_note',
  refund_failed: 'invoice',
};

/** Writes one document for each call. Whether it is due is for the caller to decide. */
@Injectable()
export class InvoiceWriterService {
  constructor(
    private readonly invoicesRepository: InvoicesRepository,
    private readonly orderChangesService: OrderChangesService,
    private readonly paymentsService: PaymentsService,
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
  ) {}

  invoice(order: LockedOrder, buyer: Buyer, replaced?: Invoice): Promise<Invoice> {
    const { paidTotal: paid, expiresAt: dueAt } = order;
    const terms = dueAt ? { dueAt, instructions: this.paymentsService.instructionsFor(order) ?? null } : null;
    return this.write(order, 'sale', { buyer, lines: saleLines(order), paid, terms, preceding: replaced });
  }

  cancel(order: LockedOrder, invoice: Invoice): Promise<Invoice> {
    const { buyer, lines, paid } = invoice.content;
    return this.write(order, 'cancellation', { buyer, lines, paid, preceding: invoice });
  }

  credit(order: LockedOrder, invoice: Invoice, refund: Refund): Promise<Invoice> {
    // One that began at the provider may be for more than was left of the order.
    const paid = refund.beganAtProvider ? worthOf(refund) : refund.amount;
    const draft = { buyer: invoice.content.buyer, lines: refundLines(order, refund), paid };
    return this.write(order, 'refund', { ...draft, preceding: invoice, refundId: refund.id });
  }

  reverseCredit(order: LockedOrder, invoice: Invoice, creditNote: Invoice): Promise<Invoice> {
    const { lines, paid } = creditNote.content;
    const draft = { buyer: invoice.content.buyer, lines, paid };
    return this.write(order, 'refund_failed', { ...draft, preceding: creditNote, refundId: creditNote.refundId });
  }

  private async write(order: LockedOrder, reason: InvoiceReason, draft: Draft): Promise<Invoice> {
    const { preceding, refundId = null, terms = null, ...parts } = draft;
    const { store } = this.settings;
    // An invoice is still credited after invoices were turned off, and the store's details cleared.
    const seller = sellerOf(store) ?? preceding?.content.seller;
    if (!seller) throw new InvoicesOff("An invoice needs the store's address and VAT id.");

    const { net, tax } = sumsOf(parts.lines);
    const invoice = await this.invoicesRepository.insert({
      ...{ orderId: order.id, refundId, kind: KINDS[reason], reason },
      ...{ currency: order.currency, total: net + tax, taxTotal: tax },
      content: {
        ...{ ...parts, terms, seller, order: orderFactsOf(order), language: store.language, timeZone: store.timeZone },
        preceding: preceding
          ? { id: preceding.id, number: preceding.number, issuedAt: preceding.issuedAt.toISOString() }
          : null,
      },
    });

    const { id, kind, number, total, currency } = invoice;
    const data = { id, changes: valuesOf(invoice, ['orderId', 'number', 'reason', 'total']) };
    const text = `${kind === 'invoice' ? 'Invoice' : 'Credit note'} ${number} for ${formatMoney(total, currency)} was issued.`;
    const userId = this.requestContext.origin.actorId;
    await this.orderChangesService.record(order, InvoiceIssued, data, { text, userId });
    return invoice;
  }
}
