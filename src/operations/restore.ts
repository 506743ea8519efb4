import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import { from as copyIn } from 'pg-copy-streams';
import type { QueryRunner } from 'typeorm';
import type { Settings } from '#core/config/settings.js';
import { migrationNames, type MigrationSource } from '#core/database/connection-options.js';
import { DatabaseServer } from '#core/database/database-server.js';
import { withSchema } from '#core/database/migrate.js';
import { storageOf } from '#core/files/storage.js';
import { Archive, JOB_COLUMNS, JOBS, keyCheckOf, type Manifest } from './archive.js';
import { copyTarget, TABLES } from './back-up.js';

/** How `restore` treats the database and the archive. */
export interface RestoreOptions {
  /** Goes on under another SECRET_KEY, and gives up what was encrypted with the old one. */
  withoutSecrets?: boolean;
  /** Those of a project that builds on the store. */
  migrations?: MigrationSource[];
}

/** Fills an empty database from an archive and migrates it, all in one transaction. */
export function restore(
  settings: Settings,
  path: string,
  { withoutSecrets, migrations = [] }: RestoreOptions = {},
): Promise<Manifest> {
  return Archive.use(path, async (archive) => {
    const { manifest } = archive;
    const known = await migrationNames(migrations);
    if (manifest.migrations.some((name) => !known.includes(name))) throw archive.tooNew();
    const sameKey = manifest.keyCheck === keyCheckOf(settings);
    if (!sameKey && !withoutSecrets) throw wrongKeyError(manifest);

    await DatabaseServer.use(settings, (url) =>
      withSchema(
        url,
        migrations,
        async (executor, runner) => {
          const client = (await runner.connect()) as pg.ClientBase;
          await runner.startTransaction();
          await client.query('SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0');
          // Makes the table of migrations.
          await executor.showMigrations();
          for (const migration of await executor.getPendingMigrations()) {
            if (manifest.migrations.includes(migration.name)) await executor.executeMigration(migration);
          }
          await fill(client, archive);
          await executor.executePendingMigrations();
          if (!sameKey) await client.query('DELETE FROM second_factors; UPDATE webhook_endpoints SET active = false');
          const storage = storageOf(settings);
          for (const name of archive.uploads)
            await storage.put(name, await archive.bytes(`uploads/${name}`), 'image/webp');
          await runner.commitTransaction();
          await client.query('ANALYZE');
        },
        assertEmptyDatabase,
      ),
    );
    return manifest;
  });
}

async function assertEmptyDatabase(runner: QueryRunner): Promise<void> {
  if (((await runner.query(TABLES)) as unknown[]).length === 0) return;
  throw new Error('The database is in use: it has tables. Restore into an empty one, or with a new DATA_DIR.');
}

function wrongKeyError({ tables }: Manifest): Error {
  const rowsOf = (table: string): number => tables.find(({ name }) => name === table)?.rows ?? 0;
  return new Error(
    `This backup was made under another SECRET_KEY. Without that key, second factors (${rowsOf('second_factors')}) and ` +
      `webhook secrets (${rowsOf('webhook_endpoints')}) are lost, and so are the links to guests' orders. Set SECRET_KEY to it; ` +
      'a generated one is in the file secret-key of the old DATA_DIR. Or add --without-secrets, which removes the second ' +
      'factors and switches the webhooks off. Nothing was changed.',
  );
}

async function fill(client: pg.ClientBase, archive: Archive): Promise<void> {
  const { tables, sequences } = archive.manifest;
  const copy = async (entry: string, target: string): Promise<void> =>
    pipeline(await archive.open(entry), client.query(copyIn(`COPY ${target} FROM STDIN`)));

  // Foreign keys are put back afterwards. That checks each in one pass, and lets the tables come in any order.
  const { rows: keys } = await client.query<{ drop: string; add: string }>(`
  SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
    format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
  FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace`);
  for (const { drop } of keys) await client.query(drop);
  for (const { name, columns } of tables) {
    const table = pg.escapeIdentifier(name);
    // The archive has the rows that a trigger would add, and those that a migration has put in.
    await client.query(`ALTER TABLE ${table} DISABLE TRIGGER USER; DELETE FROM ${table}`);
    await copy(`tables/${name}.copy`, copyTarget(name, columns));
    await client.query(`ALTER TABLE ${table} ENABLE TRIGGER USER`);
  }
  for (const { add } of keys) await client.query(add);
  for (const { name, value } of sequences)
    await client.query('SELECT setval($1, $2)', [pg.escapeIdentifier(name), value]);

  await client.query(`CREATE TEMPORARY TABLE saved_jobs (${JOB_COLUMNS}, id bigint) ON COMMIT DROP`);
  await copy(JOBS, `saved_jobs (${JOB_COLUMNS.replace(/ \w+(?=,|$)/g, '')})`);
  await client.query(`
  UPDATE saved_jobs SET id = (graphile_worker.add_job(identifier, payload, queue_name, run_at, max_attempts, priority => priority)).id;
  UPDATE graphile_worker._private_jobs j SET attempts = s.attempts, last_error = s.last_error FROM saved_jobs s WHERE s.id = j.id AND s.attempts > 0`);
}
