import { sql, Sql } from '#core/database/sql.js';

// The prices of `variants v`, as SQL.

/** What anyone pays for one unit. It is null if the variant has no base price. */
export const PUBLIC_PRICE = sql`CASE WHEN v.sale_price < v.price THEN v.sale_price ELSE v.price END`;

/** The rows of `list_prices` that hold now for this customer, or for a guest. */
export function listPricesFor(customerId: string | null): Sql {
  const group = customerId
    ? sql`OR l.customer_group_id = (SELECT customer_group_id FROM users WHERE id = ${customerId})`
    : sql``;
  return sql`
    FROM list_prices lp JOIN price_lists l ON l.id = lp.price_list_id
    WHERE lp.variant_id = v.id AND coalesce(l.starts_at <= now(), true) AND coalesce(l.ends_at > now(), true)
      AND (l.customer_group_id IS NULL ${group})`;
}

/** What this customer pays for one unit. For a guest it needs no lookup. */
export function currentPriceFor(customerId: string | null): Sql {
  if (!customerId) return PUBLIC_PRICE;
  return sql`CASE WHEN v.price IS NOT NULL THEN least(v.price, (SELECT min(lp.price) ${listPricesFor(customerId)} AND lp.min_quantity = 1)) END`;
}
