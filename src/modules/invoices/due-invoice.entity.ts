import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { Order } from '#modules/orders/order.entity.js';
import type { BuyerDetails } from './invoice-content.js';

/** An order that was paid while invoices were on, until its job has run. */
@Entity('due_invoices')
export class DueInvoice {
  @PrimaryColumn('uuid')
  @ForeignKey(() => Order, { onDelete: 'CASCADE' })
  orderId!: string;

  /** As at the payment, since the order may be erased before the job runs. */
  @Column('json')
  buyer!: BuyerDetails;
}
