import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { StoredUnits } from '#modules/orders/order-items.js';
import { Order } from '#modules/orders/order.entity.js';

/** One parcel of an order. It changes only under its order's lock. */
@Entity('shipments')
export class Shipment {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index()
  @Column('uuid')
  @ForeignKey(() => Order, { onDelete: 'RESTRICT' })
  orderId!: string;

  @Column('json')
  items!: StoredUnits[];

  @Column('text', { nullable: true })
  carrier!: string | null;

  @Column('text', { nullable: true })
  trackingNumber!: string | null;

  @Column('text', { nullable: true })
  trackingUrl!: string | null;

  @Column('text', { nullable: true })
  note!: string | null;

  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  createdAt!: Date;
}
