import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { Order } from '#modules/orders/order.entity.js';
import { Refund } from '#modules/payments/refunds/refund.entity.js';
import type { InvoiceContent } from './invoice-content.js';

export const INVOICE_KINDS = ['invoice', 'credit_note'] as const;
export type InvoiceKind = (typeof INVOICE_KINDS)[number];

export const INVOICE_REASONS = ['sale', 'refund', 'cancellation', 'refund_failed'] as const;
export type InvoiceReason = (typeof INVOICE_REASONS)[number];

/** An invoice or a credit note. A trigger refuses every change, but for storing its files once. */
@Entity('invoices')
@Index('invoices_sequence_key', ['kind', 'sequence'], { unique: true })
@Index('invoices_refund_key', ['refundId', 'reason'], { unique: true, where: 'refund_id IS NOT NULL' })
@Index(['issuedAt', 'id'])
export class Invoice {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index()
  @Column('uuid')
  @ForeignKey(() => Order, { onDelete: 'RESTRICT' })
  orderId!: string;

  @Column('uuid', { nullable: true })
  @ForeignKey(() => Refund, { onDelete: 'RESTRICT' })
  refundId!: string | null;

  @Column('text')
  kind!: InvoiceKind;

  @Column('text')
  reason!: InvoiceReason;

  /** Counts from 1 within its kind. */
  @Column('integer')
  sequence!: number;

  @Column('text')
  number!: string;

  @Column('text')
  currency!: string;

  @Column('bigint')
  total!: number;

  @Column('bigint')
  taxTotal!: number;

  @Column('json')
  content!: InvoiceContent;

  /** Null until it is first needed, so that no one waits for a number while a PDF is drawn. */
  @Column('bytea', { nullable: true, select: false })
  pdf!: Buffer | null;

  /** Stays null in a currency that EN 16931 cannot express. */
  @Column('bytea', { nullable: true, select: false })
  xml!: Buffer | null;

  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  issuedAt!: Date;
}
