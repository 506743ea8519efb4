import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { netOf } from '#modules/pricing/price.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { OrderDto } from '../orders.dto.js';
import type { CartLine } from './cart.js';

/** Whose unpaid orders count together: an account's, or those of the guests on one network. */
export type CodeOwner = { customerId: string } | { guestNetwork: string };

interface Unseen {
  lines: Pick<CartLine, 'categoryId' | 'categoryName'>[];
  discountId: string | null;
  guestNetwork: string | null;
}

const json = (value: object | null): string | null => value && JSON.stringify(value);

@Injectable()
export class CheckoutRepository {
  constructor(private readonly database: Database) {}

  /** The lock makes one holder's orders take turns, or several at once could all find room for one more. */
  async lockAndCountUnpaid(holder: CodeOwner): Promise<{ count: number; secondsLeft: number }> {
    await this.database.lock(`unpaid orders of ${Object.values(holder).join()}`);
    const held =
      'customerId' in holder
        ? sql`customer_id = ${holder.customerId} AND guest_network IS NULL`
        : sql`guest_network = ${holder.guestNetwork}`;
    return this.database.one(sql`
      SELECT count(*), coalesce(ceil(extract(epoch FROM min(expires_at) - now())), 0)::int AS "secondsLeft"
      FROM orders WHERE ${held} AND status = 'pending'`);
  }

  /** Writes the order and all its lines in one statement. */
  async insert(order: Omit<OrderDto, 'id' | 'number'>, unseen: Unseen): Promise<OrderDto> {
    const lines = order.items.map((line, position) => {
      const { categoryId, categoryName } = unseen.lines[position] ?? {};
      return { ...line, position, categoryId, categoryName, revenue: netOf(line, order.pricesIncludeTax) };
    });
    const keys = await this.database.one<Pick<OrderDto, 'id' | 'number'>>(sql`
      WITH placed AS (
        INSERT INTO orders (number, status, customer_id, email, guest_network, currency, subtotal, discount_id,
          discount_code, discount_total, shipping_method, shipping_total, shipping_tax, shipping_tax_rate,
          prices_include_tax, tax_total, total, revenue, shipping_address, history, placed_at, expires_at, check_at)
        VALUES (nextval('order_numbers'), ${order.status}, ${order.customerId}, ${order.email}, ${unseen.guestNetwork},
          ${order.currency}, ${order.subtotal}, ${unseen.discountId}, ${order.discountCode}, ${order.discountTotal},
          ${json(order.shippingMethod)}, ${order.shippingTotal}, ${order.shippingTax}, ${json(order.shippingTaxRate)},
          ${order.pricesIncludeTax}, ${order.taxTotal}, ${order.total}, ${sumOf(lines.map((line) => line.revenue))},
          ${json(order.shippingAddress)}, ${json(order.history)}, ${order.placedAt}, ${order.expiresAt}, ${order.expiresAt})
        RETURNING id, number
      ),
      lines AS (
        INSERT INTO order_lines (order_id, position, variant_id, product_id, sku, name, options, quantity, unit_price,
          total, discount_total, tax_total, tax_rate, revenue, category_id, category_name)
        SELECT placed.id, line.* FROM placed, json_to_recordset(${json(lines)}) AS line(position int,
          "variantId" uuid, "productId" uuid, sku text, name text, options json, quantity int, "unitPrice" bigint,
          total bigint, "discountTotal" bigint, "taxTotal" bigint, "taxRate" json, revenue bigint, "categoryId" uuid,
          "categoryName" text)
      )
      SELECT id, number::text FROM placed`);
    return { ...keys, ...order };
  }
}
