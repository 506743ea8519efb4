import { type Sql, sql } from './sql.js';

/**
 * The first moment of a local day. Where midnight comes twice, PostgreSQL alone would take the second.
 * It casts with CAST, because TypeORM takes `::text` for a parameter when a query has one named `text`.
 */
export function startOfDay(day: Sql, timeZone: string): Sql {
  const [midnight, zone] = [sql`CAST(${day} AS timestamp)`, sql`CAST(${timeZone} AS text)`];
  return sql`least(
    ${midnight} AT TIME ZONE ${zone},
    (${midnight} - interval '1 second') AT TIME ZONE ${zone} + interval '1 second')`;
}
