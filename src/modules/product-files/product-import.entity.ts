import { Column, CreateDateColumn, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { Origin } from '#core/access/request-context.js';
import type { ImportOptions } from './import-options.dto.js';
import type { ImportResult, ImportStatus } from './product-imports.dto.js';

@Entity('product_imports')
@Index(['createdAt', 'id'])
export class ProductImport {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('text')
  status!: ImportStatus;

  /**
   * Stored in the database so that any worker can read it. It is cleared when the import ends, or a day after a dry
   * run.
   */
  @Column({ type: 'bytea', nullable: true, select: false })
  file!: Buffer | null;

  @Column('json')
  options!: ImportOptions;

  @Column('json')
  origin!: Origin;

  @Column('integer', { default: 0 })
  progress!: number;

  /** How often a worker has begun it. */
  @Column('integer', { default: 0 })
  starts!: number;

  @Column('json', { nullable: true })
  result!: ImportResult | null;

  @CreateDateColumn({ type: 'timestamptz' })
  createdAt!: Date;
}
