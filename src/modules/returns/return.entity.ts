import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn, UpdateDateColumn } from 'typeorm';
import type { StoredUnits } from '#modules/orders/order-items.js';
import { Order } from '#modules/orders/order.entity.js';
import { Refund } from '#modules/payments/refunds/refund.entity.js';

export const RETURN_STATUSES = ['requested', 'approved', 'rejected', 'received'] as const;
export type ReturnStatus = (typeof RETURN_STATUSES)[number];

/** Shipped units on their way back. It changes only under its order's lock. */
@Entity('returns')
@Index(['createdAt', 'id'])
export class Return {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index()
  @Column('uuid')
  @ForeignKey(() => Order, { onDelete: 'RESTRICT' })
  orderId!: string;

  @Column('text')
  status!: ReturnStatus;

  @Column('json')
  items!: StoredUnits[];

  @Column('text')
  reason!: string;

  /** What staff said with their latest step. */
  @Column('text', { nullable: true })
  note!: string | null;

  @Column('boolean', { default: false })
  restocked!: boolean;

  @Column('uuid', { nullable: true })
  @ForeignKey(() => Refund, { onDelete: 'RESTRICT' })
  refundId!: string | null;

  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  createdAt!: Date;

  @UpdateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  updatedAt!: Date;
}
