import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Product } from '#modules/catalog/products/product.entity.js';

/** Where a product's page was in the shop that it was imported from. */
@Entity('old_product_addresses')
export class OldAddress {
  /** As `oldPathOf` gives it. */
  @PrimaryColumn({ type: 'text', collation: 'C' })
  path!: string;

  @Index()
  @Column('uuid')
  @ForeignKey(() => Product, { onDelete: 'CASCADE' })
  productId!: string;
}
