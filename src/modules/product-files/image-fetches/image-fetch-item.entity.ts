import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { ImageFetch } from './image-fetch.entity.js';

/** A picture that is still to fetch, or that was given up. A fetched one has no row. */
@Entity('image_fetch_items')
@Index(['fetchId', 'dueAt'])
export class ImageFetchItem {
  @PrimaryColumn('uuid')
  @ForeignKey(() => ImageFetch, { onDelete: 'CASCADE' })
  fetchId!: string;

  @PrimaryColumn('uuid')
  imageId!: string;

  /** Not a foreign key: a product that is deleted meanwhile gives a failure. */
  @Column('uuid')
  productId!: string;

  @Column('text')
  url!: string;

  @Column('integer', { default: 0 })
  tries!: number;

  /** Null once it is given up. */
  @Column('timestamptz', { nullable: true })
  dueAt!: Date | null;

  @Column('text', { nullable: true })
  reason!: string | null;
}
