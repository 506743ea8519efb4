import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Order } from '#modules/orders/order.entity.js';

/**
 * When an order was paid, and where it went then. A trigger on `orders` adds the row, and nothing changes it, so a
 * corrected address moves no tax. The demo's orders are inserted as paid, and get none.
 */
@Entity('sales')
export class Sale {
  @PrimaryColumn('uuid')
  @ForeignKey(() => Order, { onDelete: 'CASCADE' })
  orderId!: string;

  @Index()
  @Column('timestamptz')
  paidAt!: Date;

  @Column('text')
  country!: string;

  /** As it was typed. Null where regions did not matter for tax. */
  @Column('text', { nullable: true })
  region!: string | null;
}
