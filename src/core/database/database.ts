import { Injectable } from '@nestjs/common';
import type { Pool, QueryResult } from 'pg';
import { Settings } from '#core/config/settings.js';
import { PoolMonitor } from './pool-monitor.js';
import { joined, rawSql, sql, type Sql } from './sql.js';
import { together } from './together.js';
import { UnitOfWork } from './unit-of-work.js';

/** Bounds the plans that each connection keeps. Statements beyond it still run, unprepared. */
const MAX_PREPARED = 500;

/** A `value` to select, and the WITH queries that it reads. */
export interface Selection {
  queries?: Sql;
  value: Sql;
}

type Expression<Item> = (items: Item[]) => Selection;

/** Runs hand-written SQL as prepared statements, inside the unit of work when there is one. */
@Injectable()
export class Database {
  private readonly names = new Map<string, string>();
  private readonly pool: Pool;
  // Not async: if an item cannot be written as SQL, that must throw before the COMMIT is sent.
  private readonly evaluate = (saved: { expression: Expression<never>; item: unknown }[]): Promise<unknown> => {
    const parts = [...new Set(saved.map(({ expression }) => expression))].map((expression) =>
      expression(saved.filter((one) => one.expression === expression).map(({ item }) => item as never)),
    );
    const queries = parts.flatMap((part) => part.queries ?? []);
    const values = parts.map((part) => part.value);
    return this.send(
      sql`${queries.length > 0 ? sql`WITH ${joined(queries, ', ')}` : sql``} SELECT ${joined(values, ', ')}`,
    );
  };

  constructor(
    { pool }: PoolMonitor,
    private readonly unitOfWork: UnitOfWork,
    private readonly settings: Settings,
  ) {
    this.pool = pool;
  }

  async rows<Row extends object>(statement: Sql): Promise<Row[]> {
    return (await this.send<Row>(statement)).rows;
  }

  /** Runs a statement without preparing it, for one whose best plan depends on its values. */
  async unprepared<Row extends object>(statement: Sql): Promise<Row[]> {
    const values: unknown[] = [];
    const text = statement.render(values);
    return (await (this.unitOfWork.client ?? this.pool).query<Row>(text, values)).rows;
  }

  /** Runs an aggregate over many rows: unprepared, and with enough `work_mem` to group them in memory. */
  aggregate<Row extends object>(statement: Sql): Promise<Row[]> {
    return this.unitOfWork.run(async () => {
      const [, rows] = await together(this.rows(sql`SET LOCAL work_mem = '64MB'`), this.unprepared<Row>(statement));
      return rows;
    });
  }

  async first<Row extends object>(statement: Sql): Promise<Row | undefined> {
    return (await this.rows<Row>(statement))[0];
  }

  /** For a statement that always gives a row. */
  async one<Row extends object>(statement: Sql): Promise<Row> {
    const row = await this.first<Row>(statement);
    if (!row) throw new Error('The statement gave no row.');
    return row;
  }

  /**
   * Defers `item` to one statement that is sent with the COMMIT. Each `expression` is called once, with all of its
   * items.
   */
  atCommit<Item>(expression: Expression<Item>, item: Item): void {
    this.unitOfWork.beforeCommit(this.evaluate, { expression, item });
  }

  /** Deletes in batches, so that no backlog can outgrow the statement timeout. */
  async purge(table: string, condition: Sql): Promise<void> {
    const from = rawSql(table);
    const batch = sql`
      DELETE FROM ${from} WHERE ctid = ANY (ARRAY(SELECT ctid FROM ${from} WHERE ${condition} LIMIT 5000 FOR UPDATE SKIP LOCKED))
      RETURNING 1`;
    while ((await this.rows(batch)).length > 0);
  }

  /** Takes an advisory lock until the unit of work ends. Use it for a rule that no row lock can protect. */
  async lock(name: string): Promise<void> {
    if (!this.unitOfWork.client) throw new Error('lock() needs a running unit of work.');
    await this.rows(sql`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`);
  }

  /** Whether another connection holds the named lock. */
  async isLocked(name: string): Promise<boolean> {
    return !(
      await this.one<{ free: boolean }>(
        sql`SELECT pg_try_advisory_xact_lock_shared(hashtextextended(${name}, 0)) AS free`,
      )
    ).free;
  }

  private send<Row extends object>(statement: Sql): Promise<QueryResult<Row>> {
    const values: unknown[] = [];
    const text = statement.render(values);
    return (this.unitOfWork.client ?? this.pool).query<Row>({ name: this.nameOf(text), text }, values);
  }

  private nameOf(text: string): string | undefined {
    if (!this.settings.DATABASE_PREPARED_STATEMENTS) return undefined;
    if (!this.names.has(text) && this.names.size < MAX_PREPARED) this.names.set(text, `s${this.names.size}`);
    return this.names.get(text);
  }
}
