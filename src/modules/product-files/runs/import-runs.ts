import type { Origin } from '#core/access/request-context.js';
import { Database } from '#core/database/database.js';
import { rawSql, type Sql, sql } from '#core/database/sql.js';

const SLICE = 4 * 2 ** 20;
const OPEN = sql`status IN ('queued', 'running')`;

export interface StartedImport<Options> {
  options: Options;
  origin: Origin;
  starts: number;
}

/** What the tables of imports share: a stored file, which a job starts, reports on and finishes. */
export abstract class ImportRuns<Options, Result> {
  private readonly table: Sql;

  constructor(
    protected readonly database: Database,
    private readonly tableName: string,
  ) {
    this.table = rawSql(tableName);
  }

  /** In slices, because the driver gets bytes as text of twice their size. */
  async readFile(id: string): Promise<Buffer> {
    const slices: Buffer[] = [];
    for (let start = 1; start === 1 || slices.at(-1)?.length === SLICE; start += SLICE) {
      const read = sql`SELECT substring(coalesce(file, '') FROM ${start}::int FOR ${SLICE}::int) AS slice FROM ${this.table} WHERE id = ${id}`;
      slices.push((await this.database.one<{ slice: Buffer }>(read)).slice);
    }
    return Buffer.concat(slices);
  }

  /** Marks the import as running. Returns `undefined` if it has already ended. */
  start(id: string): Promise<StartedImport<Options> | undefined> {
    return this.database.first(sql`
      UPDATE ${this.table} SET status = 'running', starts = starts + 1 WHERE id = ${id} AND ${OPEN} RETURNING options, origin, starts`);
  }

  /** Never waits: the import's own transaction holds the row at its end, and waiting updates would fill the pool. */
  async setProgress(id: string, progress: number): Promise<void> {
    await this.database.rows(sql`
      UPDATE ${this.table} SET progress = ${progress}
      WHERE id = (SELECT id FROM ${this.table} WHERE id = ${id} AND ${OPEN} AND progress <> ${progress} FOR UPDATE SKIP LOCKED)`);
  }

  /** False when it had ended before. */
  async finish(id: string, status: 'succeeded' | 'failed', result: Result): Promise<boolean> {
    const ended = await this.database.rows(sql`
      UPDATE ${this.table} SET status = ${status}, progress = 100, result = ${JSON.stringify(result)},
        file = CASE WHEN (options ->> 'dryRun')::boolean THEN file END
      WHERE id = ${id} AND ${OPEN} RETURNING 1`);
    return ended.length > 0;
  }

  async purge(): Promise<void> {
    await this.database.rows(sql`
      UPDATE ${this.table} SET file = NULL WHERE file IS NOT NULL AND NOT ${OPEN} AND created_at < now() - interval '1 day'`);
    await this.database.purge(this.tableName, sql`created_at < now() - interval '30 days'`);
  }
}
