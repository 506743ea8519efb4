import { Column, CreateDateColumn, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { Origin } from '#core/access/request-context.js';

/** One run over the pictures that were only addresses when it was asked for. */
@Entity('image_fetches')
@Index(['createdAt', 'id'])
export class ImageFetch {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('integer', { default: 0 })
  total!: number;

  @Column('integer', { default: 0 })
  fetched!: number;

  @Column('integer', { default: 0 })
  failed!: number;

  @Column('json')
  origin!: Origin;

  @CreateDateColumn({ type: 'timestamptz' })
  createdAt!: Date;

  @Column('timestamptz', { nullable: true })
  finishedAt!: Date | null;
}
