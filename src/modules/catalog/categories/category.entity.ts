import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import type { ProductImage } from '../images/product-image.js';

@Entity('categories')
export class Category extends Editable {
  @Column({ type: 'text', unique: true, collation: 'C' })
  slug!: string;

  @Column('text')
  name!: string;

  @Column('text', { default: '' })
  description!: string;

  @Index()
  @Column('uuid', { nullable: true })
  @ForeignKey(() => Category, { onDelete: 'RESTRICT' })
  parentId!: string | null;

  @Column('integer', { default: 0 })
  position!: number;

  @Column('json', { nullable: true })
  image!: ProductImage | null;

  @Column('text', { nullable: true })
  seoTitle!: string | null;

  @Column('text', { nullable: true })
  seoDescription!: string | null;
}
