import type { MigrationInterface, QueryRunner } from 'typeorm';

export class HistoryImports1799010000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE history_imports (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        kind text NOT NULL,
        status text NOT NULL,
        file bytea,
        options json NOT NULL,
        origin json NOT NULL,
        progress integer NOT NULL DEFAULT 0,
        starts integer NOT NULL DEFAULT 0,
        result json,
        created_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE INDEX ON history_imports (created_at, id);

      CREATE TABLE imported_customers (
        email_hash text COLLATE "C" PRIMARY KEY,
        user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE
      );

      ALTER TABLE orders ADD imported_number text;
      CREATE INDEX orders_imported_number_idx ON orders (imported_number) WHERE imported_number IS NOT NULL`);
    // A repeated Idempotency-Key gives the stored answer, which must have every field that an order has now.
    await runner.query(`
      UPDATE idempotency_records SET answer = answer::jsonb || '{"importedNumber": null}'
      WHERE answer -> 'placedAt' IS NOT NULL AND answer -> 'shippingStatus' IS NOT NULL`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE orders DROP imported_number; DROP TABLE imported_customers, history_imports');
  }
}
