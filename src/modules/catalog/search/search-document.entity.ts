import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Product, type ProductStatus } from '../products/product.entity.js';

/** What ranked search reads of a product. documentOf() derives it, in the unit of work of every edit. */
@Entity('search_documents')
// TypeORM cannot describe this index, so only the migration defines it.
@Index('search_documents_terms_idx', { synchronize: false })
export class SearchDocument {
  @PrimaryColumn('uuid')
  @ForeignKey(() => Product, { onDelete: 'CASCADE' })
  productId!: string;

  /** The product's, so that a search without filters reads no other table. */
  @Column('text')
  status!: ProductStatus;

  /** How many different words the name has. */
  @Column('smallint')
  nameWords!: number;

  @Column('tsvector')
  terms!: string;
}
