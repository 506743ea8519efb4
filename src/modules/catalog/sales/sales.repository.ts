import { Injectable } from '@nestjs/common';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { productCondition } from '../lists/product-filter.js';

const SOLD = sql`o.status IN ('paid', 'shipped', 'completed')`;

/** A best seller is in too many orders to read them all. */
const SAMPLED_ORDERS = 1000;

/** What the catalogue reads of the orders' tables. */
@Injectable()
export class SalesRepository {
  constructor(
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
  ) {}

  /** Stores each product's units of the last `days`. One that is being edited keeps its figure until the next count. */
  async recount(days: number): Promise<void> {
    const changed = await this.database.aggregate(sql`
      WITH sold AS (
        SELECT l.product_id AS id, sum(l.quantity - l.refunded_quantity) AS units
        FROM orders o JOIN order_lines l ON l.order_id = o.id
        WHERE ${SOLD} AND o.placed_at >= now() - ${days} * interval '1 day' GROUP BY 1
      ),
      counted AS (
        SELECT id, coalesce(units, 0) AS units FROM sold FULL JOIN (SELECT id, units_sold FROM products WHERE units_sold > 0) before USING (id)
        WHERE coalesce(units, 0) <> coalesce(units_sold, 0)
      ),
      locked AS (SELECT id, units FROM products JOIN counted USING (id) FOR NO KEY UPDATE OF products SKIP LOCKED)
      UPDATE products p SET units_sold = units FROM locked WHERE p.id = locked.id RETURNING 1`);
    if (changed.length > 0) this.responseCache.invalidate(TAGS.catalog);
  }

  /** The active products that paid orders hold together with this one, the most frequent first. */
  async boughtWith(productId: string, limit: number): Promise<string[]> {
    const rows = await this.database.unprepared<{ id: string }>(sql`
      WITH bought AS MATERIALIZED (
        SELECT order_id FROM order_lines l WHERE variant_id = ANY (ARRAY(SELECT id FROM variants WHERE product_id = ${productId}))
          AND (SELECT ${SOLD} FROM orders o WHERE o.id = l.order_id)
      ),
      together AS (
        SELECT l.product_id AS id, count(DISTINCT order_id) AS orders
        FROM (SELECT order_id FROM bought LIMIT ${SAMPLED_ORDERS}) sample JOIN order_lines l USING (order_id)
        WHERE l.product_id <> ${productId} GROUP BY 1
      )
      SELECT id FROM together JOIN products USING (id) WHERE status = 'active'
      ORDER BY orders DESC, units_sold DESC, id LIMIT ${limit}`);
    return rows.map(({ id }) => id);
  }

  /** The active products of these categories, the best sellers first. */
  async bestSellersIn(categoryIds: string[], limit: number): Promise<string[]> {
    const rows = await this.database.unprepared<{ id: string }>(sql`
      SELECT id FROM products p WHERE ${productCondition({ status: 'active', categoryIds })}
      ORDER BY units_sold DESC, id DESC LIMIT ${limit}`);
    return rows.map(({ id }) => id);
  }
}
