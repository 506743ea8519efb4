import { fault, invalid } from '#core/common/common.errors.js';
import { UUID } from '#core/common/slug.js';
import { isStorable } from '#core/validation/screen-input.js';
import { rawSql, type Sql, sql } from '../sql.js';
import { MAX_COUNTED_ROWS, type Page, PageQuery } from './page.dto.js';

/** A list's order. The row's id breaks ties, so give it an index on `(key, id)`. */
export interface Sort {
  /** A SQL expression that is never null. */
  key: string;
  type: 'time' | 'integer' | 'text';
  descending?: boolean;
}

/** One more than a total goes up to, to learn whether it is capped. */
export const MOST_COUNTED = MAX_COUNTED_ROWS + 1;

type Key = string | number;

/** Which rows a page request asks for, and how they become its answer. */
export class Keyset {
  readonly direction: 'ASC' | 'DESC';

  readonly offset: number;
  /** One more than the page holds, to learn whether another follows. */
  readonly fetch: number;

  /** The key as a cursor holds it. Times go as microseconds, which a Date would round away. */
  readonly selectKey: string;
  /** The condition for the rows beyond the cursor. */
  readonly after: Sql;
  private readonly order: string;

  constructor(
    private readonly sort: Sort,
    private readonly query: PageQuery,
    idColumn: string,
  ) {
    this.direction = sort.descending ? 'DESC' : 'ASC';
    const comparison = sort.descending ? '<' : '>';
    this.order = sort.type + comparison;
    this.offset = ((query.page ?? 1) - 1) * query.limit;
    this.fetch = query.limit + 1;
    this.selectKey = sort.type === 'time' ? `(extract(epoch FROM ${sort.key}) * 1000000)::bigint` : sort.key;
    if (query.page !== undefined && query.cursor !== undefined) {
      throw invalid(fault('page', 'conflict', 'cannot be used together with cursor'));
    }
    if (this.offset >= MAX_COUNTED_ROWS) {
      throw invalid(fault('page', 'out_of_range', `reaches only to row ${MAX_COUNTED_ROWS}; go further with cursor`));
    }
    this.after =
      query.cursor === undefined
        ? sql`true`
        : sql`${rawSql(`(${sort.key}, ${idColumn}) ${comparison}`)} ${this.decode(query.cursor)}`;
  }

  /** `count` is called only for a numbered page. */
  async page<Item extends { id: string }>(
    rows: Item[],
    keys: Key[],
    count: () => Promise<number>,
  ): Promise<Page<Item>> {
    const items = rows.slice(0, this.query.limit);
    const position = [this.order, keys[items.length - 1], items.at(-1)?.id];
    const nextCursor = rows.length > items.length ? Buffer.from(JSON.stringify(position)).toString('base64url') : null;
    if (this.query.page === undefined) return { items, nextCursor };

    const total = await count();
    return { items, nextCursor, total: Math.min(total, MAX_COUNTED_ROWS), totalCapped: total > MAX_COUNTED_ROWS };
  }

  /** The key and the id that a cursor holds, as a row. */
  private decode(cursor: string): Sql {
    const [order, key, id] = parseList(Buffer.from(cursor, 'base64url').toString());
    const fits = this.sort.type === 'text' ? typeof key === 'string' && isStorable(key) : Number.isSafeInteger(key);
    if (order !== this.order || !fits || typeof id !== 'string' || !UUID.test(id)) {
      throw invalid(fault('cursor', 'invalid_format', 'is not a nextCursor of this list in this order'));
    }
    const restored = {
      time: sql`timestamptz 'epoch' + CAST(${key} AS bigint) * interval '1 microsecond'`,
      integer: sql`CAST(${key} AS bigint)`,
      text: sql`CAST(${key} AS text)`,
    };
    return sql`(${restored[this.sort.type]}, ${id})`;
  }
}

function parseList(json: string): unknown[] {
  try {
    const value: unknown = JSON.parse(json);
    return Array.isArray(value) ? value : [];
  } catch {
    return [];
  }
}
