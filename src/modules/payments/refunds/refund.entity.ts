import { Check, Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { Order } from '#modules/orders/order.entity.js';
import { Payment } from '../payment.entity.js';

/** A refund moves to the right in this list. Only one that needs the customer's action goes back to `pending`. */
export const REFUND_STATUSES = ['pending', 'succeeded', 'failed'] as const;
export type RefundStatus = (typeof REFUND_STATUSES)[number];

export const REFUND_REASONS = ['requested', 'order_cancelled', 'payment_not_accepted'] as const;
export type RefundReason = (typeof REFUND_REASONS)[number];

/** The `failure` of a refund that the store gave up itself. */
export const WITHDRAWN_BY_STAFF = 'Withdrawn by staff before it was sent.';
export const WITHDRAWN_FOR_PROVIDER = 'Withdrawn before it was sent, because the money was refunded at the provider.';
export const WITHDRAWALS = [WITHDRAWN_BY_STAFF, WITHDRAWN_FOR_PROVIDER];

/** What a refund pays back of one line, and which of the line's units it took. */
export interface RefundItem {
  lineId: string;
  variantId: string;
  /** 0 for a share of an amount. Units beyond the three counts below were taken before, and were still owed. */
  quantity: number;
  total: number;
  taxTotal: number;
  fromOpen: number;
  fromReturned: number;
  /** Shipped, and with the customer. */
  fromKept: number;
  /** Of `fromKept`, those that go back in stock. */
  restocked: number;
}

/** The part of a refund that falls under one tax rate. */
export interface RefundTax {
  name: string;
  percent: number;
  total: number;
  taxTotal: number;
}

/** Money on its way back. It changes only under its order's lock, and holds its amount unless it has failed. */
@Entity('refunds')
@Check('refunds_amount_check', 'amount >= 0')
@Index(['createdAt', 'id'])
@Index('refunds_reference_key', ['paymentId', 'reference'], { unique: true, where: 'reference IS NOT NULL' })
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
  provider!: string;

  @Column('text')
  status!: RefundStatus;

  @Column('text')
  reason!: RefundReason;

  @Column('bigint')
  amount!: number;

  @Column('text')
  currency!: string;

  @Column('json')
  items!: RefundItem[];

  @Column('bigint')
  shippingTotal!: number;

  @Column('bigint', { default: 0 })
  shippingTax!: number;

  /** What it pays back of each of the order's `shippingParts`, with tax. Null if the order has none. */
  @Column('json', { nullable: true })
  shippingParts!: { total: number; taxTotal: number }[] | null;

  @Column('json', { default: '[]' })
  taxes!: RefundTax[];

  /** Money alone. Its `items` and its shipping are only shares, for the tax and the reports. */
  @Column('boolean', { default: false })
  byAmount!: boolean;

  @Column('boolean')
  restock!: boolean;

  /**
   * Until the provider's first answer. Its open units are off the order, so they cannot ship, and are still reserved,
   * so that they can go back to the order if the provider refuses.
   */
  @Column('boolean', { default: false })
  provisional!: boolean;

  /** It failed while it was provisional, so it took no units and nothing is owed for it. */
  @Column('boolean', { default: false })
  undone!: boolean;

  /** Of a failed refund: what no later one has paid. */
  @Column('bigint', { default: 0 })
  owedAmount!: number;

  /** The provider has it, or staff have ticked off a manual one. */
  @Column('boolean', { default: false })
  sent!: boolean;

  /** Null while it cannot have reached the provider. Until this time, a call that sends it may be under way. */
  @Column('timestamptz', { nullable: true })
  sendingUntil!: Date | null;

  @Column('boolean', { default: false })
  requiresAction!: boolean;

  @Column('boolean', { default: false })
  beganAtProvider!: boolean;

  /** Not a foreign key, since returns stand on this module. */
  @Column('uuid', { nullable: true })
  returnId!: string | null;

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
