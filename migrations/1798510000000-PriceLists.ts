import type { MigrationInterface, QueryRunner } from 'typeorm';

/** It runs only when a price changes, so a sale of stock does not pay for it. */
const KEEP_PAST_PRICE = `
  CREATE FUNCTION keep_past_price() RETURNS trigger LANGUAGE plpgsql AS $$
  DECLARE
    was bigint := CASE WHEN OLD.archived THEN NULL WHEN OLD.sale_price < OLD.price THEN OLD.sale_price ELSE OLD.price END;
    becomes bigint := CASE WHEN NEW.archived THEN NULL WHEN NEW.sale_price < NEW.price THEN NEW.sale_price ELSE NEW.price END;
  BEGIN
    IF was IS NOT DISTINCT FROM becomes THEN RETURN NEW; END IF;
    NEW.prior_price := NULL;
    -- No shopper has seen the price of a draft, nor of a product that this same transaction made active.
    PERFORM FROM products WHERE id = NEW.product_id AND status = 'active' AND activated_at IS DISTINCT FROM now();
    IF was IS NULL OR NOT FOUND THEN RETURN NEW; END IF;
    INSERT INTO past_prices (variant_id, price) VALUES (NEW.id, was);
    IF becomes < was THEN
      SELECT min(price) INTO NEW.prior_price FROM past_prices WHERE variant_id = NEW.id AND created_at > now() - interval '30 days';
    END IF;
    RETURN NEW;
  END $$;
  CREATE TRIGGER keep_past_price BEFORE UPDATE OF price, sale_price, archived ON variants FOR EACH ROW
    WHEN ((OLD.price, OLD.sale_price, OLD.archived) IS DISTINCT FROM (NEW.price, NEW.sale_price, NEW.archived))
    EXECUTE FUNCTION keep_past_price();

  CREATE FUNCTION keep_last_public_prices() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    IF NEW.status = 'active' THEN NEW.activated_at := now(); END IF;
    IF OLD.status = 'active' THEN
      INSERT INTO past_prices (variant_id, price)
      SELECT id, least(price, sale_price) FROM variants WHERE product_id = NEW.id AND price IS NOT NULL AND NOT archived;
    END IF;
    RETURN NEW;
  END $$;
  CREATE TRIGGER keep_last_public_prices BEFORE UPDATE OF status ON products FOR EACH ROW WHEN (OLD.status <> NEW.status)
    EXECUTE FUNCTION keep_last_public_prices()`;

const variantsIndex = (prices: string): string => `
  DROP INDEX variants_of_product_idx;
  CREATE INDEX variants_of_product_idx ON variants (product_id, position) INCLUDE (archived, ${prices}, in_stock)`;

export class PriceLists1798510000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE variants ADD sale_price bigint, ADD prior_price bigint;
      ALTER TABLE products ADD activated_at timestamptz;
      ${variantsIndex('price, sale_price')};
      CREATE TABLE price_lists (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        version integer NOT NULL DEFAULT 1,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        updated_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        name text NOT NULL,
        customer_group_id uuid,
        starts_at timestamptz,
        ends_at timestamptz
      );
      CREATE TABLE list_prices (
        price_list_id uuid REFERENCES price_lists ON DELETE CASCADE,
        variant_id uuid REFERENCES variants ON DELETE CASCADE,
        min_quantity integer,
        price bigint NOT NULL,
        PRIMARY KEY (price_list_id, variant_id, min_quantity)
      );
      CREATE INDEX ON list_prices (variant_id);
      CREATE TABLE past_prices (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        variant_id uuid NOT NULL REFERENCES variants ON DELETE CASCADE,
        price bigint NOT NULL,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp()
      );
      CREATE INDEX ON past_prices (variant_id, created_at, id);
      ${KEEP_PAST_PRICE}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP FUNCTION keep_past_price, keep_last_public_prices CASCADE;
      ALTER TABLE products DROP activated_at;
      DROP TABLE past_prices, list_prices, price_lists;
      ${variantsIndex('price')};
      ALTER TABLE variants DROP sale_price, DROP prior_price`);
  }
}
