import { existsSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import type { Settings } from '#core/config/settings.js';
import { DatabaseServer } from '#core/database/database-server.js';

/** Lends one connection past any pooler, without the timeouts of a request. It migrates nothing. */
export function withConnection<T>(settings: Settings, work: (client: pg.Client) => Promise<T>): Promise<T> {
  return DatabaseServer.use(settings, async (url) => {
    // A lost connection also fails the statement that is using it.
    const client = new pg.Client({ connectionString: url, application_name: 'tillhouse operations' }).on(
      'error',
      () => undefined,
    );
    await client.connect();
    try {
      return await work(client);
    } finally {
      await client.end();
    }
  });
}

/** Whether there is no store yet, where opening the embedded database would make one. */
export function lacksEmbeddedStore({ DATABASE_URL, DATA_DIR }: Settings): boolean {
  return DATABASE_URL === undefined && !existsSync(join(DATA_DIR, 'postgres'));
}

export async function appliedMigrations(client: pg.ClientBase): Promise<string[]> {
  if (!(await client.query(`SELECT WHERE to_regclass('migrations') IS NOT NULL`)).rowCount) return [];
  return (await client.query<{ name: string }>('SELECT name FROM migrations ORDER BY timestamp')).rows.map(
    ({ name }) => name,
  );
}
