import { Check, Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { User } from '../users/user.entity.js';
import type { AddressDto } from './address.dto.js';
import type { OrderStatus } from './order-states.js';
import type { OrderStepDto } from './orders.dto.js';

@Entity('orders')
@Check('orders_total_check', 'total >= 0')
@Index(['placedAt', 'id'])
@Index(['customerId', 'placedAt', 'id'])
export class Order {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  /** From the sequence order_numbers. A gapless counter would make all orders take turns. */
  @Column('bigint', { unique: true })
  number!: number;

  @Column('text')
  status!: OrderStatus;

  @Column('uuid')
  @ForeignKey(() => User, { onDelete: 'RESTRICT' })
  customerId!: string;

  @Column('text')
  email!: string;

  @Column('text')
  currency!: string;

  @Column('bigint')
  subtotal!: number;

  @Column('bigint')
  discountTotal!: number;

  @Column('bigint')
  shippingTotal!: number;

  @Column('bigint')
  taxTotal!: number;

  @Column('bigint')
  total!: number;

  @Column('json')
  shippingAddress!: AddressDto;

  @Column('json')
  history!: OrderStepDto[];

  @Column('timestamptz')
  placedAt!: Date;
}
