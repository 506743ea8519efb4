import { Injectable } from '@nestjs/common';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { columnSet } from '#core/database/column-set.js';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import type { FileCustomer } from './read-customer.js';

export type HashedCustomer = FileCustomer & { emailHash: string };

const CUSTOMER = columnSet({
  email: 'text',
  name: 'text',
  note: 'text',
  metadata: 'json',
  marketingConsent: 'boolean',
  addresses: 'json',
});
const HASHED = columnSet({ email: 'text', emailHash: 'text' });

/** Writes many accounts at a time, straight into the tables of users and customers, so that none has an event. */
@Injectable()
export class ImportedCustomersRepository {
  constructor(
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
  ) {}

  /** The addresses that have an account, or that had one when a file last named them. */
  async knownAmong(customers: HashedCustomer[]): Promise<Set<string>> {
    const rows = await this.database.rows<{ email: string }>(sql`
      SELECT email FROM ${HASHED.rows(customers.map(({ email, emailHash }) => ({ email, emailHash })))}
      WHERE coalesce((SELECT true FROM users u WHERE u.email = given.email), (SELECT true FROM imported_customers WHERE email_hash = "emailHash"))`);
    return new Set(rows.map(({ email }) => email));
  }

  /**
   * The accounts have claimed their addresses from the start, and so get their guests' orders. That is safe, since they
   * have no password: only a link that is sent to the address opens one.
   */
  async insert(customers: FileCustomer[]): Promise<void> {
    this.responseCache.invalidate(TAGS.addresses);
    await this.database.unprepared(sql`
      WITH given AS MATERIALIZED (SELECT gen_random_uuid() AS id, * FROM ${CUSTOMER.rows(customers)}),
      accounts AS (INSERT INTO users (id, email, name, roles, email_claimed) SELECT id, email, name, '{user}', true FROM given),
      listed AS (
        INSERT INTO customers (id, user_id, email, name, search_text, note, metadata, marketing_consent)
        SELECT id, id, email, name, '', note, metadata, "marketingConsent" FROM given
      ),
      addresses AS (
        INSERT INTO customer_addresses (user_id, address, default_shipping, default_billing)
        SELECT id, entry.* FROM given, json_to_recordset(addresses) entry (address json, "defaultShipping" boolean, "defaultBilling" boolean)
      )
      UPDATE orders o SET customer_id = given.id FROM given
      WHERE o.customer_id IS NULL AND o.email = given.email AND o.email = ANY (${customers.map(({ email }) => email)}::text[])`);
  }

  async remember(customers: HashedCustomer[]): Promise<void> {
    await this.database.rows(sql`
      INSERT INTO imported_customers (email_hash, user_id)
      SELECT * FROM (
        SELECT "emailHash", (SELECT id FROM users u WHERE u.email = given.email) AS id
        FROM ${HASHED.rows(customers.map(({ email, emailHash }) => ({ email, emailHash })))}
      ) owners WHERE id IS NOT NULL ON CONFLICT DO NOTHING`);
  }
}
