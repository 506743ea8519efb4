import { Column, CreateDateColumn, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { Origin } from '#core/access/request-context.js';
import type { ImportStatus } from '#modules/product-files/product-imports.dto.js';
import type { HistoryKind, HistoryOptions, HistoryResult } from './history-imports.dto.js';

@Entity('history_imports')
@Index(['createdAt', 'id'])
export class HistoryImport {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('text')
  kind!: HistoryKind;

  @Column('text')
  status!: ImportStatus;

  /** Cleared when the import ends, or a day after a dry run. */
  @Column({ type: 'bytea', nullable: true, select: false })
  file!: Buffer | null;

  @Column('json')
  options!: HistoryOptions;

  @Column('json')
  origin!: Origin;

  @Column('integer', { default: 0 })
  progress!: number;

  /** How often a worker has begun it. */
  @Column('integer', { default: 0 })
  starts!: number;

  /** It outlives an account that is closed, so its warnings name rows and never people. */
  @Column('json', { nullable: true })
  result!: HistoryResult | null;

  @CreateDateColumn({ type: 'timestamptz' })
  createdAt!: Date;
}
