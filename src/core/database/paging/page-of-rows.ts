import type { Database } from '../database.js';
import { rawSql, type Sql, sql } from '../sql.js';
import { Keyset, MOST_COUNTED, type Sort } from './keyset.js';
import type { Page, PageQuery } from './page.dto.js';

const SIZES = [11, 21, 51, 101];

/** A list in hand-written SQL, for where speed counts. */
export interface Rows {
  table: string;
  alias: string;
  /** Computed only for the page's rows, so they may hold subqueries. They arrive as JSON, so write a time with `isoTime`. */
  columns: Sql;
  where: Sql;
  /** For a filter that may keep nearly all rows or nearly none, so that no one plan serves it. */
  unprepared?: boolean;
}

/** How `Pager` reads one page of hand-written SQL. */
export async function pageOfRows<Row extends { id: string }>(
  database: Database,
  { table, alias, columns, where, sort, unprepared }: Rows & { sort: Sort },
  query: PageQuery,
): Promise<Page<Row>> {
  const keyset = new Keyset(sort, query, `${alias}.id`);
  const from = rawSql(`${table} ${alias}`);
  const order = rawSql(`ORDER BY ${sort.key} ${keyset.direction}, ${alias}.id ${keyset.direction}`);
  // PostgreSQL keeps a plan only if it can see the limit, and cannot see the offset. A few sizes keep the plans few.
  const limit = rawSql(String(SIZES.find((size) => size >= keyset.fetch) ?? keyset.fetch));
  const offset = keyset.offset > 0 ? sql`OFFSET (SELECT ${keyset.offset}::int)` : sql``;
  const count = sql`(SELECT count(*) FROM (SELECT FROM ${from} WHERE ${where} LIMIT ${rawSql(String(MOST_COUNTED))}) counted)`;

  // The rows beyond the page only tell that there is more, so their columns are not computed.
  const item = sql`CASE WHEN row_number() OVER (${order}) <= ${query.limit}::int THEN (SELECT to_json(item) FROM (SELECT ${columns}) item) END`;

  const rows = await database[unprepared ? 'unprepared' : 'rows']<{
    item: Row;
    key: string | number;
    total: number;
  }>(sql`
    SELECT ${item} AS item, ${rawSql(keyset.selectKey)} AS key,
      ${query.page === undefined ? sql`0` : count} AS total
    FROM (SELECT * FROM ${from} WHERE ${where} AND ${keyset.after} ${order} LIMIT ${limit} ${offset}) ${rawSql(alias)}
    ${order}`);
  return keyset.page(
    rows.map((row) => row.item),
    rows.map((row) => row.key),
    async () => (rows[0] ?? (await database.one<{ total: number }>(sql`SELECT ${count} AS total`))).total,
  );
}
