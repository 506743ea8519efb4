import { Check, Column, Entity, ForeignKey, Index } from 'typeorm';
import { Editable } from '../../../core/database/editable.entity.js';
import { Category } from '../categories/category.entity.js';

export const PRODUCT_STATUSES = ['draft', 'active', 'archived'] as const;
export type ProductStatus = (typeof PRODUCT_STATUSES)[number];

@Entity('products')
@Check('products_status_check', `status IN ('draft', 'active', 'archived')`)
@Index(['createdAt', 'id', 'status'])
@Index(['sortName', 'id'])
// TypeORM cannot describe these three, so they stand only in the migration.
@Index('products_search_idx', { synchronize: false })
@Index('products_cheapest_idx', { synchronize: false })
@Index('products_dearest_idx', { synchronize: false })
export class Product extends Editable {
  @Column({ type: 'text', unique: true, collation: 'C' })
  slug!: string;

  @Column('text')
  name!: string;

  @Column('text', { default: '' })
  description!: string;

  @Column('text', { default: 'draft' })
  status!: ProductStatus;

  @Index()
  @Column('uuid', { nullable: true })
  @ForeignKey(() => Category, { onDelete: 'RESTRICT' })
  categoryId!: string | null;

  // The rest is what lists sort and search by. listingOf() derives it from the product and its variants.

  @Column({ type: 'text', collation: 'C' })
  sortName!: string;

  @Column('bigint', { nullable: true })
  minPrice!: number | null;

  @Column('tsvector', { select: false })
  search!: string;
}
