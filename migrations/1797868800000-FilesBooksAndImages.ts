import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Imports; products' tags, images and book fields; the category that each order line was sold in. */
export class FilesBooksAndImages1797868800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE products
        ADD description_format text NOT NULL DEFAULT 'text',
        ADD tags text[] NOT NULL DEFAULT '{}',
        ADD images json NOT NULL DEFAULT '[]',
        ADD author text,
        ADD isbn text,
        ADD published_on text;
      CREATE UNIQUE INDEX products_isbn_key ON products (isbn) WHERE isbn IS NOT NULL;

      ALTER TABLE order_lines ADD category_id uuid, ADD category_name text;
      UPDATE order_lines l SET category_id = c.id, category_name = c.name
      FROM products p JOIN categories c ON c.id = p.category_id WHERE p.id = l.product_id;

      DROP INDEX stock_movements_order_id_idx;
      CREATE INDEX ON stock_movements (order_id) WHERE order_id IS NOT NULL;

      CREATE TABLE product_imports (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        status text NOT NULL,
        file bytea,
        options json NOT NULL,
        origin json NOT NULL,
        progress integer NOT NULL DEFAULT 0,
        starts integer NOT NULL DEFAULT 0,
        result json,
        created_at timestamptz NOT NULL DEFAULT now()
      );
      -- Uncompressed, so that a slice can be read without all that is before it.
      ALTER TABLE product_imports ALTER file SET STORAGE EXTERNAL;
      CREATE INDEX ON product_imports (created_at, id);

      CREATE TABLE imported_products (
        product_id uuid PRIMARY KEY REFERENCES products ON DELETE CASCADE,
        source text COLLATE "C" NOT NULL,
        exact text NOT NULL,
        code text,
        name text NOT NULL,
        stock json NOT NULL
      );
      CREATE INDEX ON imported_products (source);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE imported_products, product_imports;
      DROP INDEX stock_movements_order_id_idx;
      CREATE INDEX ON stock_movements (order_id);
      ALTER TABLE order_lines DROP category_id, DROP category_name;
      ALTER TABLE products DROP description_format, DROP tags, DROP images, DROP author, DROP isbn, DROP published_on;
    `);
  }
}
