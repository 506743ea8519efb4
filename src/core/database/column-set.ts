import { snakeCase } from './naming-strategy.js';
import { isoTime, rawSql, type Sql, sql } from './sql.js';

/** The pieces of SQL that move rows between JavaScript objects and a table. */
export interface ColumnSet {
  /** For an INSERT: `unit_price, sku`. */
  names: Sql;
  /** For a SELECT: `unit_price AS "unitPrice", …`. Times come as the API writes them. */
  select: Sql;
  /** For an UPDATE from `rows()`: `unit_price = given."unitPrice", …`. */
  assign: Sql;
  /** The objects as a table named `given`, with the columns in order. They travel as one parameter. */
  rows: (rows: object[]) => Sql;
  /** These columns and some more. */
  with: (types: Record<string, string>) => ColumnSet;
}

/** Takes each property's SQL type: `columnSet({ unitPrice: 'bigint', sku: 'text' })`. */
export function columnSet(types: Record<string, string>): ColumnSet {
  const each = (write: (name: string, column: string, type: string) => string): Sql =>
    rawSql(
      Object.entries(types)
        .map(([name, type]) => write(name, snakeCase(name), type))
        .join(', '),
    );
  const definitions = each((name, _, type) => `"${name}" ${type}`);
  return {
    names: each((_, column) => column),
    select: each((name, column, type) => `${type === 'timestamptz' ? isoTime(column) : column} AS "${name}"`),
    assign: each((name, column) => `${column} = given."${name}"`),
    rows: (rows) => sql`json_to_recordset(${JSON.stringify(rows)}) AS given(${definitions})`,
    with: (more) => columnSet({ ...types, ...more }),
  };
}
