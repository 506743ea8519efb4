import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import pg from 'pg';
import { Repository } from 'typeorm';
import type { Caller } from '#core/access/caller.js';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { Database } from '#core/database/database.js';
import type { Sort } from '#core/database/paging/keyset.js';
import { pageOfRows } from '#core/database/paging/page-of-rows.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { allOf, containing, isoTime, rawSql, sql, type Sql } from '#core/database/sql.js';
import type { OrderLine } from './order-line.entity.js';
import { Order } from './order.entity.js';
import type { OrderDto, OrderQuery } from './orders.dto.js';

const NEWEST_FIRST: Sort = { key: 'o.placed_at', type: 'time', descending: true };

const COLUMNS = rawSql(`
  o.id, o.number::text AS number, o.status, o.customer_id AS "customerId", o.email, o.currency,
  array_to_json(ARRAY(
    SELECT line FROM order_lines l, LATERAL (
      SELECT l.variant_id AS "variantId", l.product_id AS "productId", l.sku, l.name, l.options, l.quantity,
        l.unit_price AS "unitPrice", l.total, l.discount_total AS "discountTotal", l.tax_total AS "taxTotal",
        l.tax_rate AS "taxRate", l.refunded_quantity AS "refundedQuantity"
    ) line
    WHERE l.order_id = o.id ORDER BY l.position
  )) AS items,
  o.subtotal, o.discount_code AS "discountCode", o.discount_total AS "discountTotal",
  o.shipping_method AS "shippingMethod", o.shipping_total AS "shippingTotal", o.shipping_tax AS "shippingTax",
  o.shipping_tax_rate AS "shippingTaxRate", o.prices_include_tax AS "pricesIncludeTax", o.tax_total AS "taxTotal",
  o.total, o.refunded_total AS "refundedTotal", o.shipping_address AS "shippingAddress", o.carrier,
  o.tracking_number AS "trackingNumber", ${isoTime('o.placed_at')} AS "placedAt",
  ${isoTime('o.expires_at')} AS "expiresAt", o.history`);

export type LineFigures = Pick<OrderLine, 'variantId' | 'refundedQuantity' | 'revenue'>;

@Injectable()
export class OrdersRepository {
  constructor(
    @InjectRepository(Order) private readonly orderRepository: Repository<Order>,
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
  ) {}

  find(id: string): Promise<OrderDto | undefined> {
    return this.database.first(sql`SELECT ${COLUMNS} FROM orders o WHERE o.id = ${id}`);
  }

  /** In two statements: one that had waited for the lock would show the lines as they were before. */
  async findForEdit(id: string): Promise<OrderDto | undefined> {
    await this.database.rows(sql`SELECT FROM orders WHERE id = ${id} FOR NO KEY UPDATE`);
    return this.find(id);
  }

  async discountOf(id: string): Promise<string | null> {
    return (await this.orderRepository.findOneOrFail({ select: { id: true, discountId: true }, where: { id } }))
      .discountId;
  }

  /** With an `owner`, the query's own filters can only narrow that customer's orders. */
  list(query: OrderQuery, owner: Caller | undefined): Promise<Page<OrderDto>> {
    const where = allOf(
      owner !== undefined && ownedBy(owner),
      query.customerId !== undefined && sql`o.customer_id = ${query.customerId}`,
      // In the text, because a kept plan must know that the partial index serves it.
      query.status !== undefined && rawSql(`o.status = ${pg.escapeLiteral(query.status)}`),
      query.q !== undefined && matching(query.q),
    );
    return pageOfRows(
      this.database,
      { table: 'orders', alias: 'o', columns: COLUMNS, where, sort: NEWEST_FIRST },
      query,
    );
  }

  async firstCurrency(): Promise<string | undefined> {
    return (await this.database.first<Pick<Order, 'currency'>>(sql`SELECT currency FROM orders LIMIT 1`))?.currency;
  }

  async pendingOf(customerId: string): Promise<string[]> {
    const pending = await this.orderRepository.find({ select: { id: true }, where: { customerId, status: 'pending' } });
    return pending.map((order) => order.id);
  }

  /** Each comes up again unless it leaves `pending`: after 5 seconds at first, and at last once an hour. */
  async claimOverdue(): Promise<string[]> {
    const claimed = await this.database.rows<{ id: string }>(sql`
      UPDATE orders SET check_at = now() + least(greatest((now() - expires_at) / 10, '5 seconds'), '1 hour')
      WHERE id = ANY (ARRAY(
        SELECT id FROM orders WHERE check_at <= now() ORDER BY check_at LIMIT 100 FOR NO KEY UPDATE SKIP LOCKED
      ))
      RETURNING id`);
    return claimed.map(({ id }) => id);
  }

  async checkOnTime(id: string): Promise<void> {
    await this.database.rows(sql`UPDATE orders SET check_at = expires_at WHERE id = ${id}`);
  }

  async adopt(customerId: string, email: string): Promise<void> {
    this.responseCache.invalidate(TAGS.addresses);
    await this.database.rows(
      sql`UPDATE orders SET customer_id = ${customerId} WHERE customer_id IS NULL AND email = ${email}`,
    );
  }

  /** The addresses under which an account's orders were placed. */
  async emailsOf(customerId: string): Promise<string[]> {
    const rows = await this.database.rows<{ email: string }>(
      sql`SELECT DISTINCT email FROM orders WHERE customer_id = ${customerId}`,
    );
    return rows.map(({ email }) => email);
  }

  /** Country and region stay, as figures for tax. A paid order keeps its address, because it still has to be shipped. */
  async anonymize(customerId: string, email: string): Promise<void> {
    await this.database.rows(sql`
      UPDATE orders SET
        email = ${email},
        tracking_number = NULL,
        shipping_address = CASE WHEN status = 'paid' THEN shipping_address ELSE json_strip_nulls(json_build_object(
          'name', 'Removed', 'line1', 'Removed', 'city', 'Removed',
          'region', shipping_address -> 'region', 'country', shipping_address -> 'country')) END,
        history = (SELECT json_agg(step || '{"note": null}') FROM jsonb_array_elements(history::jsonb) step)
      WHERE customer_id = ${customerId}`);
  }

  async update(id: string, changes: Partial<Order>): Promise<void> {
    this.responseCache.invalidate(TAGS.sales);
    await this.orderRepository.update({ id }, changes);
  }

  async updateLines(id: string, lines: LineFigures[]): Promise<void> {
    await this.database.rows(sql`
      UPDATE order_lines l SET refunded_quantity = given."refundedQuantity", revenue = given.revenue
      FROM json_to_recordset(${JSON.stringify(lines)}) AS given("variantId" uuid, "refundedQuantity" int, revenue bigint)
      WHERE l.order_id = ${id} AND l.variant_id = given."variantId"`);
  }
}

/** A guest's orders show from the moment that the address is verified, not only once a job has handed them over. */
function ownedBy({ id, email, emailVerified }: Caller): Sql {
  return emailVerified
    ? sql`(o.customer_id = ${id} OR (o.customer_id IS NULL AND o.email = ${email}))`
    : sql`o.customer_id = ${id}`;
}

function matching(text: string): Sql {
  const number = /^#?(\d{1,15})$/.exec(text)?.[1];
  if (number) return sql`o.number = ${number}`;
  return sql`(o.email ILIKE ${containing(text)} OR o.shipping_address ->> 'name' ILIKE ${containing(text)})`;
}
