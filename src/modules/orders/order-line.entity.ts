import { Check, Column, Entity, ForeignKey, Generated, Index, PrimaryColumn } from 'typeorm';
import { Variant } from '#modules/catalog/variants/variant.entity.js';
import type { AdjustmentDto, AppliedRateDto } from '#modules/pricing/totals.dto.js';
import { Order } from './order.entity.js';

/** What was bought, as it was then, and what has become of its units. order-state.ts explains the counts. */
@Entity('order_lines')
@Check('order_lines_quantity_check', 'quantity > 0')
@Check(
  'order_lines_units_check',
  'least(shipped_quantity, removed_quantity, returning_quantity, returned_quantity, credited_quantity) >= 0 AND shipped_quantity + removed_quantity <= quantity AND returning_quantity + returned_quantity <= shipped_quantity AND credited_quantity <= shipped_quantity',
)
export class OrderLine {
  /** Shipments, refunds and returns name the line by it. It is only ever looked up within its order. */
  @Column('uuid')
  @Generated('uuid')
  id!: string;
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

  @Column('json', { default: '[]' })
  adjustments!: AdjustmentDto[];

  /** The sum of the adjustments. */
  @Column('bigint', { default: 0 })
  discountTotal!: number;

  @Column('bigint', { default: 0 })
  taxTotal!: number;

  @Column('json', { nullable: true })
  taxRate!: AppliedRateDto | null;

  @Column('integer', { default: 0 })
  refundedQuantity!: number;

  @Column('integer', { default: 0 })
  shippedQuantity!: number;

  @Column('integer', { default: 0 })
  removedQuantity!: number;

  @Column('integer', { default: 0 })
  returningQuantity!: number;

  @Column('integer', { default: 0 })
  returnedQuantity!: number;

  @Column('integer', { default: 0 })
  creditedQuantity!: number;

  @Column('integer', { default: 0 })
  creditedReturnedQuantity!: number;

  @Column('integer', { default: 0 })
  restockedQuantity!: number;

  /** The units that were not in stock when they were ordered. */
  @Column('integer', { default: 0 })
  backorderedQuantity!: number;

  /** For reports: after its discount and its refunds, and without tax. */
  @Column('bigint')
  revenue!: number;
}
