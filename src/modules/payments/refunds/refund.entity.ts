import { Check, Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { Order } from '#modules/orders/order.entity.js';
import { Payment, type ProviderName } from '../payment.entity.js';

/** A refund only moves to the right in this list. A bank can send one back after it has succeeded. */
export const REFUND_STATUSES = ['pending', 'succeeded', 'failed'] as const;
export type RefundStatus = (typeof REFUND_STATUSES)[number];

export const REFUND_REASONS = ['requested', 'order_cancelled', 'payment_not_accepted'] as const;
export type RefundReason = (typeof REFUND_REASONS)[number];

/** Money on its way back. It changes only under its order's lock, and holds its amount unless it has failed. */
@Entity('refunds')
@Check('refunds_amount_check', 'amount >= 0')
@Index(['createdAt', 'id'])
export class Refund {
  /** Also the idempotency key at the provider. */
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index()
  @Column('uuid')
  @ForeignKey(() => Order, { onDelete: 'RESTRICT' })
  orderId!: string;

  @Column('uuid')
  @ForeignKey(() => Payment, { onDelete: 'RESTRICT' })
  paymentId!: string;

  @Column('text')
  provider!: ProviderName;

  @Column('text')
  status!: RefundStatus;

  @Column('text')
  reason!: RefundReason;

  @Column('bigint')
  amount!: number;

  @Column('text')
  currency!: string;

  @Column('json')
  items!: { variantId: string; quantity: number; total: number; taxTotal: number }[];

  @Column('bigint')
  shippingTotal!: number;

  @Column('boolean')
  restock!: boolean;

  @Column('text', { nullable: true })
  note!: string | null;

  @Column('text', { nullable: true })
  reference!: string | null;

  @Column('text', { nullable: true })
  failure!: string | null;

  @Column('timestamptz', { nullable: true })
  failedAt!: Date | null;

  @Column('uuid', { nullable: true })
  userId!: string | null;

  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  createdAt!: Date;
}
