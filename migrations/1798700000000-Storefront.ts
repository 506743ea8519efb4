import type { MigrationInterface, QueryRunner } from 'typeorm';

const EDITABLE = `
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  version integer NOT NULL DEFAULT 1,
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  updated_at timestamptz NOT NULL DEFAULT clock_timestamp()`;

export class Storefront1798700000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE pages (
        ${EDITABLE},
        slug text COLLATE "C" NOT NULL UNIQUE,
        title text NOT NULL,
        body text NOT NULL,
        body_html text NOT NULL,
        status text NOT NULL,
        purpose text UNIQUE
      );
      CREATE TABLE menus (${EDITABLE}, name text NOT NULL UNIQUE, items json NOT NULL);
      CREATE TABLE withdrawals (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        name text NOT NULL,
        email text NOT NULL,
        order_number text NOT NULL,
        order_id uuid REFERENCES orders ON DELETE CASCADE,
        outcome text,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp()
      );
      CREATE INDEX ON withdrawals (order_id);
      CREATE INDEX ON withdrawals (created_at, id);

      DROP INDEX products_category_id_status_idx;
      CREATE INDEX ON products (category_id, status, units_sold);

      -- A store that has run before has its own front, or none, and must not open a second one by upgrading.
      UPDATE store SET settings = (settings::jsonb || '{"storefront": true}')::json WHERE NOT EXISTS (SELECT FROM milestones)`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      UPDATE store SET settings = (settings::jsonb - 'storefront')::json;
      DROP INDEX products_category_id_status_units_sold_idx;
      CREATE INDEX ON products (category_id, status);
      DELETE FROM old_slugs WHERE kind = 'page';
      DROP TABLE withdrawals, menus, pages`);
  }
}
