import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { DisputeStatus } from '#modules/orders/order-state.js';
import { Order } from '#modules/orders/order.entity.js';
import { Payment } from '../payment.entity.js';

/** A customer has asked their bank for a payment back. It changes only under its order's lock. */
@Entity('disputes')
@Index('disputes_reference_key', ['paymentId', 'reference'], { unique: true })
export class Dispute {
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
  reference!: string;

  @Column('text')
  status!: DisputeStatus;

  @Column('bigint')
  amount!: number;

  @Column('text')
  currency!: string;

  @Column('text')
  reason!: string;

  @Column('timestamptz', { nullable: true })
  dueBy!: Date | null;

  /** By the provider's clock. */
  @Column('timestamptz')
  updatedAt!: Date;

  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  createdAt!: Date;
}
