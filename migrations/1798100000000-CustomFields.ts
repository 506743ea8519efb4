import type { MigrationInterface, QueryRunner } from 'typeorm';

const TABLES = ['products', 'variants', 'users', 'orders'];

export class CustomFields1798100000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const table of TABLES)
      await runner.query(`ALTER TABLE ${table} ADD custom_fields jsonb NOT NULL DEFAULT '{}'`);
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const table of TABLES) await runner.query(`ALTER TABLE ${table} DROP custom_fields`);
  }
}
