import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * Release 0.1.0 did not mark its demo store. Its orders are known by their buyer, and by being older than the variants
 * that they bought, which no real order can be. Its products and categories are known by these orders.
 */
const MARK_DEMO = `
  INSERT INTO demo_records (id, kind)
  SELECT o.id, 'order' FROM orders o
  WHERE o.email ~ '^customer\\d+@example\\.com$' AND o.shipping_address ->> 'name' ~ '^Demo customer \\d+$' AND EXISTS (
    SELECT FROM order_lines l JOIN variants v ON v.id = l.variant_id
    WHERE l.order_id = o.id AND l.sku LIKE 'DEMO-%' AND v.created_at > (o.history -> 0 ->> 'at')::timestamptz);
  INSERT INTO demo_records (id, kind, name)
  SELECT DISTINCT product_id, 'product', l.name FROM order_lines l JOIN demo_records d ON d.id = l.order_id;
  INSERT INTO demo_records (id, kind, name)
  SELECT DISTINCT c.id, 'category', c.name FROM categories c JOIN products p ON p.category_id = c.id JOIN demo_records d ON d.id = p.id
  WHERE c.name IN ('Kitchen', 'Stationery', 'Garden') AND c.created_at > p.created_at - interval '1 minute'`;

export class StoreSettings1798400000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE store (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        version integer NOT NULL DEFAULT 1,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        updated_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        settings json NOT NULL,
        logo bytea
      );
      INSERT INTO store (settings) VALUES ('{}');
      CREATE TABLE demo_records (id uuid PRIMARY KEY, kind text NOT NULL, name text);
      ${MARK_DEMO}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE demo_records, store');
  }
}
