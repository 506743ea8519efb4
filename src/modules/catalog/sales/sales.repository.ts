import { Injectable } from '@nestjs/common';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { Database } from '#core/database/database.js';
import { opaqueArray, rawSql, type Sql, sql } from '#core/database/sql.js';
import type { Audience } from '#core/validation/custom-fields/custom-field.js';
import { ProductViewsRepository } from '../products/product-views.repository.js';
import type { ProductDto } from '../products/products.dto.js';

const SOLD = sql`o.status IN ('paid', 'shipped', 'completed')`;

/** A best seller is in too many orders to read them all. */
const SAMPLED_ORDERS = 1000;

/** What the catalogue reads of the orders' tables. */
@Injectable()
export class SalesRepository {
  constructor(
    private readonly database: Database,
    private readonly productViewsRepository: ProductViewsRepository,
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

  /** What is bought with the product, then the best sellers of its main category, then those of its further ones. */
  relatedTo({ id, categoryId, categoryIds }: ProductDto, audience: Audience, limit: number): Promise<ProductDto[]> {
    // In the text, because PostgreSQL keeps a plan only if it can see the limit.
    const most = rawSql(String(Math.trunc(limit) + 1));
    const tiers = [
      boughtWith(id, most),
      categoryId && bestSellersIn([categoryId], most),
      categoryIds.length > 0 && bestSellersIn(categoryIds, most),
    ];
    const ids = tiers.reduce<Sql>((all, tier) => (tier ? sql`${all} || ARRAY(${tier})` : all), sql`'{}'::uuid[]`);
    return this.productViewsRepository.findInOrder(
      sql`SELECT id, min(place) AS place FROM unnest(${ids}) WITH ORDINALITY AS found(id, place)
        WHERE id <> ${id} GROUP BY id ORDER BY 2 LIMIT ${rawSql(String(Math.trunc(limit)))}`,
      audience,
    );
  }
}

/** The active products that paid orders hold together with this one, the most frequent first. */
function boughtWith(productId: string, limit: Sql): Sql {
  return sql`
    WITH bought AS MATERIALIZED (
      SELECT order_id FROM order_lines l WHERE variant_id = ANY (ARRAY(SELECT id FROM variants WHERE product_id = ${productId}))
        AND (SELECT ${SOLD} FROM orders o WHERE o.id = l.order_id)
    ),
    together AS (
      SELECT l.product_id AS id, count(DISTINCT order_id) AS orders FROM order_lines l
      WHERE l.order_id = ANY (ARRAY(SELECT order_id FROM bought LIMIT ${rawSql(String(SAMPLED_ORDERS))})) AND l.product_id <> ${productId} GROUP BY 1
    )
    SELECT id FROM together, LATERAL (SELECT units_sold FROM products p WHERE p.id = together.id AND status = 'active' OFFSET 0) product
    ORDER BY orders DESC, units_sold DESC, id LIMIT ${limit}`;
}

/** The active products of these categories, the best sellers first. Each category is read from its end of an index. */
function bestSellersIn(categoryIds: string[], limit: Sql): Sql {
  const categories = opaqueArray('uuid', categoryIds);
  return sql`
    SELECT id FROM (
      SELECT best.* FROM unnest(${categories}) category, LATERAL (
        SELECT id, units_sold FROM products WHERE category_id = category AND status = 'active' ORDER BY units_sold DESC LIMIT ${limit}
      ) best
      UNION SELECT id, units_sold FROM products WHERE category_ids <> '{}' AND category_ids && ${categories} AND status = 'active'
    ) members ORDER BY units_sold DESC, id DESC LIMIT ${limit}`;
}
