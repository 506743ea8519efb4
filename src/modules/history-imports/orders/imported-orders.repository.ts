import { Injectable } from '@nestjs/common';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { columnSet } from '#core/database/column-set.js';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { INSERTED_COLUMNS, LINE_COLUMNS, toOrderRow, UPDATED_COLUMNS } from '#modules/orders/order-columns.js';
import type { OrderRecord } from '#modules/orders/order-record.js';
import type { CatalogVariant } from './line-products.js';
import type { PastOrder } from './past-order.js';

export interface KnownOrder extends Pick<
  OrderRecord,
  'id' | 'number' | 'customerId' | 'status' | 'total' | 'paidTotal' | 'refundedTotal'
> {
  importedNumber: string;
  placedAt: Date;
  shippedUnits: number;
  /** Something has happened to it here, or its account was closed. */
  isTouched: boolean;
}

const DATED = { orderId: 'uuid', createdAt: 'timestamptz' };
const MONEY = { provider: 'text', amount: 'bigint', currency: 'text' };
const PAYMENT = columnSet({ id: 'uuid', ...DATED, ...MONEY });
const SHIPMENT = columnSet({ ...DATED, items: 'json' });
const REFUND = columnSet({
  ...DATED,
  ...MONEY,
  paymentId: 'uuid',
  items: 'json',
  shippingTotal: 'bigint',
  shippingTax: 'bigint',
  byAmount: 'boolean',
});
const ORDER = INSERTED_COLUMNS.with({ id: 'uuid', number: 'bigint' });
const CHANGED = UPDATED_COLUMNS.with({ id: 'uuid' });
const LINE = LINE_COLUMNS.with({ orderId: 'uuid' });

/** Writes many orders at a time, straight into the tables of orders and of their records, so that none has an event. */
@Injectable()
export class ImportedOrdersRepository {
  constructor(
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
  ) {}

  catalog(): Promise<CatalogVariant[]> {
    return this.database.unprepared(sql`
      SELECT v.id AS "variantId", p.id AS "productId", p.slug, p.name, v.sku, v.options, c.id AS "categoryId", c.name AS "categoryName"
      FROM variants v JOIN products p ON p.id = v.product_id LEFT JOIN categories c ON c.id = p.category_id`);
  }

  /** The accounts that have claimed these addresses, by address. */
  async owners(emails: string[]): Promise<Map<string, string>> {
    const rows = await this.database.unprepared<{ id: string; email: string }>(
      sql`SELECT id, email FROM users WHERE email = ANY (${emails}::text[]) AND email_claimed`,
    );
    return new Map(rows.map(({ id, email }) => [email, id]));
  }

  known(importedNumbers: string[]): Promise<KnownOrder[]> {
    return this.database.unprepared(sql`
      SELECT id, number::text, imported_number AS "importedNumber", placed_at AS "placedAt", customer_id AS "customerId", status,
        total, paid_total AS "paidTotal", refunded_total AS "refundedTotal",
        (SELECT sum(shipped_quantity) FROM order_lines WHERE order_id = o.id) AS "shippedUnits",
        coalesce(
          (SELECT true FROM order_timeline_entries WHERE order_id = o.id LIMIT 1),
          (SELECT closed_at IS NOT NULL FROM users WHERE id = o.customer_id), false) AS "isTouched"
      FROM orders o WHERE imported_number = ANY (${importedNumbers}::text[])`);
  }

  async lock(ids: string[]): Promise<void> {
    await this.database.unprepared(
      sql`SELECT FROM orders WHERE id = ANY (${ids}::uuid[]) ORDER BY id FOR NO KEY UPDATE`,
    );
  }

  async takenAmong(numbers: string[]): Promise<string[]> {
    const rows = await this.database.unprepared<{ number: string }>(
      sql`SELECT number::text FROM orders WHERE number = ANY (${numbers}::bigint[])`,
    );
    return rows.map(({ number }) => number);
  }

  /** Lets new orders go on after `next`, unless they are beyond `highest` already. A rollback does not undo it. */
  async skipNumbers(highest: number, next: number): Promise<void> {
    await this.database.rows(
      sql`SELECT setval('order_numbers', ${next}) FROM order_numbers WHERE last_value <= ${highest}`,
    );
  }

  async nextNumber(): Promise<string> {
    return (await this.database.one<{ number: string }>(sql`SELECT nextval('order_numbers')::text AS number`)).number;
  }

  async insert(orders: PastOrder[]): Promise<void> {
    await this.database.rows(
      sql`INSERT INTO orders (${ORDER.names}) SELECT * FROM ${ORDER.rows(orders.map(({ order }) => toOrderRow(order)))}`,
    );
    await this.insertRecords(orders);
  }

  /** Writes locked orders anew, with their lines and their records. */
  async replace(orders: PastOrder[]): Promise<void> {
    const ids = sql`ANY (${orders.map(({ order }) => order.id)}::uuid[])`;
    await this.database.unprepared(sql`
      UPDATE orders o SET ${UPDATED_COLUMNS.assign} FROM ${CHANGED.rows(orders.map(({ order }) => toOrderRow(order)))}
      WHERE o.id = given.id AND o.id = ${ids}`);
    // An order that becomes paid gets a sale, but the old shop has declared its tax.
    for (const table of [sql`sales`, sql`refunds`, sql`payments`, sql`shipments`, sql`order_lines`])
      await this.database.unprepared(sql`DELETE FROM ${table} WHERE order_id = ${ids}`);
    await this.insertRecords(orders);
  }

  async analyze(): Promise<void> {
    await this.database.rows(sql`ANALYZE (SKIP_LOCKED) orders, order_lines, payments, shipments, refunds`);
  }

  private async insertRecords(orders: PastOrder[]): Promise<void> {
    this.responseCache.invalidate(TAGS.sales);
    const lines = orders.flatMap(({ order }) => order.lines.map((line) => ({ ...line, orderId: order.id })));
    await this.database.rows(sql`
      WITH lines AS (INSERT INTO order_lines (${LINE.names}) SELECT * FROM ${LINE.rows(lines)}),
      paid AS (
        INSERT INTO payments (${PAYMENT.names}, status, accepted)
        SELECT *, 'succeeded', true FROM ${PAYMENT.rows(orders.flatMap(({ payment }) => payment ?? []))}
      ),
      shipped AS (INSERT INTO shipments (${SHIPMENT.names}) SELECT * FROM ${SHIPMENT.rows(orders.flatMap(({ shipment }) => shipment ?? []))})
      INSERT INTO refunds (${REFUND.names}, status, reason, restock, sent)
      SELECT *, 'succeeded', 'requested', false, true FROM ${REFUND.rows(orders.flatMap(({ refund }) => refund ?? []))}`);
  }
}
