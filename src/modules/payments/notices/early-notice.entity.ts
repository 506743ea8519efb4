import { Column, CreateDateColumn, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { ProviderNotice } from '../providers/payment-provider.js';

/** A refund or a dispute of money that the store has not booked yet. Webhooks come in any order. */
@Entity('early_notices')
export class EarlyNotice {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('text')
  provider!: string;

  @Column('text')
  chargeReference!: string;

  @Column('json')
  notice!: ProviderNotice;

  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  createdAt!: Date;
}
