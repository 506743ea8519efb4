import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Database } from '../../core/database/database.js';
import { FOR_EDIT } from '../../core/database/editable.entity.js';
import { allOf, isoTime, rawSql, sql } from '../../core/database/sql.js';
import type { Sort } from '../../core/paging/keyset.js';
import { pageOfRows } from '../../core/paging/page-of-rows.js';
import type { Page } from '../../core/paging/page.dto.js';
import type { Offer } from '../catalog/variants/variants.service.js';
import { Order } from './order.entity.js';
import type { OrderDto, OrderQuery } from './orders.dto.js';

const NEWEST_FIRST: Sort = { key: 'o.placed_at', type: 'time', descending: true };

const COLUMNS = rawSql(`
  o.id, o.number::text AS number, o.status, o.customer_id AS "customerId", o.email, o.currency,
  array_to_json(ARRAY(
    SELECT line FROM order_lines l, LATERAL (
      SELECT l.variant_id AS "variantId", l.product_id AS "productId", l.sku, l.name, l.options, l.quantity,
        l.unit_price AS "unitPrice", l.total
    ) line
    WHERE l.order_id = o.id ORDER BY l.position
  )) AS items,
  o.subtotal, o.discount_total AS "discountTotal", o.shipping_total AS "shippingTotal", o.tax_total AS "taxTotal",
  o.total, o.shipping_address AS "shippingAddress", ${isoTime('o.placed_at')} AS "placedAt", o.history`);

@Injectable()
export class OrdersRepository {
  constructor(
    @InjectRepository(Order) private readonly orders: Repository<Order>,
    private readonly database: Database,
  ) {}

  find(id: string): Promise<OrderDto | undefined> {
    return this.database.first(sql`SELECT ${COLUMNS} FROM orders o WHERE o.id = ${id}`);
  }

  findForEdit(id: string): Promise<Order | null> {
    return this.orders.findOne({ where: { id }, lock: FOR_EDIT });
  }

  /** With an `ownerId`, the query's own filters can only narrow that customer's orders. */
  list(query: OrderQuery, ownerId: string | undefined): Promise<Page<OrderDto>> {
    const where = allOf(
      ownerId !== undefined && sql`o.customer_id = ${ownerId}`,
      query.customerId !== undefined && sql`o.customer_id = ${query.customerId}`,
      query.status !== undefined && sql`o.status = ${query.status}`,
    );
    return pageOfRows(
      this.database,
      { table: 'orders', alias: 'o', columns: COLUMNS, where, sort: NEWEST_FIRST },
      query,
    );
  }

  /** Writes the order and all its lines in one statement. */
  async insert(order: Omit<OrderDto, 'id' | 'number'>, offers: Offer[]): Promise<OrderDto> {
    const offered = new Map(offers.map((offer) => [offer.id, offer]));
    const lines = order.items.map((line, position) => {
      const { categoryId, categoryName } = offered.get(line.variantId) ?? {};
      return { ...line, position, categoryId, categoryName };
    });
    const keys = await this.database.one<Pick<OrderDto, 'id' | 'number'>>(sql`
      WITH placed AS (
        INSERT INTO orders (number, status, customer_id, email, currency, subtotal, discount_total, shipping_total,
          tax_total, total, shipping_address, history, placed_at)
        VALUES (nextval('order_numbers'), ${order.status}, ${order.customerId}, ${order.email}, ${order.currency},
          ${order.subtotal}, ${order.discountTotal}, ${order.shippingTotal}, ${order.taxTotal}, ${order.total},
          ${JSON.stringify(order.shippingAddress)}, ${JSON.stringify(order.history)}, ${order.placedAt})
        RETURNING id, number
      ),
      lines AS (
        INSERT INTO order_lines (order_id, position, variant_id, product_id, sku, name, options, quantity, unit_price,
          total, category_id, category_name)
        SELECT placed.id, line.* FROM placed, json_to_recordset(${JSON.stringify(lines)}) AS line(position int,
          "variantId" uuid, "productId" uuid, sku text, name text, options json, quantity int, "unitPrice" bigint,
          total bigint, "categoryId" uuid, "categoryName" text)
      )
      SELECT id, number::text FROM placed`);
    return { ...keys, ...order };
  }

  async pendingOf(customerId: string): Promise<string[]> {
    const pending = await this.orders.find({ select: { id: true }, where: { customerId, status: 'pending' } });
    return pending.map((order) => order.id);
  }

  /** Country and region stay, as figures for tax. A paid order keeps its address, because it still has to be shipped. */
  async anonymize(customerId: string, email: string): Promise<void> {
    await this.database.rows(sql`
      UPDATE orders SET
        email = ${email},
        shipping_address = CASE WHEN status = 'paid' THEN shipping_address ELSE json_strip_nulls(json_build_object(
          'name', 'Removed', 'line1', 'Removed', 'city', 'Removed',
          'region', shipping_address -> 'region', 'country', shipping_address -> 'country')) END,
        history = (SELECT json_agg(step || '{"note": null}') FROM jsonb_array_elements(history::jsonb) step)
      WHERE customer_id = ${customerId}`);
  }

  async update(id: string, changes: Pick<Order, 'status' | 'history'>): Promise<void> {
    await this.orders.update({ id }, changes);
  }
}
