import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateTasks1797871704511 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE "tasks" (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        version integer NOT NULL DEFAULT 1,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        updated_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        owner_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
        "title" text NOT NULL,
        "description" text,
        "done" boolean NOT NULL,
        "due_date" date
      );
      CREATE INDEX ON "tasks" (owner_id, created_at, id);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE "tasks"');
  }
}
