import type { MigrationInterface, QueryRunner } from 'typeorm';

const EDITABLE = `
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  version integer NOT NULL DEFAULT 1,
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  updated_at timestamptz NOT NULL DEFAULT clock_timestamp()`;

const figuresOf = (row: string): string =>
  `(${row}.customer_id, ${row}.email, ${row}.closed_as, ${row}.paid_total, ${row}.refunded_total, ${row}.shipping_address::text)`;

export class Customers1798310000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE customers (${EDITABLE},
        user_id uuid UNIQUE REFERENCES users ON DELETE CASCADE,
        email text NOT NULL,
        name text NOT NULL,
        search_text text NOT NULL,
        orders integer NOT NULL DEFAULT 0,
        spent bigint NOT NULL DEFAULT 0,
        last_order_at timestamptz,
        note text,
        metadata json NOT NULL DEFAULT '{}',
        marketing_consent boolean NOT NULL DEFAULT false,
        marketing_consent_at timestamptz
      );
      CREATE UNIQUE INDEX customers_guest_email_key ON customers (email) WHERE user_id IS NULL;
      CREATE INDEX ON customers (created_at, id);
      CREATE INDEX ON customers (orders, id);
      CREATE INDEX ON customers (spent, id);
      CREATE INDEX customers_last_order_idx ON customers (coalesce(last_order_at, 'epoch'), id);

      CREATE TABLE customer_addresses (${EDITABLE},
        user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
        address json NOT NULL,
        default_shipping boolean NOT NULL,
        default_billing boolean NOT NULL
      );
      CREATE INDEX ON customer_addresses (user_id);

      CREATE TABLE stale_customers (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), user_id uuid, email text);

      CREATE FUNCTION mark_buyer_stale() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
          IF TG_OP <> 'DELETE' THEN
            INSERT INTO stale_customers (user_id, email) VALUES (NEW.customer_id, CASE WHEN NEW.customer_id IS NULL THEN NEW.email END);
          END IF;
          IF TG_OP <> 'INSERT' AND (OLD.customer_id, OLD.email) IS DISTINCT FROM (NEW.customer_id, NEW.email) THEN
            INSERT INTO stale_customers (user_id, email) VALUES (OLD.customer_id, CASE WHEN OLD.customer_id IS NULL THEN OLD.email END);
          END IF;
          RETURN NULL;
        END
      $$;
      CREATE TRIGGER buyer_is_stale AFTER INSERT OR DELETE ON orders FOR EACH ROW EXECUTE FUNCTION mark_buyer_stale();
      CREATE TRIGGER buyer_is_stale_after_update AFTER UPDATE ON orders FOR EACH ROW
        WHEN (${figuresOf('OLD')} IS DISTINCT FROM ${figuresOf('NEW')}) EXECUTE FUNCTION mark_buyer_stale();

      CREATE FUNCTION mark_user_stale() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN INSERT INTO stale_customers (user_id) VALUES (NEW.id); RETURN NULL; END
      $$;
      CREATE TRIGGER user_is_stale AFTER INSERT OR UPDATE OF email, name, closed_at ON users
        FOR EACH ROW EXECUTE FUNCTION mark_user_stale();

      INSERT INTO stale_customers (user_id) SELECT id FROM users WHERE closed_at IS NULL;
      INSERT INTO stale_customers (email) SELECT DISTINCT email FROM orders WHERE customer_id IS NULL;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP FUNCTION mark_buyer_stale, mark_user_stale CASCADE;
      DROP TABLE stale_customers, customer_addresses, customers;
    `);
  }
}
