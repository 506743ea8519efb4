import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { Order } from '#modules/orders/order.entity.js';

export const PAYMENT_PROVIDERS = ['manual', 'stripe'] as const;
export type ProviderName = (typeof PAYMENT_PROVIDERS)[number];

/** A payment only moves to the right in this list, so news that is late or repeated changes nothing. */
export const PAYMENT_STATUSES = ['starting', 'open', 'processing', 'cancelled', 'failed', 'succeeded'] as const;
export type PaymentStatus = (typeof PAYMENT_STATUSES)[number];

export function isLive({ status }: Pick<Payment, 'status'>): boolean {
  return status === 'starting' || status === 'open' || status === 'processing';
}

/** One try at paying an order. It changes only under its order's lock. */
@Entity('payments')
@Index('payments_accepted_key', ['orderId'], { unique: true, where: 'accepted' })
export class Payment {
  /** Also the idempotency key at the provider. */
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index()
  @Column('uuid')
  @ForeignKey(() => Order, { onDelete: 'RESTRICT' })
  orderId!: string;

  @Column('text')
  provider!: ProviderName;

  @Column('text')
  status!: PaymentStatus;

  @Column('bigint')
  amount!: number;

  @Column('text')
  currency!: string;

  /** Whether it paid the order. Other money that arrives goes back. */
  @Column('boolean', { default: false })
  accepted!: boolean;

  /** The provider's id of its page. Without one, no customer can have reached that page. */
  @Column('text', { nullable: true })
  reference!: string | null;

  /** The provider's id of the money, which a refund names. */
  @Column('text', { nullable: true })
  chargeReference!: string | null;

  @Column('text', { nullable: true })
  url!: string | null;

  @Column('text', { nullable: true })
  returnUrl!: string | null;

  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  createdAt!: Date;
}
