import { Column, Entity, Index } from 'typeorm';
import { FileImport } from '#modules/product-files/file-import.js';
import type { HistoryKind, HistoryOptions, HistoryResult } from './history-imports.dto.js';

@Entity('history_imports')
@Index(['createdAt', 'id'])
export class HistoryImport extends FileImport {
  @Column('text')
  kind!: HistoryKind;

  @Column('json')
  options!: HistoryOptions;

  /** It outlives an account that is closed, so its warnings name rows and never people. */
  @Column('json', { nullable: true })
  result!: HistoryResult | null;
}
