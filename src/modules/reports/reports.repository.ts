import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { allOf, type Sql, sql } from '#core/database/sql.js';
import { startOfDay } from '#core/database/start-of-day.js';
import type * as dto from './reports.dto.js';

export interface Scope {
  from?: string;
  to?: string;
  timeZone: string;
}

const SOLD = sql`o.status IN ('paid', 'shipped', 'completed')`;
const LINE_UNITS = sql`l.quantity - l.refunded_quantity`;
/** A guest's address. Grouping by it and `customer_id` gives one group for each buyer. */
const GUEST = sql`CASE WHEN o.customer_id IS NULL THEN o.email END`;

const dayIn = (timeZone: string): Sql => sql`(o.placed_at AT TIME ZONE ${timeZone}::text)::date`;

function salesIn({ from, to, timeZone }: Scope): Sql {
  return allOf(
    SOLD,
    from !== undefined && sql`o.placed_at >= ${startOfDay(sql`${from}::date`, timeZone)}`,
    to !== undefined && sql`o.placed_at < ${startOfDay(sql`${to}::date + 1`, timeZone)}`,
  );
}

/** Reports read across modules. */
@Injectable()
export class ReportsRepository {
  constructor(private readonly database: Database) {}

  /** The days of the first and the last sale. */
  async span(scope: Scope): Promise<{ from: string; to: string } | undefined> {
    const end = (direction: Sql): Sql =>
      sql`SELECT to_char(${dayIn(scope.timeZone)}, 'YYYY-MM-DD') FROM orders o WHERE ${salesIn(scope)} ORDER BY o.placed_at ${direction} LIMIT 1`;
    const [span] = await this.database.aggregate<{ from: string | null; to: string }>(
      sql`SELECT (${end(sql`ASC`)}) AS "from", (${end(sql`DESC`)}) AS "to"`,
    );
    return span?.from ? { from: span.from, to: span.to } : undefined;
  }

  revenue(scope: Required<Scope>, interval: 'day' | 'month'): Promise<dto.PeriodRevenueDto[]> {
    const { from, to, timeZone } = scope;
    const step = sql`${`1 ${interval}`}::interval`;
    return this.database.aggregate(sql`
      SELECT to_char(start, ${interval === 'day' ? 'YYYY-MM-DD' : 'YYYY-MM'}) AS period, orders, customers, revenue,
        (sum(revenue) OVER (ORDER BY start))::bigint AS "runningTotal"
      FROM generate_series(date_trunc(${interval}, ${from}::timestamp), ${to}::timestamp, ${step}) AS start,
      LATERAL (
        SELECT count(*) AS orders, coalesce(sum(o.revenue), 0)::bigint AS revenue,
          count(DISTINCT o.customer_id) + count(DISTINCT o.email COLLATE "C") FILTER (WHERE o.customer_id IS NULL) AS customers
        FROM orders o WHERE ${SOLD}
          AND o.placed_at >= ${startOfDay(sql`greatest(start, ${from}::timestamp)`, timeZone)}
          AND o.placed_at < ${startOfDay(sql`least(start + ${step}, ${to}::date + 1)`, timeZone)}
      ) sales
      ORDER BY start`);
  }

  /** A category goes by its present name, or by its last one once it is deleted. */
  byCategory(scope: Scope): Promise<dto.CategoryRevenueDto[]> {
    return this.database.aggregate(sql`
      SELECT coalesce(c.name, sold.category_name) AS category, sum(units)::bigint AS units, sum(revenue)::bigint AS revenue
      FROM (
        SELECT l.category_id, l.category_name, sum(${LINE_UNITS}) AS units, sum(l.revenue) AS revenue
        FROM orders o JOIN order_lines l ON l.order_id = o.id WHERE ${salesIn(scope)} GROUP BY 1, 2
      ) sold LEFT JOIN categories c ON c.id = sold.category_id
      GROUP BY 1 ORDER BY revenue DESC, category`);
  }

  topCustomers(scope: Scope, limit: number): Promise<dto.TopCustomerDto[]> {
    return this.database.aggregate(sql`
      SELECT u.id AS "customerId", coalesce(u.email, guest) AS email, orders, revenue
      FROM (
        SELECT o.customer_id, ${GUEST} AS guest, count(*) AS orders, sum(o.revenue)::bigint AS revenue
        FROM orders o WHERE ${salesIn(scope)} GROUP BY 1, 2 ORDER BY revenue DESC, 1, 2 LIMIT ${limit}
      ) top LEFT JOIN users u ON u.id = top.customer_id
      ORDER BY revenue DESC, u.id, guest`);
  }

  topProducts(scope: Scope, limit: number): Promise<dto.TopProductDto[]> {
    return this.database.aggregate(sql`
      SELECT p.id AS "productId", p.name, units, revenue
      FROM (
        SELECT l.product_id, sum(${LINE_UNITS}) AS units, sum(l.revenue)::bigint AS revenue
        FROM orders o JOIN order_lines l ON l.order_id = o.id WHERE ${salesIn(scope)} GROUP BY 1 ORDER BY revenue DESC, 1 LIMIT ${limit}
      ) top JOIN products p ON p.id = top.product_id
      ORDER BY revenue DESC, p.id`);
  }

  lowStock(scope: Scope, threshold: number, limit: number): Promise<dto.LowStockDto[]> {
    return this.database.aggregate(sql`
      SELECT low.*, (
        SELECT coalesce(sum(${LINE_UNITS}), 0) FROM order_lines l JOIN orders o ON o.id = l.order_id
        WHERE l.variant_id = low."variantId" AND ${salesIn(scope)}
      ) AS units
      FROM (
        SELECT v.id AS "variantId", p.id AS "productId", p.name, v.sku, v.stock
        FROM variants v JOIN products p ON p.id = v.product_id
        WHERE v.stock <= ${threshold} AND p.status = 'active' AND NOT v.archived
        ORDER BY v.stock, p.name, v.id LIMIT ${limit}
      ) low ORDER BY stock, name, "variantId"`);
  }

  summary(scope: Required<Scope>): Promise<Omit<dto.PeriodSummaryDto, 'period' | 'from' | 'to'>[]> {
    return this.database.aggregate(sql`
      WITH by_customer AS (
        SELECT o.customer_id, ${GUEST} AS guest, count(*) AS orders, sum(o.revenue) AS revenue, min(o.placed_at) AS first
        FROM orders o WHERE ${salesIn(scope)} GROUP BY 1, 2
      )
      SELECT coalesce(sum(revenue), 0)::bigint AS revenue, coalesce(sum(orders), 0)::bigint AS orders,
        coalesce(round(sum(revenue) / sum(orders)), 0)::bigint AS "averageOrder",
        count(*) FILTER (WHERE NOT EXISTS (
          SELECT FROM orders o WHERE o.customer_id = c.customer_id AND o.placed_at < c.first AND ${SOLD}
        ) AND NOT EXISTS (
          SELECT FROM orders o WHERE o.customer_id IS NULL AND o.email = c.guest AND o.placed_at < c.first AND ${SOLD}
        )) AS "newCustomers"
      FROM by_customer c`);
  }
}
