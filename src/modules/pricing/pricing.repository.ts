import { Injectable } from '@nestjs/common';
import { Keyring } from '#core/config/keyring.js';
import { Database } from '#core/database/database.js';
import { type Sql, sql } from '#core/database/sql.js';
import type { DiscountRule } from './discounts/apply-discounts.js';
import { codeKeyOf } from './discounts/discount.entity.js';
import type { Terms } from './price.js';

/** Who uses a code. The account and the address each count, so signing out gains no second use. */
export interface Buyer {
  customerId: string | null;
  email: string;
  /** Whether the address is known to be the buyer's. Only then may a quote tell that it has used a code. */
  emailVerified?: boolean;
}

export interface TermsQuery {
  country: string | undefined;
  /** The store's own, if its rates are needed. */
  homeCountry: string | undefined;
  code: string | undefined;
  buyer: Buyer | undefined;
  /** For an order that is priced again: it gets the promotions of that moment, and keeps those whose use it holds. */
  placed?: { placedAt: string; promotionIds: string[] };
}

type Row = Required<Pick<Terms, 'rates' | 'methods' | 'promotions' | 'taxExemption'>> & {
  homeRates: Terms['rates'];
  discount: (DiscountRule & { id: string; current: boolean; isForBuyer: boolean; usedUp: boolean }) | null;
};

const RULE = sql`
  id, code, name, percent_off AS "percentOff", amount_off AS "amountOff", buy, get, free_shipping AS "freeShipping",
  shipping_method_ids AS "shippingMethodIds", min_subtotal AS "minSubtotal", product_ids AS "productIds",
  category_ids AS "categoryIds", combines_with_codes AS "combinesWithCodes",
  coalesce(usage_limit, usage_limit_per_customer) IS NOT NULL AS "isLimited"`;

const listOf = (query: Sql): Sql => sql`array_to_json(ARRAY(SELECT item FROM (${query}) item))`;

const ratesIn = (country: string | undefined): Sql =>
  listOf(sql`
    SELECT name, region, postal_codes AS "postalCodes", tax_class AS "taxClass", percent, applies_to_shipping AS "appliesToShipping"
    FROM tax_rates WHERE country = ${country} ORDER BY created_at`);

const METHODS = listOf(sql`
  SELECT id, name, price, countries, regions, min_weight_grams AS "minWeightGrams", max_weight_grams AS "maxWeightGrams",
    free_above AS "freeAbove"
  FROM shipping_methods WHERE active ORDER BY created_at`);

const isCurrent = (time: Sql): Sql => sql`coalesce(starts_at <= ${time}, true) AND coalesce(ends_at > ${time}, true)`;

const isFor = (customerId: string | null | undefined): Sql =>
  sql`(d.customer_group_id IS NULL OR EXISTS (SELECT FROM users WHERE id = ${customerId}::uuid AND customer_group_id = d.customer_group_id))`;

const isUsedUp = (usesOfBuyer: Sql): Sql => sql`(
  coalesce(uses >= usage_limit, false) OR usage_limit_per_customer IS NOT NULL AND ${usesOfBuyer} >= usage_limit_per_customer)`;

/** What a checkout asks of this module's tables. */
@Injectable()
export class PricingRepository {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  /** One statement, and no lock. */
  terms({ country, homeCountry, code, buyer, placed }: TermsQuery): Promise<Row> {
    const { customerId } = buyer ?? {};
    const exemption = sql`SELECT kind, vat_id AS "vatId", reason FROM tax_exemptions WHERE user_id = ${customerId}::uuid`;
    return this.database.one(sql`
      SELECT ${ratesIn(country)} AS rates, ${homeCountry ? ratesIn(homeCountry) : sql`'[]'::json`} AS "homeRates",
        ${METHODS} AS methods, ${listOf(this.promotionsFor(buyer, placed))} AS promotions,
        (SELECT to_json(found) FROM (${exemption}) found) AS "taxExemption",
        ${code === undefined ? sql`NULL` : sql`(SELECT to_json(found) FROM (${this.codeFor(code, buyer)}) found)`} AS discount`);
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
  async returnUse(discountId: string, orderId: string): Promise<void> {
    await this.database.rows(sql`
      WITH counted AS (
        UPDATE discounts SET uses = uses - 1
        WHERE id = (SELECT discount_id FROM discount_uses WHERE order_id = ${orderId} AND discount_id = ${discountId}) RETURNING id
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

  private codeFor(code: string, buyer: Buyer | undefined): Sql {
    const usesOfBuyer = this.usesBy(buyer?.customerId, buyer?.emailVerified ? buyer.email : undefined);
    return sql`
      SELECT ${RULE}, ${isCurrent(sql`now()`)} AS current, ${isFor(buyer?.customerId)} AS "isForBuyer", ${isUsedUp(usesOfBuyer)} AS "usedUp"
      FROM discounts d WHERE code_key = ${codeKeyOf(code)} AND active`;
  }

  /** A guest gets none that is limited for each customer, or a total would tell whether an address has had it. */
  private promotionsFor(buyer: Buyer | undefined, placed: TermsQuery['placed']): Sql {
    const { customerId, email } = buyer ?? {};
    const time = placed ? sql`${placed.placedAt}::timestamptz` : sql`now()`;
    const hasRoom = customerId
      ? sql`NOT ${isUsedUp(this.usesBy(customerId, email))}`
      : sql`usage_limit_per_customer IS NULL AND coalesce(uses < usage_limit, true)`;
    return sql`
      SELECT ${RULE} FROM discounts d
      WHERE code IS NULL AND active AND ${isCurrent(time)} AND ${isFor(customerId)}
        AND ${placed ? sql`created_at <= ${time} AND (id = ANY (${placed.promotionIds}::uuid[]) OR ${hasRoom})` : hasRoom}
      ORDER BY created_at`;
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
