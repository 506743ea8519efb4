import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { type Sql, sql } from '#core/database/sql.js';
import { codeKeyOf, type DiscountTerms } from './discounts/discount.entity.js';
import type { Terms } from './price.js';

/** Who uses a code. The account and the address each count, so signing out gains no second use. */
export interface Buyer {
  customerId: string | null;
  email: string;
}

type Row = Pick<Terms, 'rates' | 'methods'> & {
  discount: (DiscountTerms & { id: string; current: boolean; usedUp: boolean }) | null;
};

const usesBy = (buyer: Buyer | undefined): Sql => sql`(
  SELECT count(*) FROM discount_uses u WHERE u.discount_id = d.id
    AND (u.customer_id = ${buyer?.customerId}::uuid OR u.email_hash = sha256(convert_to(${buyer?.email}::text, 'UTF8'))))`;

/** What a checkout asks of the three tables. */
@Injectable()
export class PricingRepository {
  constructor(private readonly database: Database) {}

  /** One statement, and no lock. */
  terms(country: string | undefined, code: string | undefined, buyer: Buyer | undefined): Promise<Row> {
    const discount = sql`
      SELECT to_json(found) FROM (
        SELECT id, code, percent_off AS "percentOff", amount_off AS "amountOff", free_shipping AS "freeShipping",
          min_subtotal AS "minSubtotal", product_ids AS "productIds", category_ids AS "categoryIds",
          coalesce(starts_at <= now(), true) AND coalesce(ends_at > now(), true) AS current,
          coalesce(uses >= usage_limit OR ${usesBy(buyer)} >= usage_limit_per_customer, false) AS "usedUp"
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
        (${code === undefined ? sql`NULL` : discount}) AS discount`);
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
      WHERE d.id = ${discountId} AND (usage_limit_per_customer IS NULL OR ${usesBy(buyer)} < usage_limit_per_customer)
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
    await this.database.rows(sql`
      UPDATE discount_uses SET email_hash = NULL
      WHERE email_hash IN (SELECT sha256(convert_to(email, 'UTF8')) FROM unnest(${emails}::text[]) email)`);
  }
}
