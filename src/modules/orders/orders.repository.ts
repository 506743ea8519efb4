import { Injectable } from '@nestjs/common';
import pg from 'pg';
import type { Caller } from '#core/access/caller.js';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { fold } from '#core/common/fold.js';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { allOf, containing, opaqueArray, rawSql, sql, type Sql } from '#core/database/sql.js';
import { together } from '#core/database/together.js';
import { LINE_COLUMNS, LINE_COUNT_COLUMNS, ORDER_RECORD, toOrderRow, UPDATED_COLUMNS } from './order-columns.js';
import type { LineRecord, OrderRecord } from './order-record.js';
import type { Order } from './order.entity.js';
import type { OrderQuery } from './orders.dto.js';
import type { ShortOrderDto } from './short-orders/short-orders.dto.js';

@Injectable()
export class OrdersRepository {
  constructor(
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<OrderRecord | undefined> {
    return this.database.first(sql`SELECT ${ORDER_RECORD} FROM orders o WHERE o.id = ${id}`);
  }

  findByNumber(number: string): Promise<OrderRecord | undefined> {
    return this.database.first(sql`SELECT ${ORDER_RECORD} FROM orders o WHERE o.number = ${number}`);
  }

  findMany(ids: string[]): Promise<OrderRecord[]> {
    return this.database.rows(sql`SELECT ${ORDER_RECORD} FROM orders o WHERE o.id = ANY (${opaqueArray('uuid', ids)})`);
  }

  /** The newest orders with open units of a variant, as many as it takes to make up `shortfall` units. */
  shortOf(variantId: string, shortfall: number, limit: number): Promise<ShortOrderDto[]> {
    return this.database.rows(sql`
      SELECT id AS "orderId", number::text AS number, status, least(open, ${shortfall} - newer)::int AS "shortQuantity"
      FROM (
        SELECT *, sum(open) OVER (ORDER BY number DESC) - open AS newer FROM (
          SELECT o.id, o.number, o.status, sum(l.quantity - l.shipped_quantity - l.removed_quantity) AS open
          FROM order_lines l JOIN orders o ON o.id = l.order_id
          WHERE l.variant_id = ${variantId} AND l.quantity > l.shipped_quantity + l.removed_quantity GROUP BY o.id
        ) holders
      ) queue
      WHERE newer < ${shortfall} ORDER BY queue.number LIMIT ${limit}`);
  }

  /** In two statements: one that had waited for the lock would show the lines as they were before. */
  async findForEdit(id: string): Promise<OrderRecord | undefined> {
    const locking = this.database.rows(sql`SELECT FROM orders WHERE id = ${id} FOR NO KEY UPDATE`);
    return (await together(locking, this.find(id)))[1];
  }

  /** With an `owner`, the query's own filters can only narrow that customer's orders. */
  async list(query: OrderQuery, owner: Caller | undefined): Promise<Page<OrderRecord>> {
    const visible = allOf(owner !== undefined && ownedBy(owner));
    const where = allOf(
      visible,
      query.customerId !== undefined && sql`o.customer_id = ${query.customerId}`,
      // In the text, because a kept plan must know that a partial index serves each of these.
      query.status !== 'any' && rawSql(`o.status = ${pg.escapeLiteral(query.status)}`),
      query.paymentStatus !== undefined && rawSql(`o.payment_status = ${pg.escapeLiteral(query.paymentStatus)}`),
      query.shippingStatus !== undefined && rawSql(`o.shipping_status = ${pg.escapeLiteral(query.shippingStatus)}`),

      query.q !== undefined && (await this.matching(query.q, visible)),
    );
    // A rare text is best found by the trigram index, and a common one by reading from the newest order on.
    const unprepared = query.q !== undefined;
    return this.pager.page({ table: 'orders', alias: 'o', columns: ORDER_RECORD, where, unprepared }, query, {
      createdAt: 'o.placed_at',
    });
  }

  ofCustomer(customerId: string): Promise<Pick<Order, 'id' | 'email'>[]> {
    return this.database.rows(sql`SELECT id, email FROM orders WHERE customer_id = ${customerId}`);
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

  /** Writes the order's row, and the counts of those lines that changed. */
  async update(order: OrderRecord, changedLines: LineRecord[]): Promise<void> {
    this.responseCache.invalidate(TAGS.sales);
    await this.database.rows(sql`
      WITH counted AS (
        UPDATE order_lines l SET ${LINE_COUNT_COLUMNS.assign} FROM ${LINE_COUNT_COLUMNS.rows(changedLines)}
        WHERE l.order_id = ${order.id} AND l.id = given.id
      )
      UPDATE orders o SET ${UPDATED_COLUMNS.assign},
        check_at = CASE WHEN given.status = 'pending' THEN o.check_at END,
        guest_network = CASE WHEN given.status = 'pending' THEN o.guest_network END
      FROM ${UPDATED_COLUMNS.rows([toOrderRow(order)])} WHERE o.id = ${order.id}`);
  }

  async replaceLines(orderId: string, lines: LineRecord[]): Promise<void> {
    await this.database.rows(sql`DELETE FROM order_lines WHERE order_id = ${orderId}`);
    await this.database.rows(sql`
      INSERT INTO order_lines (order_id, ${LINE_COLUMNS.names}) SELECT ${orderId}::uuid, * FROM ${LINE_COLUMNS.rows(lines)}`);
  }

  /** Digits are an order's number if there is such an order. Otherwise they may be a SKU or a tracking number. */
  private async matching(text: string, visible: Sql): Promise<Sql> {
    const number = /^#?(\d{1,15})$/.exec(text)?.[1];
    const numbered = sql`o.number = ${number}`;
    if (number && (await this.database.first(sql`SELECT FROM orders o WHERE ${numbered} AND ${visible}`)))
      return numbered;
    return sql`o.search_text LIKE ${containing(fold(text))}`;
  }
}

/** A guest's orders show from the moment that the address is claimed, not only once a job has handed them over. */
function ownedBy({ id, email, emailClaimed }: Caller): Sql {
  return emailClaimed
    ? sql`(o.customer_id = ${id} OR (o.customer_id IS NULL AND o.email = ${email}))`
    : sql`o.customer_id = ${id}`;
}
