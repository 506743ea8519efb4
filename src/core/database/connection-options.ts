import type { Type } from '@nestjs/common';
import pg from 'pg';
import type { DataSourceOptions, MigrationInterface } from 'typeorm';
import type { Settings } from '#core/config/settings.js';
import type { Logger } from '#core/telemetry/logger.js';
import { importClasses } from './import-classes.js';
import { NamingStrategy } from './naming-strategy.js';
import { requestClient } from './request-client.js';

export type ConnectionOptions = Extract<DataSourceOptions, { type: 'postgres' }>;

/** A TypeORM migration, or the `file:` URL of a folder whose files export them. */
export type MigrationSource = Type | URL;

const OWN_MIGRATIONS = new URL('../../../migrations', import.meta.url);

const types = new pg.TypeOverrides();
// Money, stock and counts are bigint, and their limits keep them far below 2^53.
types.setTypeParser(pg.types.builtins.INT8, Number);

/** For migrations and TypeORM's command line, which run without the timeouts of a request. */
export async function schemaOptions(url: string, more: MigrationSource[] = []): Promise<ConnectionOptions> {
  return {
    type: 'postgres',
    // Not as `url`, which TypeORM would parse a second time by rules of its own.
    extra: { connectionString: url, types },
    applicationName: 'tillhouse',
    connectTimeoutMS: 10_000,
    migrations: await loadMigrations(more),
    namingStrategy: new NamingStrategy(),
    // Selects the built-in gen_random_uuid(). No extension is needed, so neither is a superuser.
    uuidExtension: 'pgcrypto',
    installExtensions: false,
    synchronize: false,
    invalidWhereValuesBehavior: { null: 'throw', undefined: 'throw' },
  };
}

/**
 * Whether a pooler such as PgBouncer is in use. It keeps no session settings, so each transaction sets its timeouts.
 */
export function isPooled(settings: Settings): boolean {
  return settings.DATABASE_DIRECT_URL !== undefined || !settings.DATABASE_PREPARED_STATEMENTS;
}

export function timeoutsOf(settings: Settings): Record<string, number> {
  return {
    lock_timeout: settings.DATABASE_LOCK_TIMEOUT_MS,
    statement_timeout: settings.DATABASE_STATEMENT_TIMEOUT_MS,
    idle_in_transaction_session_timeout: 60_000,
  };
}

export async function requestOptions(
  url: string,
  settings: Settings,
  logger: Logger,
  more: MigrationSource[],
): Promise<ConnectionOptions> {
  const options = await schemaOptions(url, more);
  return {
    ...options,
    poolSize: settings.DATABASE_POOL_SIZE,
    connectTimeoutMS: settings.DATABASE_ACQUIRE_TIMEOUT_MS,
    extra: {
      ...(options.extra as pg.PoolConfig),
      ...(!isPooled(settings) && { ...timeoutsOf(settings), options: '-c jit=off' }),
      pipeline: true,
      Client: requestClient(logger, settings.SLOW_QUERY_MS),
      idleTimeoutMillis: 60_000,
      keepAlive: true,
    } satisfies pg.PoolConfig,
  };
}

export async function migrationNames(more: MigrationSource[] = []): Promise<string[]> {
  return (await loadMigrations(more)).map((Migration) => new Migration().name ?? Migration.name);
}

async function loadMigrations(more: MigrationSource[]): Promise<Type<MigrationInterface>[]> {
  const classes: Type[] = [];
  for (const source of [OWN_MIGRATIONS, ...more])
    classes.push(...(typeof source === 'function' ? [source] : await importClasses(source)));
  return classes as Type<MigrationInterface>[];
}
