import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { IsNull, type Repository } from 'typeorm';
import { Database, type Selection } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import { Refund } from '#modules/payments/refunds/refund.entity.js';
import { DueInvoice } from './due-invoice.entity.js';
import type { BuyerDetails } from './invoice-content.js';
import { Invoice, type InvoiceKind } from './invoice.entity.js';
import { InvoiceQuery } from './invoices.dto.js';

/** A job's `onlyIf`, so that a store without invoices queues nothing for them. */
export const HAS_INVOICES = sql`(EXISTS (SELECT FROM invoices) OR EXISTS (SELECT FROM due_invoices))`;

const PREFIXES: Record<InvoiceKind, string> = { invoice: 'INV', credit_note: 'CN' };

export type InvoiceFiles = { pdf: Buffer; xml: Buffer | null };

function insertDue(orderIds: string[]): Selection {
  return {
    queries: sql`due AS (
      INSERT INTO due_invoices (order_id, buyer)
      SELECT id, json_build_object('shippingAddress', shipping_address, 'billingAddress', billing_address, 'taxExemption', tax_exemption)
      FROM orders WHERE id = ANY (${orderIds}::uuid[]) ON CONFLICT DO NOTHING RETURNING 1
    )`,
    value: sql`(SELECT count(*) FROM due)`,
  };
}

@Injectable()
export class InvoicesRepository {
  constructor(
    @InjectRepository(Invoice) private readonly invoiceRepository: Repository<Invoice>,
    @InjectRepository(Refund) private readonly refundRepository: Repository<Refund>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Invoice | null> {
    return this.invoiceRepository.findOneBy({ id });
  }

  /** Oldest first. */
  allOf(orderId: string): Promise<Invoice[]> {
    return this.invoiceRepository.find({ where: { orderId }, order: { issuedAt: 'ASC' } });
  }

  ofCustomer(customerId: string): Promise<Invoice[]> {
    return this.invoiceRepository
      .createQueryBuilder('i')
      .where('i.order_id IN (SELECT id FROM orders WHERE customer_id = :customerId)', { customerId })
      .orderBy('i.issued_at')
      .getMany();
  }

  list(query: InvoiceQuery, orderId?: string): Promise<Page<Invoice>> {
    const invoices = this.invoiceRepository.createQueryBuilder('i');
    if (orderId !== undefined) invoices.andWhere({ orderId });
    if (query.kind !== undefined) invoices.andWhere({ kind: query.kind });
    return this.pager.page(invoices, query, { createdAt: 'i.issued_at' });
  }

  /** Takes the next number of its series. The lock lasts until the commit, so a rollback leaves no gap. */
  async insert(
    invoice: Omit<Invoice, 'id' | 'sequence' | 'number' | 'issuedAt' | keyof InvoiceFiles>,
  ): Promise<Invoice> {
    await this.database.lock('invoice numbers');
    const sequence = ((await this.invoiceRepository.maximum('sequence', { kind: invoice.kind })) ?? 0) + 1;
    const number = `${PREFIXES[invoice.kind]}-${String(sequence).padStart(6, '0')}`;
    return this.invoiceRepository.save(this.invoiceRepository.create({ ...invoice, sequence, number }));
  }

  async findFiles(id: string): Promise<InvoiceFiles | undefined> {
    const row = await this.invoiceRepository.findOne({ where: { id }, select: { id: true, pdf: true, xml: true } });
    return row?.pdf ? { pdf: row.pdf, xml: row.xml } : undefined;
  }

  /** Does nothing if it has its files already. */
  async storeFiles(id: string, files: InvoiceFiles): Promise<void> {
    await this.invoiceRepository.update({ id, pdf: IsNull() }, files);
  }

  markDueAtCommit(orderId: string): void {
    this.database.atCommit(insertDue, orderId);
  }

  async takeDue(orderId: string): Promise<BuyerDetails | undefined> {
    const taking = sql`DELETE FROM due_invoices WHERE order_id = ${orderId} RETURNING buyer`;
    return (await this.database.first<DueInvoice>(taking))?.buyer;
  }

  /** Oldest first. */
  refundsOf(orderId: string): Promise<Refund[]> {
    return this.refundRepository.find({ where: { orderId }, order: { createdAt: 'ASC' } });
  }

  async isDemoOrder(orderId: string): Promise<boolean> {
    return (await this.database.first(sql`SELECT FROM demo_records WHERE id = ${orderId}`)) !== undefined;
  }
}
