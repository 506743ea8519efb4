import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { allOf, Sql, sql } from '#core/database/sql.js';
import { startOfDay } from '#core/database/start-of-day.js';
import type { Scope } from '../reports.repository.js';
import { TaxTotalDto } from './tax-report.dto.js';

function within(time: Sql, { from, to, timeZone }: Scope): Sql {
  return allOf(
    sql`${time} IS NOT NULL`,
    from !== undefined && sql`${time} >= ${startOfDay(sql`${from}::date`, timeZone)}`,
    to !== undefined && sql`${time} < ${startOfDay(sql`${to}::date + 1`, timeZone)}`,
  );
}

/** As `shippingPartsOf`. */
const SHIPPING_PARTS = sql`coalesce(o.shipping_parts, json_build_array(
  json_build_object('taxRate', o.shipping_tax_rate, 'total', o.shipping_total, 'taxTotal', o.shipping_tax)))`;

/** The order's lines and the parts of its shipping. */
const SOLD = sql`
  SELECT tax_rate AS rate, total - discount_total AS amount, tax_total AS tax FROM order_lines WHERE order_id = o.id
  UNION ALL
  SELECT * FROM json_to_recordset(${SHIPPING_PARTS}) part ("taxRate" json, total bigint, "taxTotal" bigint)`;

/** A refund's `taxes`, and the rest of its worth, which had no rate. */
const REFUNDED = sql`
  WITH taxed AS (SELECT * FROM json_to_recordset(r.taxes) part (percent numeric, total bigint, "taxTotal" bigint))
  SELECT percent AS rate, total - "taxTotal" AS net, "taxTotal" AS tax FROM taxed
  UNION ALL
  SELECT 0, r.shipping_total + (SELECT coalesce(sum(total), 0) FROM json_to_recordset(r.items) item (total bigint))
    - (SELECT coalesce(sum(total), 0) FROM taxed), 0`;

/** It reads only what never changes once it is written: a paid order's amounts, and a refund's amounts and times. */
@Injectable()
export class TaxReportRepository {
  constructor(private readonly database: Database) {}

  /** Regions are as they were typed, so one may have several rows. */
  totals(scope: Scope): Promise<TaxTotalDto[]> {
    return this.database.aggregate(sql`
      SELECT country, region, rate::float8, exemption, sum(net)::bigint AS net, sum(tax)::bigint AS tax
      FROM (
        SELECT s.country, s.region, o.tax_exemption ->> 'kind' AS exemption, coalesce((rate ->> 'percent')::numeric, 0) AS rate,
          amount - CASE WHEN o.prices_include_tax THEN tax ELSE 0 END AS net, tax
        FROM sales s JOIN orders o ON o.id = s.order_id, LATERAL (${SOLD}) sold
        WHERE ${within(sql`s.paid_at`, scope)}
        UNION ALL
        SELECT s.country, s.region, o.tax_exemption ->> 'kind', rate, sign * net, sign * tax
        FROM (
          SELECT *, -1 AS sign FROM refunds WHERE ${within(sql`created_at`, scope)}
          UNION ALL
          SELECT *, 1 FROM refunds WHERE ${within(sql`failed_at`, scope)}
        ) r JOIN sales s USING (order_id) JOIN orders o ON o.id = s.order_id, LATERAL (${REFUNDED}) refunded
      ) entries
      GROUP BY country, region, entries.rate, exemption`);
  }
}
