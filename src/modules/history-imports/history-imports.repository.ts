import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import { ImportRuns } from '#modules/product-files/runs/import-runs.js';
import { HistoryImport } from './history-import.entity.js';
import type { HistoryImportQuery, HistoryKind, HistoryOptions, HistoryResult } from './history-imports.dto.js';

@Injectable()
export class HistoryImportsRepository extends ImportRuns<HistoryOptions, HistoryResult> {
  constructor(
    @InjectRepository(HistoryImport) private readonly historyImportRepository: Repository<HistoryImport>,
    database: Database,
    private readonly pager: Pager,
  ) {
    super(database, 'history_imports');
  }

  find(kind: HistoryKind, id: string): Promise<HistoryImport | null> {
    return this.historyImportRepository.findOneBy({ kind, id });
  }

  list(kind: HistoryKind, query: HistoryImportQuery): Promise<Page<HistoryImport>> {
    return this.pager.page(this.historyImportRepository.createQueryBuilder('i').where({ kind }), query, {
      createdAt: 'i.created_at',
    });
  }

  async insert({
    kind,
    file,
    options,
    origin,
  }: Pick<HistoryImport, 'kind' | 'file' | 'options' | 'origin'>): Promise<string> {
    const insert = sql`
      INSERT INTO history_imports (kind, status, file, options, origin)
      VALUES (${kind}, 'queued', ${file}, ${JSON.stringify(options)}, ${JSON.stringify(origin)}) RETURNING id`;
    return (await this.database.one<{ id: string }>(insert)).id;
  }

  /** Hands a dry run's file on to a new import. Returns `undefined` if that file is no longer stored. */
  async handOn(
    id: string,
    { options, origin }: Pick<HistoryImport, 'options' | 'origin'>,
  ): Promise<string | undefined> {
    const insert = sql`
      WITH cleared AS (UPDATE history_imports SET file = NULL WHERE id = ${id} AND status IN ('succeeded', 'failed') RETURNING id)
      INSERT INTO history_imports (kind, status, file, options, origin)
      SELECT kind, 'queued', file, ${JSON.stringify(options)}, ${JSON.stringify(origin)}
      FROM history_imports JOIN cleared USING (id) WHERE file IS NOT NULL RETURNING id`;
    return (await this.database.first<{ id: string }>(insert))?.id;
  }
}
