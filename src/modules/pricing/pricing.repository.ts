import { Injectable } from '@nestjs/common';
import { Keyring } from '#core/config/keyring.js';
import { Database } from '#core/database/database.js';
import { type Sql, sql } from '#core/database/sql.js';
import { codeKeyOf, type DiscountTerms } from './discounts/discount.entity.js';
import type { Terms } from './price.js';

/** Who uses a code. The account and the address each count, so signing out gains no second use. */
export interface Buyer {
  customerId: string | null;
  email: string;
  /** Whether the address is known to be the buyer's. Only then may a quote tell that it has used a code. */
  emailVerified?: boolean;
}

type Row = Pick<Terms, 'rates' | 'methods'> & {
  discount: (DiscountTerms & { id: string; current: boolean; usedUp: boolean }) | null;
};

/** What a checkout asks of the three tables. */
@Injectable()
export class PricingRepository {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  /** One statement, and no lock. */
  terms(country: string | undefined, code: string | undefined, buyer: Buyer | undefined): Promise<Row> {
    const usesOfBuyer = (): Sql => this.usesBy(buyer?.customerId, buyer?.emailVerified ? buyer.email : undefined);
    const discount = (): Sql => sql`
      SELECT to_json(found) FROM (
        SELECT id, code, percent_off AS "percentOff", amount_off AS "amountOff", free_shipping AS "freeShipping",
          min_subtotal AS "minSubtotal", product_ids AS "productIds", category_ids AS "categoryIds",
          coalesce(starts_at <= now(), true) AND coalesce(ends_at > now(), true) AS current,
          coalesce(uses >= usage_limit OR ${usesOfBuyer()} >= usage_limit_per_customer, false) AS "usedUp"
        FROM discounts d WHERE code_key = ${code && codeKeyOf(code)} AND active
      ) found`;
    return this.database.one(sql`
      SELECT
        array_to_json(ARRAY(
          SELECT rate FROM (
            SELECT name, region, tax_class AS "taxClass", percent, applies_to_shipping AS "appliesToShipping"
            FROM tax_rates WHERE country = ${country} ORDER BY created_at
          ) rate
        )) AS rates,
        array_to_json(ARRAY(
          SELECT method FROM (
            SELECT id, name, price, countries, free_above AS "freeAbove"
            FROM shipping_methods WHERE active ORDER BY created_at
          ) method
        )) AS methods,
        (${code === undefined ? sql`NULL` : discount()}) AS discount`);
  }

  /**
   * Says whether both limits had room; after `false`, roll back. The first statement locks the discount, so that the
   * second one sees every use before it.
   */
  async takeUse(discountId: string, orderId: string, buyer: Buyer): Promise<boolean> {
    const counted = await this.database.rows(sql`
      UPDATE discounts SET uses = uses + 1 WHERE id = ${discountId} AND coalesce(uses < usage_limit, true) RETURNING 1`);
    if (counted.length === 0) return false;
    const noted = await this.database.rows(sql`
      INSERT INTO discount_uses (order_id, discount_id, customer_id, email_hash)
      SELECT ${orderId}, d.id, ${buyer.customerId}, sha256(convert_to(${buyer.email}::text, 'UTF8')) FROM discounts d
      WHERE d.id = ${discountId} AND (usage_limit_per_customer IS NULL OR ${this.usesBy(buyer.customerId, buyer.email)} < usage_limit_per_customer)
      RETURNING 1`);
    return noted.length > 0;
  }

  /** The discount is locked before its use, as a delete of the discount locks them. */
  async returnUse(orderId: string): Promise<void> {
    await this.database.rows(sql`
      WITH counted AS (
        UPDATE discounts SET uses = uses - 1
        WHERE id = (SELECT discount_id FROM discount_uses WHERE order_id = ${orderId}) RETURNING id
      )
      DELETE FROM discount_uses WHERE order_id = ${orderId} AND discount_id = (SELECT id FROM counted)`);
  }

  async forget(emails: string[]): Promise<void> {
    for (const email of emails) {
      await this.database.rows(sql`
        UPDATE discount_uses u SET email_hash = CASE WHEN d.usage_limit_per_customer IS NOT NULL THEN ${this.keyedHashOf(email)} END
        FROM discounts d WHERE d.id = u.discount_id AND u.email_hash = sha256(convert_to(${email}::text, 'UTF8'))`);
    }
  }

  /** Anyone can order as a guest under an account's address, so such a use does not count against that account. */
  private usesBy(customerId: string | null | undefined, email: string | undefined): Sql {
    return sql`(
      SELECT count(*) FROM discount_uses u WHERE u.discount_id = d.id AND (
        u.customer_id = ${customerId}::uuid
        OR u.email_hash IN (sha256(convert_to(${email}::text, 'UTF8')), ${this.keyedHashOf(email)})
          AND (u.customer_id IS NOT NULL OR NOT EXISTS (
            SELECT FROM users, orders WHERE users.id = ${customerId}::uuid AND orders.id = u.order_id AND orders.placed_at > users.created_at))))`;
  }

  /** Unlike a plain hash, it cannot be matched with a list of addresses by someone who has only the database. */
  private keyedHashOf(email: string | undefined): Sql {
    return sql`convert_to(${email && this.keyring.derive('closed addresses', email)}::text, 'UTF8')`;
  }
}
