import type { Database } from '../database/database.js';
import { rawSql, Sql, sql } from '../database/sql.js';
import { Keyset, type Sort } from './keyset.js';
import type { Page, PageQuery } from './page.dto.js';

interface Listing {
  table: string;
  alias: string;
  /** Computed only for the page's rows, so they may hold subqueries. */
  columns: Sql;
  where: Sql;
  sort: Sort;
}

/** One page of hand-written SQL, for the lists where speed counts. */
export async function pageOfRows<Row extends { id: string }>(
  database: Database,
  { table, alias, columns, where, sort }: Listing,
  query: PageQuery,
): Promise<Page<Row>> {
  const keyset = new Keyset(sort, query);
  const from = rawSql(`${table} ${alias}`);
  const order = rawSql(`ORDER BY ${sort.key} ${keyset.direction}, ${alias}.id ${keyset.direction}`);
  const after = keyset.after
    ? sql`AND ${rawSql(`(${sort.key}, ${alias}.id) ${keyset.comparison}`)}
        (${new Sql(keyset.restoreKey, [keyset.after.key])}, ${keyset.after.id}::uuid)`
    : sql``;

  const rows = await database.rows<Row & { pageKey: string | number }>(sql`
    SELECT ${columns}, ${rawSql(keyset.selectKey)} AS "pageKey"
    FROM (SELECT * FROM ${from} WHERE ${where} ${after} ${order} LIMIT ${keyset.fetch} OFFSET ${keyset.offset})
      ${rawSql(alias)}
    ${order}`);

  const keys: (string | number)[] = [];
  const items = rows.map(({ pageKey, ...item }) => {
    keys.push(pageKey);
    return item as unknown as Row;
  });
  return keyset.page(items, keys, async (most) => {
    const counted = sql`SELECT count(*) AS total FROM (SELECT FROM ${from} WHERE ${where} LIMIT ${rawSql(String(most))}) counted`;
    return (await database.one<{ total: number }>(counted)).total;
  });
}
