import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { together } from '#core/database/together.js';
import { INSERTED_COLUMNS, LINE_COLUMNS, toOrderRow } from '../order-columns.js';
import type { OrderRecord } from '../order-record.js';
import type { NewOrder } from './new-order.js';

/** Whose unpaid orders count together: an account's, or those of the guests on one network. */
export type OrderHolder = { customerId: string } | { guestNetwork: string };

export interface Unpaid {
  orders: number;
  /** 0 unless they were asked for. */
  units: number;
  /** Until the first of them expires. */
  secondsLeft: number;
}

@Injectable()
export class CheckoutRepository {
  constructor(private readonly database: Database) {}

  /** The lock makes one holder's orders take turns, or several at once could all find room for one more. */
  async lockAndCountUnpaid(holder: OrderHolder, { withUnits }: { withUnits: boolean }): Promise<Unpaid> {
    const held =
      'customerId' in holder
        ? sql`customer_id = ${holder.customerId} AND guest_network IS NULL`
        : sql`guest_network = ${holder.guestNetwork}`;
    const units = withUnits ? sql`(SELECT sum(quantity) FROM order_lines WHERE order_id = orders.id)` : sql`0`;
    const [, unpaid] = await together(
      this.database.lock(`unpaid orders of ${Object.values(holder).join()}`),
      this.database.one<Unpaid>(sql`
        SELECT count(*) AS orders, coalesce(sum(${units}), 0)::bigint AS units,
          coalesce(ceil(extract(epoch FROM min(expires_at) - now())), 0)::int AS "secondsLeft"
        FROM orders WHERE ${held} AND status = 'pending'`),
    );
    return unpaid;
  }

  /** Writes the order and all its lines in one statement. */
  async insert(order: NewOrder, guestNetwork: string | null): Promise<OrderRecord> {
    const row = { ...toOrderRow(order), checkAt: order.expiresAt, guestNetwork };
    const keys = await this.database.one<Pick<OrderRecord, 'id' | 'number'>>(sql`
      WITH placed AS (
        INSERT INTO orders (number, ${INSERTED_COLUMNS.names})
        SELECT nextval('order_numbers'), * FROM ${INSERTED_COLUMNS.rows([row])}
        RETURNING id, number
      ),
      lines AS (
        INSERT INTO order_lines (order_id, ${LINE_COLUMNS.names})
        SELECT placed.id, given.* FROM placed, ${LINE_COLUMNS.rows(order.lines)}
      )
      SELECT id, number::text FROM placed`);
    return { ...keys, ...order };
  }
}
