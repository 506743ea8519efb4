import pg from 'pg';
import type { Settings } from '#core/config/settings.js';
import { joinEmbeddedPostgres } from './embedded/embedded-postgres.js';

/** The PostgreSQL in use: the one at DATABASE_URL, or else the embedded one. */
export class DatabaseServer {
  private constructor(
    readonly url: string,
    /** Bypasses any pooler, for work that needs a session: LISTEN, migrations, jobs and backups. */
    readonly directUrl: string,
    /** Stops the embedded server, unless another process still uses it. */
    readonly release: () => Promise<void>,
  ) {}

  static async open(settings: Settings): Promise<DatabaseServer> {
    if (settings.DATABASE_URL === undefined) {
      const { url, leave } = await joinEmbeddedPostgres(settings.DATA_DIR);
      return new DatabaseServer(url, url, leave);
    }
    const { DATABASE_URL: url, DATABASE_DIRECT_URL: directUrl = url } = settings;
    await probe('DATABASE_URL', url);
    if (directUrl !== url) await probe('DATABASE_DIRECT_URL', directUrl);
    return new DatabaseServer(url, directUrl, () => Promise.resolve());
  }

  static async use<T>(settings: Settings, work: (url: string) => Promise<T>): Promise<T> {
    const server = await DatabaseServer.open(settings);
    try {
      return await work(server.directUrl);
    } finally {
      await server.release();
    }
  }
}

async function probe(setting: string, url: string): Promise<void> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  try {
    await client.connect();
  } catch (cause) {
    const { message, code } = cause as NodeJS.ErrnoException;
    throw new Error(`Cannot connect to the database at ${setting}: ${message || String(code)}${adviceOn(code)}`, {
      cause,
    });
  } finally {
    await client.end();
  }
}

/** pg checks the server's certificate even under `sslmode=require`, where psql does not. */
function adviceOn(code = ''): string {
  if (!/CERT|UNABLE_TO_VERIFY/.test(code)) return '';
  return (
    ". Unlike psql, the store checks the server's certificate under sslmode=require too. Add sslrootcert=/path/to/ca.pem to the URL, " +
    'with the file from your provider, or uselibpqcompat=true to encrypt without that check.'
  );
}
