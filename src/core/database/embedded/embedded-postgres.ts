import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { secretFile } from '#core/config/secret-file.js';
import { Cluster, USER } from './cluster.js';

const IN_USE = `hashtextextended('embedded server in use', 0)`;
const START_TIMEOUT_MS = 10_000;

export interface EmbeddedPostgres {
  url: string;
  leave: () => Promise<void>;
}

/**
 * Starts the server under `dataDir`, or joins the one that runs there. Each process holds a shared lock inside the
 * server, and the last to leave stops it. A killed process loses its lock, so nothing is left to clean up.
 */
export async function joinEmbeddedPostgres(dataDir: string): Promise<EmbeddedPostgres> {
  const password = secretFile(join(dataDir, 'postgres-password'));
  const cluster = new Cluster(join(dataDir, 'postgres'));
  await cluster.createIfMissing(password);
  cluster.assertSameMajor();

  const deadline = Date.now() + START_TIMEOUT_MS;
  for (;;) {
    const port = cluster.lastPort();
    const url = `postgres://${USER}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
    const lease = port === undefined ? undefined : await takeLease(url);
    if (lease) return { url, leave: () => leave(cluster, lease) };
    try {
      await cluster.start();
    } catch (error) {
      // Another process may be starting or stopping the server at this moment.
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

async function takeLease(url: string): Promise<pg.Client | undefined> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 5000 });
  // A server that goes away takes the lease with it; the pool reports the outage.
  client.on('error', () => undefined);
  try {
    await client.connect();
    await client.query(`SELECT pg_advisory_lock_shared(${IN_USE})`);
    return client;
  } catch (error) {
    await client.end();
    if ((error as pg.DatabaseError).code !== '28P01') return undefined;
    throw new Error('The embedded PostgreSQL refused the password in DATA_DIR/postgres-password.', { cause: error });
  }
}

async function leave(cluster: Cluster, lease: pg.Client): Promise<void> {
  const last = await lease
    .query(`SELECT pg_advisory_unlock_shared(${IN_USE})`)
    .then(() => lease.query<{ last: boolean }>(`SELECT pg_try_advisory_lock(${IN_USE}) AS last`))
    .then(({ rows }) => rows[0]?.last)
    // With the lease lost, the server has crashed: stop whatever has come back up.
    .catch(() => cluster.lastPort() !== undefined);
  try {
    if (last) await cluster.stop();
  } finally {
    await lease.end();
  }
}
