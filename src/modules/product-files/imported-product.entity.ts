import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Product } from '#modules/catalog/products/product.entity.js';

/**
 * A product's keys and stock figures in its last import. The next import uses them to match it and to detect changes.
 */
@Entity('imported_products')
export class ImportedProduct {
  @PrimaryColumn('uuid')
  @ForeignKey(() => Product, { onDelete: 'CASCADE' })
  productId!: string;

  @Index()
  @Column({ type: 'text', collation: 'C' })
  source!: string;

  @Column('text')
  exact!: string;

  @Column('text', { nullable: true })
  code!: string | null;

  @Column('text')
  name!: string;

  /** What was last imported as each variant's stock. */
  @Column('json')
  stock!: [variantId: string, figure: number | null][];
}
