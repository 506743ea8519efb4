import { Column, CreateDateColumn, PrimaryGeneratedColumn } from 'typeorm';
import type { Origin } from '#core/access/request-context.js';
import type { ImportStatus } from './product-imports.dto.js';

/** The columns that every kind of import has. */
export abstract class FileImport {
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
  origin!: Origin;

  @Column('integer', { default: 0 })
  progress!: number;

  /** How often a worker has begun it. */
  @Column('integer', { default: 0 })
  starts!: number;

  @CreateDateColumn({ type: 'timestamptz' })
  createdAt!: Date;
}
