import { Logger as WorkerLogger, runMigrations } from 'graphile-worker';
import { DataSource, MigrationExecutor, type QueryRunner } from 'typeorm';
import { type MigrationSource, schemaOptions } from './connection-options.js';

/** Applies the pending migrations in one transaction and gives their names. Instances that start together take turns. */
export function migrate(url: string, more: MigrationSource[] = []): Promise<string[]> {
  return withSchema(url, more, async (executor) => (await executor.executePendingMigrations()).map(({ name }) => name));
}

/** Runs `work` under the migration lock, after the job queue's own migrations. */
export async function withSchema<T>(
  url: string,
  more: MigrationSource[],
  work: (executor: MigrationExecutor, runner: QueryRunner) => Promise<T>,
  before?: (runner: QueryRunner) => Promise<void>,
): Promise<T> {
  const dataSource = await new DataSource({ ...(await schemaOptions(url, more)), logger: 'debug' }).initialize();
  try {
    const runner = dataSource.createQueryRunner();
    await assertSupportedServer(runner);
    // The database role may have a default timeout.
    await runner.query('SET statement_timeout = 0');
    // Held until the connection closes.
    await runner.query(`SELECT pg_advisory_lock(hashtextextended('migrations', 0))`);
    await before?.(runner);
    // The job queue keeps its own schema and migrations.
    await runMigrations({ connectionString: url, logger: new WorkerLogger(() => () => undefined) });
    return await work(new MigrationExecutor(dataSource, runner), runner);
  } finally {
    await dataSource.destroy();
  }
}

export async function isMigrated(dataSource: DataSource): Promise<boolean> {
  return (await new MigrationExecutor(dataSource).getPendingMigrations()).length === 0;
}

async function assertSupportedServer(runner: QueryRunner): Promise<void> {
  const [{ major, encoding }] = (await runner.query(
    `SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding`,
  )) as [{ major: number; encoding: string }];
  if (major < 15) throw new Error(`The database is PostgreSQL ${major}; Tillhouse needs 15 or later.`);
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    throw new Error(`The database's encoding is ${encoding}, which cannot hold every script. Create it as UTF8.`);
  }
}
