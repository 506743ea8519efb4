import type { MigrationInterface, QueryRunner } from 'typeorm';

const EDITABLE = `
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  version integer NOT NULL DEFAULT 1,
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  updated_at timestamptz NOT NULL DEFAULT clock_timestamp()`;

/** Accounts, the catalogue and orders. */
export class Store1797865241690 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE milestones (
        name text PRIMARY KEY,
        reached_at timestamptz NOT NULL DEFAULT now()
      );

      CREATE TABLE idempotency_records (
        scope text COLLATE "C",
        key text COLLATE "C",
        fingerprint bytea NOT NULL,
        answer json,
        created_at timestamptz NOT NULL DEFAULT now(),
        PRIMARY KEY (scope, key)
      );
      CREATE INDEX ON idempotency_records (created_at);

      CREATE TABLE users (${EDITABLE},
        email text NOT NULL UNIQUE,
        name text NOT NULL,
        password_hash text NOT NULL,
        roles text[] NOT NULL,
        active boolean NOT NULL DEFAULT true,
        sign_in_epoch integer NOT NULL DEFAULT 0
      );
      CREATE INDEX ON users (created_at, id);

      CREATE TABLE sessions (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
        epoch integer NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        expires_at timestamptz NOT NULL
      );
      CREATE INDEX ON sessions (user_id);

      CREATE TABLE refresh_tokens (
        hash bytea PRIMARY KEY,
        session_id uuid NOT NULL REFERENCES sessions ON DELETE CASCADE,
        expires_at timestamptz NOT NULL,
        used_at timestamptz
      );
      CREATE INDEX ON refresh_tokens (session_id);

      CREATE TABLE categories (${EDITABLE},
        slug text COLLATE "C" NOT NULL UNIQUE,
        name text NOT NULL,
        description text NOT NULL DEFAULT ''
      );

      CREATE TABLE products (${EDITABLE},
        slug text COLLATE "C" NOT NULL UNIQUE,
        name text NOT NULL,
        description text NOT NULL DEFAULT '',
        status text NOT NULL DEFAULT 'draft' CHECK (status IN ('draft', 'active', 'archived')),
        category_id uuid REFERENCES categories ON DELETE RESTRICT,
        sort_name text COLLATE "C" NOT NULL,
        min_price bigint,
        search tsvector NOT NULL
      );
      CREATE INDEX ON products (category_id);
      CREATE INDEX ON products (created_at, id, status);
      CREATE INDEX ON products (sort_name, id);
      CREATE INDEX products_cheapest_idx ON products (coalesce(min_price, 1000000000000), id);
      CREATE INDEX products_dearest_idx ON products (coalesce(min_price, -1), id);
      -- Without a pending list, which every search would have to scan.
      CREATE INDEX products_search_idx ON products USING gin (search) WITH (fastupdate = off);

      -- The free space lets a sale rewrite its row in place, touching no index.
      CREATE TABLE variants (${EDITABLE},
        product_id uuid NOT NULL REFERENCES products ON DELETE CASCADE,
        position integer NOT NULL,
        sku text COLLATE "C",
        barcode text,
        options json NOT NULL,
        price bigint CHECK (price >= 0),
        compare_at_price bigint,
        stock bigint CHECK (stock >= 0),
        archived boolean NOT NULL DEFAULT false
      ) WITH (fillfactor = 85);
      CREATE UNIQUE INDEX variants_sku_key ON variants (sku) WHERE sku IS NOT NULL;
      CREATE INDEX ON variants (product_id, position);

      CREATE TABLE stock_movements (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        variant_id uuid NOT NULL REFERENCES variants ON DELETE CASCADE,
        delta bigint NOT NULL,
        stock bigint NOT NULL,
        kind text NOT NULL,
        reason text NOT NULL,
        order_id uuid,
        user_id uuid,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp()
      );
      CREATE INDEX ON stock_movements (variant_id, created_at, id);
      CREATE INDEX ON stock_movements (order_id);

      CREATE TABLE orders (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        number bigint NOT NULL UNIQUE,
        status text NOT NULL,
        customer_id uuid NOT NULL REFERENCES users ON DELETE RESTRICT,
        email text NOT NULL,
        currency text NOT NULL,
        subtotal bigint NOT NULL,
        discount_total bigint NOT NULL,
        shipping_total bigint NOT NULL,
        tax_total bigint NOT NULL,
        total bigint NOT NULL CHECK (total >= 0),
        shipping_address json NOT NULL,
        history json NOT NULL,
        placed_at timestamptz NOT NULL
      );
      CREATE SEQUENCE order_numbers START 1001 OWNED BY orders.number;
      CREATE INDEX ON orders (placed_at, id);
      CREATE INDEX ON orders (customer_id, placed_at, id);

      CREATE TABLE order_lines (
        order_id uuid REFERENCES orders ON DELETE CASCADE,
        position integer,
        variant_id uuid NOT NULL REFERENCES variants ON DELETE RESTRICT DEFERRABLE INITIALLY DEFERRED,
        product_id uuid NOT NULL,
        sku text,
        name text NOT NULL,
        options json NOT NULL,
        quantity integer NOT NULL CHECK (quantity > 0),
        unit_price bigint NOT NULL,
        total bigint NOT NULL,
        PRIMARY KEY (order_id, position)
      );
      CREATE INDEX ON order_lines (variant_id);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE order_lines, orders, stock_movements, variants, products, categories,
        refresh_tokens, sessions, users, idempotency_records, milestones
    `);
  }
}
