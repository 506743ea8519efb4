import { Check, Column, Entity, ForeignKey, Index } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import { Product } from '../products/product.entity.js';

@Entity('variants')
@Check('variants_stock_check', 'stock >= 0')
@Check('variants_price_check', 'price >= 0')
@Check(
  'variants_inventory_check',
  'reserved >= 0 AND on_hand >= 0 AND (stock IS NULL) = (on_hand IS NULL) AND (stock IS NULL OR stock = greatest(0, on_hand - reserved))',
)
// TypeORM cannot describe this index, so only the migration defines it.
@Index('variants_of_product_idx', { synchronize: false })
@Index('variants_barcode_idx', ['barcode'], { where: 'barcode IS NOT NULL' })
export class Variant extends Editable {
  @Column('uuid')
  @ForeignKey(() => Product, { onDelete: 'CASCADE' })
  productId!: string;

  @Column('integer')
  position!: number;

  // Partial, because PostgreSQL takes a stronger row lock to change a column that a foreign key could refer to.
  @Index('variants_sku_key', { unique: true, where: 'sku IS NOT NULL' })
  @Column({ type: 'text', nullable: true, collation: 'C' })
  sku!: string | null;

  @Column('text', { nullable: true })
  barcode!: string | null;

  /** Not jsonb, which would reorder the names. */
  @Column('json')
  options!: Record<string, string>;

  @Column('bigint', { nullable: true })
  price!: number | null;

  @Column('bigint', { nullable: true })
  compareAtPrice!: number | null;

  /**
   * When tracking began, until the first count. The units of older orders are only taken to be on hand, so they can
   * ship, but do not go on sale if their order is called off.
   */
  @Column({ type: 'timestamptz', nullable: true, update: false })
  uncountedSince!: Date | null;

  /** The lowest price for one unit in the public price lists that hold now. PriceListsService keeps it. */
  @Column({ type: 'bigint', nullable: true, update: false })
  salePrice!: number | null;

  /** Set by the trigger `keep_past_price` when the public price falls, and cleared when it rises. */
  @Column({ type: 'bigint', nullable: true, update: false })
  priorPrice!: number | null;

  /** What can be sold now. Only StockRepository changes it and the next two, together with the ledger. */
  @Column({ type: 'bigint', nullable: true, update: false })
  stock!: number | null;

  /** Filters and facets read this from an index. One on `stock` itself would have to be written at every sale. */
  @Column({
    type: 'boolean',
    generatedType: 'STORED',
    asExpression: 'stock IS NULL OR stock > 0',
    select: false,
    update: false,
  })
  inStock!: boolean;

  /** What is in the building. Like `stock`, it is null while the variant is not tracked. */
  @Column({ type: 'bigint', nullable: true, update: false })
  onHand!: number | null;

  /** What orders hold and have not shipped. It is kept while the variant is not tracked, too. */
  @Column({ type: 'bigint', default: 0, update: false })
  reserved!: number;

  @Column('boolean', { default: false })
  backorder!: boolean;

  @Column('boolean', { default: false })
  archived!: boolean;

  @Column('integer', { nullable: true })
  weightGrams!: number | null;

  /** One of its product's images. */
  @Column('uuid', { nullable: true })
  imageId!: string | null;

  @Column('jsonb', { default: {} })
  customFields!: CustomValues;
}
