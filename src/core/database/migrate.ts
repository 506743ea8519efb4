import type { Type } from '@nestjs/common';
import { Logger as WorkerLogger, runMigrations } from 'graphile-worker';
import { DataSource, MigrationExecutor, type QueryRunner } from 'typeorm';
import { schemaOptions } from './connection-options.js';

/** Applies the pending migrations in one transaction and gives their names. Instances that start together take turns. */
export async function migrate(url: string, more: Type[] = []): Promise<string[]> {
  const dataSource = await new DataSource({ ...(await schemaOptions(url, more)), logger: 'debug' }).initialize();
  try {
    const runner = dataSource.createQueryRunner();
    await refuseUnsuitableServer(runner);
    // Held until the connection closes.
    await runner.query(`SELECT pg_advisory_lock(hashtextextended('migrations', 0))`);
    // The job queue keeps its own schema and migrations.
    await runMigrations({ connectionString: url, logger: new WorkerLogger(() => () => undefined) });
    const applied = await new MigrationExecutor(dataSource, runner).executePendingMigrations();
    return applied.map((migration) => migration.name);
  } finally {
    await dataSource.destroy();
  }
}

export async function isMigrated(dataSource: DataSource): Promise<boolean> {
  return (await new MigrationExecutor(dataSource).getPendingMigrations()).length === 0;
}

async function refuseUnsuitableServer(runner: QueryRunner): Promise<void> {
  const [{ major, encoding }] = (await runner.query(
    `SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding`,
  )) as [{ major: number; encoding: string }];
  if (major < 15) throw new Error(`The database is PostgreSQL ${major}; Tillhouse needs 15 or later.`);
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    throw new Error(`The database's encoding is ${encoding}, which cannot hold every script. Create it as UTF8.`);
  }
}
