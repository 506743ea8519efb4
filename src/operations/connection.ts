import { existsSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import type { Settings } from '#core/config/settings.js';
import { DatabaseServer } from '#core/database/database-server.js';

/** Runs `work` on a direct connection, without a pooler or request timeouts. It does not migrate. */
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

/** Whether the embedded database does not exist yet. Opening it would create it. */
export function lacksEmbeddedStore({ DATABASE_URL, DATA_DIR }: Settings): boolean {
  return DATABASE_URL === undefined && !existsSync(join(DATA_DIR, 'postgres'));
}

export async function appliedMigrations(client: pg.ClientBase): Promise<string[]> {
  if (!(await client.query(`SELECT WHERE to_regclass('migrations') IS NOT NULL`)).rowCount) return [];
  return (await client.query<{ name: string }>('SELECT name FROM migrations ORDER BY timestamp')).rows.map(
    ({ name }) => name,
  );
}
