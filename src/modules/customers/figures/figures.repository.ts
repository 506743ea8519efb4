import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { Customer } from '../customer.entity.js';
import { MAX_METADATA, MAX_NOTE } from '../customers.dto.js';
import { StaleCustomer } from './stale-customer.entity.js';

export type Figures = Pick<Customer, 'userId' | 'email' | 'name' | 'orders' | 'spent' | 'lastOrderAt' | 'createdAt'>;

const STANDS = sql`o.status NOT IN ('cancelled', 'expired')`;
const SUMS = sql`
  count(*) FILTER (WHERE ${STANDS}) AS orders, coalesce(sum(o.paid_total - o.refunded_total), 0)::bigint AS spent,
  max(o.placed_at) FILTER (WHERE ${STANDS}) AS "lastOrderAt"`;

/** Works out customers' figures. Like the reports, it reads the tables of orders and users. */
@Injectable()
export class FiguresRepository {
  constructor(private readonly database: Database) {}

  async anyStale(): Promise<boolean> {
    return (await this.database.first(sql`SELECT FROM stale_customers LIMIT 1`)) !== undefined;
  }

  /** The lock keeps older figures from being written over newer ones. */
  async takeStale(limit: number): Promise<StaleCustomer[]> {
    await this.database.lock('customers');
    return this.database.unprepared(sql`
      DELETE FROM stale_customers WHERE ctid = ANY (ARRAY(SELECT ctid FROM stale_customers LIMIT ${limit}))
      RETURNING id, user_id AS "userId", email`);
  }

  /** The open accounts among `ids`, and those that have claimed one of `emails`. */
  ofAccounts(ids: string[], emails: string[]): Promise<Figures[]> {
    return this.database.unprepared(sql`
      SELECT u.id AS "userId", u.email, u.name, u.created_at AS "createdAt", sums.*
      FROM users u, LATERAL (SELECT ${SUMS} FROM orders o WHERE o.customer_id = u.id) sums
      WHERE u.closed_at IS NULL AND (u.id = ANY (${ids}::uuid[]) OR u.email = ANY (${emails}::text[]) AND u.email_claimed)`);
  }

  /** A guest goes by the name on their latest order. An address without orders gives no row. */
  ofGuests(emails: string[]): Promise<Figures[]> {
    return this.database.unprepared(sql`
      SELECT NULL AS "userId", o.email, min(o.placed_at) AS "createdAt", ${SUMS},
        (array_agg(o.shipping_address ORDER BY o.placed_at DESC))[1] ->> 'name' AS name
      FROM orders o WHERE o.customer_id IS NULL AND o.email = ANY (${emails}::text[]) GROUP BY o.email`);
  }

  async save(kind: 'accounts' | 'guests', figures: (Figures & Pick<Customer, 'searchText'>)[]): Promise<void> {
    await this.database.rows(sql`
      INSERT INTO customers (id, user_id, email, name, search_text, orders, spent, last_order_at, created_at)
      SELECT coalesce("userId", gen_random_uuid()), * FROM json_to_recordset(${JSON.stringify(figures)}) AS given (
        "userId" uuid, email text, name text, "searchText" text, orders int, spent bigint, "lastOrderAt" timestamptz,
        "createdAt" timestamptz)
      ON CONFLICT ${kind === 'accounts' ? sql`(id)` : sql`(email) WHERE user_id IS NULL`} DO UPDATE SET
        email = excluded.email, name = excluded.name, search_text = excluded.search_text, orders = excluded.orders,
        spent = excluded.spent, last_order_at = excluded.last_order_at`);
  }

  /** Deletes guests. An account that has claimed the address gets their note, their metadata and the later consent. */
  async deleteGuests(emails: string[]): Promise<void> {
    const guestIsLater = sql`guest.marketing_consent_at > coalesce(c.marketing_consent_at, '-infinity')`;
    await this.database.unprepared(sql`
      WITH guest AS (DELETE FROM customers WHERE user_id IS NULL AND email = ANY (${emails}::text[]) RETURNING *)
      UPDATE customers c SET version = c.version + 1, updated_at = now(),
        note = nullif(left(concat_ws(E'\n\n', c.note, guest.note), ${MAX_NOTE}), ''),
        metadata = (
          SELECT coalesce(json_object_agg(key, value), '{}') FROM (
            SELECT * FROM jsonb_each(guest.metadata::jsonb || c.metadata::jsonb)
            ORDER BY c.metadata -> key IS NULL LIMIT ${MAX_METADATA}
          ) entries),
        marketing_consent = CASE WHEN ${guestIsLater} THEN guest.marketing_consent ELSE c.marketing_consent END,
        marketing_consent_at = greatest(c.marketing_consent_at, guest.marketing_consent_at)
      FROM guest JOIN users u ON u.email = guest.email AND u.email_claimed WHERE c.id = u.id AND guest.version > 1`);
  }

  async deleteClosed(userIds: string[]): Promise<void> {
    await this.database.unprepared(sql`
      DELETE FROM customers c USING users u WHERE u.id = ANY (${userIds}::uuid[]) AND u.closed_at IS NOT NULL AND c.id = u.id`);
  }
}
