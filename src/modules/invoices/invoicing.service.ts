import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';

import { found } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type DomainEvent, OnPublish, type ResourceData, Subscribe } from '#core/messaging/events/event.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { OrderErasureService } from '#modules/orders/erasure/order-erasure.service.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import type { LockedOrder } from '#modules/orders/order-record.js';
import { hasOpenUnits } from '#modules/orders/order-state.js';
import { OrderCancelled, OrderExpired, OrderPaid, OrderUpdated } from '#modules/orders/orders.events.js';
import { RefundFailed, RefundSucceeded } from '#modules/payments/payments.events.js';
import { worthOf } from '#modules/payments/refunds/refund-plan.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { type Buyer, type BuyerDetails, buyerOf, detailsOf, isSameAddress } from './invoice-content.js';
import { saleLines } from './invoice-lines.js';
import { toInvoiceDto } from './invoice-view.js';
import { InvoiceWriterService } from './invoice-writer.service.js';
import { Invoice } from './invoice.entity.js';
import { InvoiceDto, NewInvoiceDto } from './invoices.dto.js';
import { AlreadyInvoiced, InvoicesOff, NotInvoiceable, NotReissuable } from './invoices.errors.js';
import { HAS_INVOICES, InvoicesRepository } from './invoices.repository.js';

const InvoiceOrder = defineJob<{ id: string }>('invoices.order-paid');

type Correction = ResourceData & { details: { fields: string[] } };

/** The order's invoice that no credit note has cancelled. `documents` are all of the order's, oldest first. */
export function currentInvoice<Document extends Pick<Invoice, 'reason'>>(documents: Document[]): Document | undefined {
  const last = documents.findLast(({ reason }) => reason === 'sale' || reason === 'cancellation');
  return last?.reason === 'sale' ? last : undefined;
}

/**
 * Decides which documents an order gets. Each job compares the order as it now stands with the documents that it has,
 * so jobs may run late, twice and in any order.
 */
