import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from './database.js';

/** Asks until `probe` gives something, and gives that. */
export async function eventually(probe, timeoutMs = 30_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(20)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Never came true: ${probe}`);
}

/** Holds the locks that `statement` takes, so that a test can decide who gets them next, and when. */
export async function holdLocks(store, statement, values = undefined) {
  const client = await connect(store.environment.DATABASE_URL);
  await client.query('BEGIN');
  await client.query(statement, values);
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  return {
    waiters: (count) => eventually(async () => (await store.sql(waiting)).length >= count),
    release: async () => {
      await client.query('COMMIT');
      await client.end();
    },
  };
}
