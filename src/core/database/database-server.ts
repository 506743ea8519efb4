import pg from 'pg';
import type { Settings } from '../config/settings.js';
import { joinEmbeddedPostgres } from './embedded/embedded-postgres.js';

/** The PostgreSQL in use: the one at DATABASE_URL, or else the embedded one. */
export class DatabaseServer {
  private constructor(
    readonly url: string,
    /** Stops the embedded server, unless another process still uses it. */
    readonly release: () => Promise<void>,
  ) {}

  static async open(settings: Settings): Promise<DatabaseServer> {
    if (settings.DATABASE_URL === undefined) {
      const { url, leave } = await joinEmbeddedPostgres(settings.DATA_DIR);
      return new DatabaseServer(url, leave);
    }
    const client = new pg.Client({ connectionString: settings.DATABASE_URL, connectionTimeoutMillis: 10_000 });
    try {
      await client.connect();
    } catch (cause) {
      const { message, code } = cause as NodeJS.ErrnoException;
      throw new Error(`Cannot connect to the database at DATABASE_URL: ${message || String(code)}`, { cause });
    } finally {
      await client.end();
    }
    return new DatabaseServer(settings.DATABASE_URL, () => Promise.resolve());
  }

  static async use<T>(settings: Settings, work: (url: string) => Promise<T>): Promise<T> {
    const server = await DatabaseServer.open(settings);
    try {
      return await work(server.url);
    } finally {
      await server.release();
    }
  }
}
