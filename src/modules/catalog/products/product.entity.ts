import { Check, Column, Entity, ForeignKey, Index } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import { Category } from '../categories/category.entity.js';
import type { ProductImage } from '../images/product-image.js';

export const PRODUCT_STATUSES = ['draft', 'active', 'archived'] as const;
export type ProductStatus = (typeof PRODUCT_STATUSES)[number];

export const TAX_CLASSES = ['standard', 'reduced', 'exempt'] as const;
export type TaxClass = (typeof TAX_CLASSES)[number];

@Entity('products')
@Check('products_status_check', `status IN ('draft', 'active', 'archived')`)
@Index(['createdAt', 'id', 'status'])
@Index(['sortName', 'id'])
@Index(['categoryId', 'status', 'unitsSold'])
@Index(['unitsSold', 'id'])
// TypeORM cannot describe these indexes, so only the migrations define them.
@Index('products_category_ids_idx', { synchronize: false })
@Index('products_tags_idx', { synchronize: false })
@Index('products_facet_values_idx', { synchronize: false })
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

  @Column('text', { default: 'text' })
  descriptionFormat!: 'text' | 'html';

  @Column('text', { default: 'draft' })
  status!: ProductStatus;

  @Column('uuid', { nullable: true })
  @ForeignKey(() => Category, { onDelete: 'RESTRICT' })
  categoryId!: string | null;

  /** An array has no foreign key, so whoever writes it calls CategoriesService.hold(). */
  @Column('uuid', { array: true, default: '{}' })
  categoryIds!: string[];

  /** Not jsonb, which would reorder the names. */
  @Column('json', { default: {} })
  attributes!: Record<string, string[]>;

  @Column('text', { array: true, default: '{}' })
  tags!: string[];

  /** In their order. They are always read and locked with the product, so they need no table. */
  @Column('json', { default: [] })
  images!: ProductImage[];

  @Column('text', { nullable: true })
  author!: string | null;

  @Index('products_isbn_key', { unique: true, where: 'isbn IS NOT NULL' })
  @Column('text', { nullable: true })
  isbn!: string | null;

  /** Text, because often only the year or the month is known. */
  @Column('text', { nullable: true })
  publishedOn!: string | null;

  @Column('text', { default: 'standard' })
  taxClass!: TaxClass;

  @Column('integer', { nullable: true })
  maxPerOrder!: number | null;

  @Column('text', { nullable: true })
  seoTitle!: string | null;

  @Column('text', { nullable: true })
  seoDescription!: string | null;

  @Column('jsonb', { default: {} })
  metadata!: Record<string, string>;

  @Column('jsonb', { default: {} })
  customFields!: CustomValues;

  /** When it last became active again. Only the triggers that keep past prices use it. */
  @Column({ type: 'timestamptz', nullable: true, select: false, insert: false, update: false })
  activatedAt!: Date | null;

  /** Recent sales, as SalesService last counted them. */
  @Column('bigint', { default: 0 })
  unitsSold!: number;

  // The rest is what lists sort and search by. listingOf() derives it from the product and its variants.

  @Column({ type: 'text', collation: 'C' })
  sortName!: string;

  @Column('bigint', { nullable: true })
  minPrice!: number | null;

  @Column({ type: 'text', array: true, collation: 'C', default: '{}', select: false })
  facetValues!: string[];

  @Column('tsvector', { select: false })
  search!: string;
}
