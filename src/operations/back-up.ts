import { once } from 'node:events';
import { createReadStream, existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';
import { to as copyOut } from 'pg-copy-streams';
import type { Settings } from '#core/config/settings.js';
import { VERSION } from '#core/config/version.js';
import { BACKUP_LOCK } from '#core/files/backup-monitor.js';
import { uploadsFolder } from '#core/files/storage.js';
import { type AddEntry, writeArchive } from './archive-writer.js';
import { ARCHIVE_FORMAT, JOBS, keyCheckOf, type Manifest } from './archive.js';
import { appliedMigrations, lacksEmbeddedStore, withConnection } from './connection.js';

/** The store's tables, leaving out those that an extension owns. */
export const TABLES = `
  SELECT relname AS name, ARRAY(
    SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum
  ) AS columns
  FROM pg_class c
  WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r'
    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
  ORDER BY 1`;

/** A job that is running at the snapshot has not used its try: it runs again after a restore. */
const WAITING_JOBS = `
  SELECT j.task_identifier, p.payload, j.queue_name, j.run_at, j.priority, j.attempts - (j.locked_at IS NOT NULL)::int, j.max_attempts, j.last_error
  FROM graphile_worker.jobs j JOIN graphile_worker._private_jobs p USING (id) ORDER BY id`;

/** Writes the data as of one moment, and the local uploads, to one file. The store may run meanwhile. */
export async function backUp(settings: Settings, path: string): Promise<Manifest> {
  if (lacksEmbeddedStore(settings))
    throw new Error(`There is no store in ${settings.DATA_DIR}. Set DATA_DIR or DATABASE_URL.`);
  // Otherwise a new key would be generated for the backup, and a restore would then reject the real one.
  if (settings.DATABASE_URL && !settings.SECRET_KEY && !existsSync(join(settings.DATA_DIR, 'secret-key')))
    throw new Error("Give a backup the store's own SECRET_KEY and DATA_DIR.");
  return withConnection(settings, async (client) => {
    await client.query(
      `SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0; SET DateStyle = ISO; SET IntervalStyle = postgres`,
    );
    await client.query('SELECT pg_advisory_lock(hashtextextended($1, 0))', [BACKUP_LOCK]);
    if ((await appliedMigrations(client)).length === 0) throw new Error('The database holds no store.');
    const names = (await client.query<{ name: string }>(TABLES)).rows.map(({ name }) => pg.escapeIdentifier(name));
    // LOCK takes no snapshot, so a migration that is under way ends before ours begins. It blocks no read or write.
    await client.query(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; LOCK ${names.join()} IN ACCESS SHARE MODE`);

    return writeArchive(path, async (add) => {
      const createdAt = new Date().toISOString();
      const tables: Manifest['tables'] = [];
      for (const { name, columns } of (await client.query<{ name: string; columns: string[] }>(TABLES)).rows) {
        if (name === 'migrations') continue;
        const copy = client.query(copyOut(`COPY ${copyTarget(name, columns)} TO STDOUT`));
        await add(`tables/${name}.copy`, copy);
        tables.push({ name, columns, rows: copy.rowCount });
      }
      await add(JOBS, client.query(copyOut(`COPY (${WAITING_JOBS}) TO STDOUT`)));
      const { rows: sequences } = await client.query<Manifest['sequences'][number]>(`
  SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
  WHERE schemaname = current_schema() AND last_value IS NOT NULL AND sequencename <> 'migrations_id_seq'`);
      const migrations = await appliedMigrations(client);
      await client.query('COMMIT');
      await addUploads(uploadsFolder(settings), add);
      return {
        format: ARCHIVE_FORMAT,
        release: VERSION,
        createdAt,
        migrations,
        keyCheck: keyCheckOf(settings),
        tables,
        sequences,
      };
    });
  });
}

export function copyTarget(table: string, columns: string[]): string {
  return `${pg.escapeIdentifier(table)} (${columns.map(pg.escapeIdentifier).join()})`;
}

async function addUploads(folder: string, add: AddEntry): Promise<void> {
  for (const file of existsSync(folder) ? await readdir(folder, { withFileTypes: true }) : []) {
    if (!file.isFile() || file.name.endsWith('.part')) continue;
    const source = createReadStream(join(folder, file.name));
    // One that is gone was being deleted when the backup began, so no product in it has that image.
    const opened = await once(source, 'open').catch((error: unknown) => {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    });
    if (opened) await add(`uploads/${file.name}`, source);
  }
}
