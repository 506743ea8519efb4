import type { MigrationInterface, QueryRunner } from 'typeorm';

export class OldAddressesAndImageFetches1799000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE old_product_addresses (
        path text COLLATE "C" PRIMARY KEY,
        product_id uuid NOT NULL REFERENCES products ON DELETE CASCADE
      );
      CREATE INDEX ON old_product_addresses (product_id);

      CREATE TABLE image_fetches (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        total integer NOT NULL DEFAULT 0,
        fetched integer NOT NULL DEFAULT 0,
        failed integer NOT NULL DEFAULT 0,
        origin json NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        finished_at timestamptz
      );
      CREATE INDEX ON image_fetches (created_at, id);

      CREATE TABLE image_fetch_items (
        fetch_id uuid REFERENCES image_fetches ON DELETE CASCADE,
        image_id uuid,
        product_id uuid NOT NULL,
        url text NOT NULL,
        tries integer NOT NULL DEFAULT 0,
        due_at timestamptz,
        reason text,
        PRIMARY KEY (fetch_id, image_id)
      );
      CREATE INDEX ON image_fetch_items (fetch_id, due_at)`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE image_fetch_items, image_fetches, old_product_addresses');
  }
}
