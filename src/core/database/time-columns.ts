import { rawSql, type Sql } from './sql.js';

// A row's two times, for rows that are read as JSON. This takes a third of the time of `isoTime`.

export function timeColumns(alias: string): Sql {
  return rawSql(
    `${alias}.created_at AT TIME ZONE 'UTC' AS "createdAt", ${alias}.updated_at AT TIME ZONE 'UTC' AS "updatedAt"`,
  );
}

/** Rewrites the row's `timeColumns` as `Date.toISOString()` would write them. */
export function withIsoTimes<Row extends { createdAt: unknown; updatedAt: unknown }>(row: Row): Row {
  row.createdAt = toIsoTime(row.createdAt as string);
  row.updatedAt = toIsoTime(row.updatedAt as string);
  return row;
}

/** PostgreSQL writes up to six decimals, without trailing zeros. */
function toIsoTime(text: string): string {
  return `${text.length >= 23 ? text.slice(0, 23) : text + '.000'.slice(text.length - 19)}Z`;
}
