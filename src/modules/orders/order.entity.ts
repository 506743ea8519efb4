import { Check, Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import type { AppliedRateDto, ShippingOfferDto } from '#modules/pricing/totals.dto.js';
import { User } from '#modules/users/user.entity.js';
import type { AddressDto } from './address.dto.js';
import type { OrderStatus } from './order-states.js';
import type { OrderStepDto } from './orders.dto.js';

@Entity('orders')
@Check('orders_total_check', 'total >= 0')
@Index(['placedAt', 'id'])
@Index(['customerId', 'placedAt', 'id'])
@Check('orders_refunded_total_check', 'refunded_total BETWEEN 0 AND total')
@Index('orders_of_guests_idx', ['email'], { where: 'customer_id IS NULL' })
@Index('orders_open_idx', ['status', 'placedAt', 'id'], { where: `status <> 'completed'` })
// Holds all that the reports read of a sale. TypeORM cannot describe it, so it stands only in the migration.
@Index('orders_sold_idx', { synchronize: false })
export class Order {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  /** From the sequence order_numbers. A gapless counter would make all orders take turns. */
  @Column('bigint', { unique: true })
  number!: number;

  @Column('text')
  status!: OrderStatus;

  /** Null for a guest's, until an account has verified its address. */
  @Column('uuid', { nullable: true })
  @ForeignKey(() => User, { onDelete: 'RESTRICT' })
  customerId!: string | null;

  /** A keyed hash, kept while a guest's order is pending. */
  @Index('orders_guest_network_idx', { where: 'guest_network IS NOT NULL' })
  @Column('text', { nullable: true })
  guestNetwork!: string | null;

  @Column('text')
  email!: string;

  @Column('text')
  currency!: string;

  @Column('bigint')
  subtotal!: number;

  @Column('bigint')
  discountTotal!: number;

  /** Not a foreign key: the order outlives the discount. */
  @Column('uuid', { nullable: true })
  discountId!: string | null;

  @Column('text', { nullable: true })
  discountCode!: string | null;

  @Column('json', { nullable: true })
  shippingMethod!: ShippingOfferDto | null;

  @Column('bigint', { default: 0 })
  shippingTax!: number;

  @Column('json', { nullable: true })
  shippingTaxRate!: AppliedRateDto | null;

  @Column('boolean', { default: false })
  pricesIncludeTax!: boolean;

  @Column('bigint')
  shippingTotal!: number;

  @Column('bigint')
  taxTotal!: number;

  @Column('bigint')
  total!: number;

  @Column('bigint', { default: 0 })
  refundedTotal!: number;

  /** The sum of its lines' revenue. */
  @Column('bigint')
  revenue!: number;

  @Column('json')
  shippingAddress!: AddressDto;

  @Column('text', { nullable: true })
  carrier!: string | null;

  @Column('text', { nullable: true })
  trackingNumber!: string | null;

  @Column('json')
  history!: OrderStepDto[];

  @Column('jsonb', { default: {} })
  customFields!: CustomValues;

  @Column('timestamptz')
  placedAt!: Date;

  /** Null once it is no longer pending, as is the next. */
  @Column('timestamptz', { nullable: true })
  expiresAt!: Date | null;

  /** When to try to expire it: at first `expiresAt`, and later while a provider has not let go of it. */
  @Index('orders_check_at_idx', { where: 'check_at IS NOT NULL' })
  @Column('timestamptz', { nullable: true })
  checkAt!: Date | null;
}
