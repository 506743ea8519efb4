import { Injectable } from '@nestjs/common';
import type { SelectQueryBuilder } from 'typeorm';
import { fault, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { Database } from '../database.js';
import { allOf, rawSql, type Sql, sql } from '../sql.js';
import { startOfDay } from '../start-of-day.js';
import type { Sort } from './keyset.js';
import type { SortName } from './list-query.dto.js';
import { andWhere, pageOfEntities } from './page-of-entities.js';
import { pageOfRows, type Rows } from './page-of-rows.js';
import type { Page, PageQuery } from './page.dto.js';

/** What a `sort` orders by. A plain text is a column that holds a time. */
type SortKey = string | (Omit<Sort, 'descending'> & { descendingKey?: string });

interface Query<Sort extends string> extends PageQuery {
  sort: Sort;
  /** A text is a day in the store's time zone, and a Date is a moment. Both ends are included. */
  from?: string | Date;
  to?: string | Date;
}

/**
 * Sorts and pages every list, and applies its `from` and `to`.
 *
 * @example
 * this.pager.page(this.reviewRepository.createQueryBuilder('r'), query, {
 *   createdAt: 'r.created_at',
 *   rating: { key: 'r.rating', type: 'integer' },
 * });
 */
@Injectable()
export class Pager {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /**
   * `source` is a TypeORM query that gives one row per entity, or hand-written SQL. `keys` has the SQL for each name
   * that `sort` takes. `from` and `to` apply to the first of them that is a time.
   */
  page<Item extends { id: string }, Name extends string>(
    source: SelectQueryBuilder<Item> | Rows,
    query: Query<Name>,
    keys: Record<SortName<NoInfer<Name>>, SortKey>,
  ): Promise<Page<Item>> {
    const sort = sortOf(query.sort, keys);
    const period = this.periodOf(query, Object.values(keys));
    if (!('table' in source)) return pageOfEntities(period ? andWhere(source.clone(), period) : source, sort, query);
    // A period may keep nearly all rows or nearly none, so no one plan serves it.
    const narrowed = period && { where: sql`(${source.where}) AND ${period}`, unprepared: true };
    return pageOfRows(this.database, { ...source, ...narrowed, sort }, query);
  }

  private periodOf({ from, to }: Query<string>, keys: SortKey[]): Sql | undefined {
    if (from === undefined && to === undefined) return undefined;
    if (typeof from === 'string' && typeof to === 'string' && from > to) {
      throw invalid(fault('from', 'out_of_range', 'must not be after to'));
    }
    const column = keys.find((key) => typeof key === 'string');
    if (column === undefined) throw new Error('A list that takes from and to needs a time among its sort keys.');
    const time = rawSql(column);
    const start = (day: Sql): Sql => startOfDay(day, this.settings.store.timeZone);
    return allOf(
      typeof from === 'string' && sql`${time} >= ${start(sql`CAST(${from} AS date)`)}`,
      typeof to === 'string' && sql`${time} < ${start(sql`CAST(${to} AS date) + 1`)}`,
      from instanceof Date && sql`${time} >= ${from}`,
      to instanceof Date && sql`${time} <= ${to}`,
    );
  }
}

function sortOf(requested: string, keys: Record<string, SortKey>): Sort {
  const descending = requested.startsWith('-');
  const key = keys[descending ? requested.slice(1) : requested];
  if (key === undefined) throw new Error(`The list has no key to sort by ${requested}.`);
  if (typeof key === 'string') return { key, type: 'time', descending };
  return { key: descending ? (key.descendingKey ?? key.key) : key.key, type: key.type, descending };
}
