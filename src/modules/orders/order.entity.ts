import { Check, Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import { TaxExemptionDto } from '#modules/pricing/exemptions/tax-exemptions.dto.js';
import { type AppliedRateDto, type ShippingOfferDto, ShippingPartDto } from '#modules/pricing/totals.dto.js';
import { User } from '#modules/users/user.entity.js';
import type { AddressDto } from './address.dto.js';
import type { DisputeStatus, OrderPaymentStatus, OrderShippingStatus, OrderStatus } from './order-state.js';
import type { OrderStepDto } from './orders.dto.js';

@Entity('orders')
@Check('orders_total_check', 'total >= 0')
@Index(['placedAt', 'id'])
@Index(['customerId', 'placedAt', 'id'])
@Check('orders_refunded_total_check', 'refunded_total BETWEEN 0 AND total')
@Index('orders_of_guests_idx', ['email'], { where: 'customer_id IS NULL' })
@Index('orders_open_idx', ['status', 'placedAt', 'id'], { where: `status <> 'completed'` })
@Index('orders_payment_idx', ['paymentStatus', 'placedAt', 'id'], { where: `payment_status <> 'paid'` })
@Index('orders_shipping_idx', ['shippingStatus', 'placedAt', 'id'], { where: `shipping_status <> 'shipped'` })
// Holds all that the reports read of a sale. TypeORM cannot describe it, so it stands only in the migration.
@Index('orders_sold_idx', { synchronize: false })
@Index('orders_search_idx', { synchronize: false })
export class Order {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  /** From the sequence order_numbers. A gapless counter would make all orders take turns. */
  @Column('bigint', { unique: true })
  number!: number;

  /** Its number in the shop that it was imported from, as that showed it. */
  @Index('orders_imported_number_idx', { where: 'imported_number IS NOT NULL' })
  @Column('text', { nullable: true })
  importedNumber!: string | null;

  /** Derived, as are the next two. They are stored for the lists and the reports. */
  @Column('text')
  status!: OrderStatus;

  @Column('text')
  paymentStatus!: OrderPaymentStatus;

  @Column('text')
  shippingStatus!: OrderShippingStatus;

  /** How the order was ended, if it was. */
  @Column('text', { nullable: true })
  closedAs!: 'completed' | 'cancelled' | 'expired' | null;

  /** Null until it is paid. It is less than `total` where a provider cannot move the last decimal. */
  @Column('bigint', { nullable: true })
  paidTotal!: number | null;

  @Column('text', { nullable: true })
  disputeStatus!: DisputeStatus | null;

  /** Null for a guest's, until an account has claimed its address. */
  @Column('uuid', { nullable: true })
  @ForeignKey(() => User, { onDelete: 'RESTRICT' })
  customerId!: string | null;

  /** A keyed hash, kept while a guest's order is pending. */
  @Index('orders_guest_network_idx', { where: 'guest_network IS NOT NULL' })
  @Column('text', { nullable: true })
  guestNetwork!: string | null;

  @Column('text')
  email!: string;

  /** Staff changed `email`, so mails go there and not to the account's address. */
  @Column('boolean', { default: false })
  emailCorrected!: boolean;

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

  /** Its promotions that have a limit on their uses. */
  @Column('uuid', { array: true, default: '{}' })
  promotionIds!: string[];

  @Column('json', { nullable: true })
  shippingMethod!: ShippingOfferDto | null;

  @Column('bigint', { default: 0 })
  shippingTax!: number;

  @Column('json', { nullable: true })
  shippingTaxRate!: AppliedRateDto | null;

  @Column('json', { nullable: true })
  shippingParts!: ShippingPartDto[] | null;

  @Column('json', { nullable: true })
  taxExemption!: TaxExemptionDto | null;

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

  @Column('json', { nullable: true })
  billingAddress!: AddressDto | null;

  /** The buyer's. */
  @Column('text', { nullable: true })
  note!: string | null;

  @Column('json', { default: '{}' })
  metadata!: Record<string, string>;

  /** Of the latest shipment, as is the next. */
  @Column('text', { nullable: true })
  carrier!: string | null;

  @Column('text', { nullable: true })
  trackingNumber!: string | null;

  /** Of all its shipments, for the search. */
  @Column('text', { array: true, default: '{}' })
  trackingNumbers!: string[];

  /** Its e-mail address, names, SKUs and tracking numbers, without case or accents. */
  @Column('text')
  searchText!: string;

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
