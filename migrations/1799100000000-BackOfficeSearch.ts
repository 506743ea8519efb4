import type { MigrationInterface, QueryRunner } from 'typeorm';

export class BackOfficeSearch1799100000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE INDEX variants_barcode_idx ON variants (barcode) WHERE barcode IS NOT NULL;
      CREATE INDEX orders_payment_idx ON orders (payment_status, placed_at, id) WHERE payment_status <> 'paid';
      CREATE INDEX orders_shipping_idx ON orders (shipping_status, placed_at, id) WHERE shipping_status <> 'shipped'`);
    // The searches find the same without these indexes, so a server that withholds pg_trgm must not stop the upgrade.
    await runner.query(`
      DO $$ BEGIN
        CREATE EXTENSION IF NOT EXISTS pg_trgm;
        CREATE INDEX orders_search_idx ON orders USING gin (search_text gin_trgm_ops);
        CREATE INDEX customers_search_idx ON customers USING gin (search_text gin_trgm_ops);
      EXCEPTION WHEN insufficient_privilege OR feature_not_supported OR undefined_file OR undefined_object THEN
        RAISE WARNING 'pg_trgm is not available, so searching orders and customers reads them all.';
      END $$`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(
      'DROP INDEX IF EXISTS variants_barcode_idx, orders_payment_idx, orders_shipping_idx, orders_search_idx, customers_search_idx',
    );
    // It stays if something else uses it, or if someone else installed it.
    await runner.query(`
      DO $$ BEGIN
        DROP EXTENSION IF EXISTS pg_trgm;
      EXCEPTION WHEN dependent_objects_still_exist OR insufficient_privilege THEN NULL;
      END $$`);
  }
}