@Injectable()
export class InvoicingService {
  constructor(
    private readonly invoicesRepository: InvoicesRepository,
    private readonly invoiceWriterService: InvoiceWriterService,
    private readonly orderChangesService: OrderChangesService,
    private readonly orderErasureService: OrderErasureService,
    private readonly refundsService: RefundsService,
    private readonly jobs: Jobs,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** For an order that is not paid yet, or that was paid while invoices were off. */
  issue(orderId: string, request: NewInvoiceDto): Promise<InvoiceDto> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(orderId);
      if (!this.settings.store.invoices) throw new InvoicesOff();
      if (isCalledOff(order)) throw new NotInvoiceable(`The order is ${order.status}, and was not paid.`);
      if (await this.invoicesRepository.isDemoOrder(orderId)) throw new NotInvoiceable("The order is the demo's.");
      if (order.importedNumber !== null)
        throw new NotInvoiceable('The order was imported, and belongs in the books of the old shop.');
      const documents = await this.invoicesRepository.allOf(orderId);
      if (currentInvoice(documents)) throw new AlreadyInvoiced();

      const due = await this.invoicesRepository.takeDue(orderId);
      const details = (await this.buyerDetailsOf(order)) ?? due;
      if (!details) throw new NotInvoiceable("The order's account was closed, and its buyer erased.");
      const invoice = await this.invoiceWriterService.invoice(
        order,
        buyerOf(details, documents.at(-1)?.content.buyer, request),
      );
      await this.creditRefunds(order);
      return toInvoiceDto(invoice);
    });
  }

  /** Cancels an invoice with a credit note, and gives the new one. */
  reissue(id: string, request: NewInvoiceDto): Promise<InvoiceDto> {
    return this.unitOfWork.run(async () => {
      const invoice = found(await this.invoicesRepository.find(id), 'invoice');
      const order = await this.orderChangesService.lock(invoice.orderId);
      if (isCalledOff(order) || currentInvoice(await this.invoicesRepository.allOf(order.id))?.id !== id)
        throw new NotReissuable();
      if (order.status === 'cancelled')
        throw new NotReissuable('The order is cancelled, and its refund credits the invoice.');
      const { buyer } = invoice.content;
      const details = (await this.buyerDetailsOf(order)) ?? detailsOf(buyer);
      return toInvoiceDto(await this.replace(order, invoice, buyerOf(details, buyer, request)));
    });
  }

  @OnPublish('invoices.mark-due', OrderPaid)
  onPaid({ data: { id } }: DomainEvent): void {
    if (!this.settings.store.invoices) return;
    this.invoicesRepository.markDueAtCommit(id);
    this.jobs.add(InvoiceOrder, { id });
  }

  @Handle(InvoiceOrder)
  invoicePaid({ id }: { id: string }): Promise<void> {
    return this.catchUp(id);
  }

  @Subscribe({ name: 'invoices.order-called-off', onlyIf: HAS_INVOICES }, OrderCancelled, OrderExpired)
  onCalledOff({ data }: DomainEvent): Promise<void> {
    return this.catchUp(data.id);
  }

  @Subscribe({ name: 'invoices.order-corrected', onlyIf: HAS_INVOICES }, OrderUpdated)
  onCorrected({ data }: DomainEvent<Correction>): Promise<void> {
    return this.catchUp(data.id, data.details.fields);
  }

  @Subscribe({ name: 'invoices.refund', onlyIf: HAS_INVOICES }, RefundSucceeded, RefundFailed)
  async onRefund({ data }: DomainEvent): Promise<void> {
    await this.catchUp((await this.refundsService.get(data.id)).orderId);
  }

  private catchUp(orderId: string, correctedFields: string[] = []): Promise<void> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(orderId);
      const due = await this.invoicesRepository.takeDue(orderId);
      const documents = await this.invoicesRepository.allOf(orderId);
      const invoice = currentInvoice(documents);
      if (invoice) await this.mend(order, invoice, correctedFields);
      else if (due) {
        const details = (await this.buyerDetailsOf(order)) ?? due;
        await this.invoiceWriterService.invoice(order, buyerOf(details, documents.at(-1)?.content.buyer));
      }
      await this.creditRefunds(order);
    });
  }

  /** Cancels or replaces an invoice that no longer fits its order. */
  private async mend(order: LockedOrder, invoice: Invoice, correctedFields: string[]): Promise<void> {
    if (isCalledOff(order)) {
      await this.invoiceWriterService.cancel(order, invoice);
      return;
    }
    const { buyer, lines, paid } = invoice.content;
    const details = (await this.buyerDetailsOf(order)) ?? detailsOf(buyer);
    // A correction of the order's billing address wins over one that staff named for an invoice.
    const isNamedByStaff = buyer.isNamedByStaff && !correctedFields.includes('billingAddress');
    const now = buyerOf(details, { ...buyer, isNamedByStaff });
    const isOutdated =
      !isSameAddress(now.billedTo, buyer.billedTo) ||
      // These two decide why no tax is due.
      now.shipsTo.country !== buyer.shipsTo.country ||
      now.taxExemption?.kind !== buyer.taxExemption?.kind ||
      (paid === null && !isDeepStrictEqual(saleLines(order), lines));
    if (isOutdated) await this.replace(order, invoice, now);
  }

  private async replace(order: LockedOrder, invoice: Invoice, buyer: Buyer): Promise<Invoice> {
    await this.invoiceWriterService.cancel(order, invoice);
    return this.invoiceWriterService.invoice(order, buyer, invoice);
  }

  /** Money that the order never accepted belongs to none of its lines, so its refund is worth nothing here. */
  private async creditRefunds(order: LockedOrder): Promise<void> {
    const documents = await this.invoicesRepository.allOf(order.id);
    const invoice = currentInvoice(documents);
    if (!invoice) return;
    for (const refund of await this.invoicesRepository.refundsOf(order.id)) {
      const [creditNote, reversal] = documents.filter(({ refundId }) => refundId === refund.id);
      if (refund.status === 'succeeded' && !creditNote && worthOf(refund) > 0)
        await this.invoiceWriterService.credit(order, invoice, refund);
      if (refund.status === 'failed' && creditNote && !reversal)
        await this.invoiceWriterService.reverseCredit(order, invoice, creditNote);
    }
  }

  /** Nothing for a closed account's order, which is erased once it has nothing left to ship. */
  private async buyerDetailsOf(order: LockedOrder): Promise<BuyerDetails | undefined> {
    return !hasOpenUnits(order) && (await this.orderErasureService.closedAccountOf(order)) ? undefined : order;
  }
}

/** A paid order that is cancelled is credited through its refund. */
function isCalledOff({ paidTotal, closedAs }: LockedOrder): boolean {
  return paidTotal === null && closedAs !== null;
}
