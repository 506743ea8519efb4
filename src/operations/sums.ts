// The sums that must hold in every store. Each query names the variants or orders for which one does not.

export const VARIANTS_OFF_LEDGER = `
  SELECT coalesce(sku, id::text) AS name FROM variants v
  LEFT JOIN (SELECT variant_id AS id, sum(delta) AS moved FROM stock_movements GROUP BY 1) ledger USING (id)
  WHERE coalesce(stock, 0) <> coalesce(moved, 0)`;

/** A refund that waits for its provider's first answer still holds the open units that it took. */
export const VARIANTS_OFF_RESERVED = `
  SELECT coalesce(sku, id::text) AS name FROM variants v
  LEFT JOIN (
    SELECT id, sum(units) AS held FROM (
      SELECT variant_id AS id, quantity - shipped_quantity - removed_quantity AS units FROM order_lines
      UNION ALL
      SELECT (item ->> 'variantId')::uuid, (item ->> 'fromOpen')::int FROM refunds, json_array_elements(items) item WHERE provisional
    ) open WHERE units <> 0 GROUP BY 1
  ) orders USING (id)
  WHERE reserved <> coalesce(held, 0)`;

export const ORDERS_OFF_MONEY = `
  SELECT number::text AS name FROM orders o
  LEFT JOIN (
    SELECT order_id AS id, sum(total) AS goods, sum(discount_total) AS off, sum(tax_total) AS tax, sum(revenue) AS earned,
      bool_and(total = quantity * unit_price) AS multiplied
    FROM order_lines GROUP BY 1
  ) lines USING (id)
  LEFT JOIN (
    SELECT r.order_id AS id, sum(r.amount) AS back FROM refunds r JOIN payments p ON p.id = r.payment_id
    WHERE r.status = 'succeeded' AND p.accepted GROUP BY 1
  ) refunded USING (id)
  LEFT JOIN (SELECT order_id AS id, amount AS paid FROM payments WHERE accepted) payment USING (id)
  WHERE (multiplied AND subtotal = goods AND discount_total = off AND tax_total = tax + shipping_tax AND revenue = earned
    AND total = subtotal - discount_total + shipping_total + CASE WHEN prices_include_tax THEN 0 ELSE tax_total END
    AND paid_total IS NOT DISTINCT FROM paid AND refunded_total = least(coalesce(back, 0), coalesce(paid, 0))) IS NOT TRUE`;

const UNITS_IN_RECORDS = `
  SELECT (item ->> 'lineId')::uuid AS id,
    sum(units) FILTER (WHERE kind = 'shipment') AS shipped,
    sum(units) FILTER (WHERE kind IN ('requested', 'approved')) AS coming_back,
    sum(units) FILTER (WHERE kind = 'received') AS returned,
    sum(units) FILTER (WHERE kind = 'succeeded') AS refunded,
    sum((item ->> 'fromOpen')::int) AS removed,
    sum((item ->> 'fromReturned')::int + (item ->> 'fromKept')::int) AS credited
  FROM (
    SELECT 'shipment' AS kind, items FROM shipments
    UNION ALL SELECT status, items FROM returns
    UNION ALL SELECT status, items FROM refunds WHERE NOT undone
  ) records, json_array_elements(items) item, LATERAL (SELECT (item ->> 'quantity')::int AS units) quantity
  GROUP BY 1`;

/**
 * A line's counts are those of its shipments, returns and refunds, and its order's statuses follow from them. An order
 * that is called off loses all its units, as did one that release 0.1.0 took for refunded with a free item left.
 */
export const ORDERS_OFF_UNITS = `
  SELECT o.number::text AS name FROM orders o JOIN order_lines l ON l.order_id = o.id
  LEFT JOIN (${UNITS_IN_RECORDS}) records ON records.id = l.id,
  LATERAL (SELECT quantity - shipped_quantity - removed_quantity AS open) units
  GROUP BY o.id
  HAVING NOT bool_and(
      shipped_quantity = coalesce(shipped, 0) AND returning_quantity = coalesce(coming_back, 0)
      AND returned_quantity = coalesce(returned, 0) AND refunded_quantity = coalesce(refunded, 0)
      AND credited_quantity = coalesce(credited, 0)
      AND (removed_quantity = coalesce(removed, 0) OR removed_quantity = quantity AND (o.closed_as IS NOT NULL OR l.total = l.discount_total)))
    OR (sum(open) > 0 AND o.status NOT IN ('pending', 'paid'))
    OR o.shipping_status <> CASE
      WHEN sum(open) > 0 THEN CASE WHEN sum(shipped_quantity) > 0 THEN 'partially_shipped' ELSE 'unshipped' END
      WHEN sum(shipped_quantity) = 0 THEN 'nothing_to_ship'
      WHEN sum(returned_quantity) = 0 THEN 'shipped'
      WHEN sum(returned_quantity) < sum(shipped_quantity) THEN 'partially_returned' ELSE 'returned' END`;
