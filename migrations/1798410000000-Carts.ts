import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Carts1798410000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE carts (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        version integer NOT NULL DEFAULT 1,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        updated_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        customer_id uuid REFERENCES users ON DELETE CASCADE,
        items json NOT NULL,
        details json NOT NULL,
        order_id uuid
      );
      CREATE INDEX ON carts (customer_id) WHERE customer_id IS NOT NULL`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE carts');
  }
}
