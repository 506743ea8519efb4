import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Variant } from '#modules/catalog/variants/variant.entity.js';
import type { AppliedRateDto } from '#modules/pricing/totals.dto.js';
import { Order } from './order.entity.js';

/** What was bought, as it was then. */
@Entity('order_lines')
@Check('order_lines_quantity_check', 'quantity > 0')
export class OrderLine {
  @PrimaryColumn('uuid')
  @ForeignKey(() => Order, { onDelete: 'CASCADE' })
  orderId!: string;

  @PrimaryColumn('integer')
  position!: number;

  // Checked at the commit, when the variant is locked anyway. Checked earlier, it would lock variants in cart order.
  @Index()
  @Column('uuid')
  @ForeignKey(() => Variant, { onDelete: 'RESTRICT', deferrable: 'INITIALLY DEFERRED' })
  variantId!: string;

  @Column('uuid')
  productId!: string;

  /** Kept, so that moving the product or deleting the category does not rewrite past revenue. */
  @Column('uuid', { nullable: true })
  categoryId!: string | null;

  @Column('text', { nullable: true })
  categoryName!: string | null;

  @Column('text', { nullable: true })
  sku!: string | null;

  @Column('text')
  name!: string;

  @Column('json')
  options!: Record<string, string>;

  @Column('integer')
  quantity!: number;

  @Column('bigint')
  unitPrice!: number;

  @Column('bigint')
  total!: number;

  @Column('bigint', { default: 0 })
  discountTotal!: number;

  @Column('bigint', { default: 0 })
  taxTotal!: number;

  @Column('json', { nullable: true })
  taxRate!: AppliedRateDto | null;

  @Column('integer', { default: 0 })
  refundedQuantity!: number;

  /** For reports: after its discount and its refunds, and without tax. */
  @Column('bigint')
  revenue!: number;
}
