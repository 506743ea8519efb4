import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { rawSql, sql } from '#core/database/sql.js';
import type { DemoKind } from './demo-record.entity.js';

const DEMO_ORDERS = sql`SELECT id FROM demo_records WHERE kind = 'order'`;
/** In the order in which they can be deleted. The lines and the timeline go with their order. */
const TABLES_OF_ORDERS = ['returns', 'disputes', 'refunds', 'payments', 'shipments'];

/** The demo store lies in the tables of several modules, so this works across them, in SQL. */
@Injectable()
export class DemoRepository {
  constructor(private readonly database: Database) {}

  /** The lock under which the demo is added. */
  lock(): Promise<void> {
    return this.database.lock('setup');
  }

  async mark(kind: DemoKind, { id, name }: { id: string; name?: string }): Promise<void> {
    await this.database.rows(sql`INSERT INTO demo_records (id, kind, name) VALUES (${id}, ${kind}, ${name ?? null})`);
  }

  async orderIds(): Promise<string[]> {
    return (await this.database.rows<{ id: string }>(sql`${DEMO_ORDERS} ORDER BY id`)).map(({ id }) => id);
  }

  /** Those that still have their demo name. The shop has used one that is in an order, was edited or has a variant of its own. */
  products(): Promise<{ id: string; isUsed: boolean }[]> {
    return this.database.rows(sql`
      SELECT id, p.version > 1 OR EXISTS (
        SELECT FROM variants v WHERE v.product_id = p.id
          AND (v.sku IS NULL OR v.sku NOT LIKE 'DEMO-%' OR EXISTS (SELECT FROM order_lines l WHERE l.variant_id = v.id))
      ) AS "isUsed"
      FROM products p JOIN demo_records USING (id, name) ORDER BY id`);
  }

  /** Those that still have their demo name, and that no product, category or discount uses. */
  unusedCategories(): Promise<{ id: string }[]> {
    return this.database.rows(sql`
      SELECT id FROM categories c JOIN demo_records USING (id, name)
      WHERE NOT EXISTS (SELECT FROM products WHERE category_id = c.id OR c.id = ANY (category_ids))
        AND NOT EXISTS (SELECT FROM categories WHERE parent_id = c.id)
        AND NOT EXISTS (SELECT FROM discounts WHERE c.id = ANY (category_ids))`);
  }

  async deleteOrders(): Promise<void> {
    for (const table of TABLES_OF_ORDERS)
      await this.database.rows(sql`DELETE FROM ${rawSql(table)} WHERE order_id IN (${DEMO_ORDERS})`);
    await this.database.rows(sql`UPDATE stock_movements SET order_id = NULL WHERE order_id IN (${DEMO_ORDERS})`);
    await this.database.rows(sql`DELETE FROM orders WHERE id IN (${DEMO_ORDERS})`);
  }

  async unmarkAll(): Promise<void> {
    await this.database.rows(sql`DELETE FROM demo_records`);
  }

  async currencyOfRealOrders(): Promise<string | undefined> {
    const order = sql`SELECT currency FROM orders WHERE id NOT IN (${DEMO_ORDERS}) LIMIT 1`;
    return (await this.database.first<{ currency: string }>(order))?.currency;
  }

  /** Waits for the orders that are being placed, and keeps new ones out until the unit of work ends. */
  async lockOrders(): Promise<void> {
    await this.database.rows(sql`LOCK orders IN SHARE ROW EXCLUSIVE MODE`);
  }

  async setCurrency(currency: string): Promise<void> {
    for (const [table, orderId] of Object.entries({ orders: 'id', payments: 'order_id', refunds: 'order_id' }))
      await this.database.rows(sql`
        UPDATE ${rawSql(table)} SET currency = ${currency} WHERE ${rawSql(orderId)} IN (${DEMO_ORDERS}) AND currency <> ${currency}`);
  }
}
