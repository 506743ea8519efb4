import type { MigrationInterface, QueryRunner } from 'typeorm';

export class PromotionsAndTax1798500000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP INDEX tax_rates_place_key;
      CREATE INDEX ON tax_rates (country);
      ALTER TABLE tax_rates ADD postal_codes text[] NOT NULL DEFAULT '{}';
      CREATE TABLE tax_exemptions (
        user_id uuid PRIMARY KEY REFERENCES users ON DELETE CASCADE, kind text NOT NULL, vat_id text, reason text NOT NULL);
      ALTER TABLE shipping_methods
        ADD regions text[] NOT NULL DEFAULT '{}', ADD min_weight_grams integer, ADD max_weight_grams integer;
      ALTER TABLE discounts ALTER code DROP NOT NULL, ALTER code_key DROP NOT NULL, ADD name text, ADD buy integer, ADD get integer,
        ADD shipping_method_ids uuid[] NOT NULL DEFAULT '{}', ADD customer_group_id uuid,
        ADD combines_with_codes boolean NOT NULL DEFAULT true;
      CREATE INDEX discounts_promotions_idx ON discounts (created_at) WHERE code IS NULL AND active;
      ALTER TABLE discount_uses DROP CONSTRAINT discount_uses_pkey, ADD PRIMARY KEY (order_id, discount_id);
      ALTER TABLE orders ADD promotion_ids uuid[] NOT NULL DEFAULT '{}', ADD shipping_parts json, ADD tax_exemption json;
      ALTER TABLE refunds ADD shipping_parts json`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE refunds DROP shipping_parts;
      ALTER TABLE orders DROP promotion_ids, DROP shipping_parts, DROP tax_exemption;
      DELETE FROM discounts WHERE code IS NULL;
      ALTER TABLE discount_uses DROP CONSTRAINT discount_uses_pkey, ADD PRIMARY KEY (order_id);
      DROP INDEX discounts_promotions_idx;
      ALTER TABLE discounts ALTER code SET NOT NULL, ALTER code_key SET NOT NULL, DROP name, DROP buy, DROP get,
        DROP shipping_method_ids, DROP customer_group_id, DROP combines_with_codes;
      ALTER TABLE shipping_methods DROP regions, DROP min_weight_grams, DROP max_weight_grams;
      DROP TABLE tax_exemptions;
      DELETE FROM tax_rates WHERE postal_codes <> '{}';
      ALTER TABLE tax_rates DROP postal_codes;
      DROP INDEX tax_rates_country_idx;
      CREATE UNIQUE INDEX tax_rates_place_key ON tax_rates (country, coalesce(lower(region), ''), tax_class)`);
  }
}
