import { allOf, type Sql, sql } from './sql.js';

/** The first moment of a day in a time zone. Where midnight comes twice, PostgreSQL alone would take the second. */
export function startOfDay(day: Sql, timeZone: string): Sql {
  return sql`least(
    (${day})::timestamp AT TIME ZONE ${timeZone}::text,
    ((${day})::timestamp - interval '1 second') AT TIME ZONE ${timeZone}::text + interval '1 second')`;
}

/** Whether a time lies between two days of a time zone, both included. Either may be left out. */
export function withinDays(time: Sql, { from, to }: { from?: string; to?: string }, timeZone: string): Sql {
  return allOf(
    from !== undefined && sql`${time} >= ${startOfDay(sql`${from}::date`, timeZone)}`,
    to !== undefined && sql`${time} < ${startOfDay(sql`${to}::date + 1`, timeZone)}`,
  );
}
