import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateReviews1800000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE reviews (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        product_id uuid NOT NULL REFERENCES products ON DELETE CASCADE,
        user_id uuid NOT NULL REFERENCES users ON DELETE RESTRICT,
        author text NOT NULL,
        stars integer NOT NULL,
        text text NOT NULL,
        status text NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE UNIQUE INDEX reviews_once_key ON reviews (product_id, user_id);
      CREATE INDEX reviews_user_id_idx ON reviews (user_id);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE reviews');
  }
}
