import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { Order } from '#modules/orders/order.entity.js';

export const WITHDRAWAL_OUTCOMES = ['cancelled', 'return_opened', 'nothing_left', 'needs_review', 'no_order'] as const;
export type WithdrawalOutcome = (typeof WITHDRAWAL_OUTCOMES)[number];

/** A buyer's statement that they withdraw from the contract, as they made it. */
@Entity('withdrawals')
@Index(['createdAt', 'id'])
export class Withdrawal {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('text')
  name!: string;

  @Column('text')
  email!: string;

  @Column('text')
  orderNumber!: string;

  @Index()
  @Column('uuid', { nullable: true })
  @ForeignKey(() => Order, { onDelete: 'CASCADE' })
  orderId!: string | null;

  /** `null` until a job has acted on it. */
  @Column('text', { nullable: true })
  outcome!: WithdrawalOutcome | null;

  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  createdAt!: Date;
}
