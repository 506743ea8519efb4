import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { withScratchDatabase } from '../dist/src/core/database/scratch-database.js';
import { freePort } from '../dist/src/core/common/free-port.js';
import { Caller } from './load.js';

const MAIN = fileURLToPath(new URL('../dist/src/main.js', import.meta.url));
export const PASSWORD = 'a benchmark password';
const SETTINGS = {
  ...{ NODE_ENV: 'production', SECRET_KEY: 'the key of a store that is only measured' },
  ...{ RATE_LIMIT: 'off', CACHE_TTL_SECONDS: '0', ADMIN_EMAIL: 'admin@example.com', ADMIN_PASSWORD: PASSWORD },
  ACCESS_TOKEN_SECONDS: '86400',
};

/** Lends the given database, or else a new embedded one. */
export const withDatabase = (url, work) => (url ? work(url) : withScratchDatabase(work));

/** Lends a database without tables on a new embedded server, for a build whose migrations are not ours. */
export const withEmptyDatabase = (work) =>
  withScratchDatabase(async (url) => {
    const server = new pg.Pool({ connectionString: url });
    await server.query('CREATE DATABASE measured').finally(() => server.end());
    return work(Object.assign(new URL(url), { pathname: '/measured' }).href);
  });

/** Runs `work` against the built store, as a process of its own that logs to a file. */
export async function withStore(DATABASE_URL, work, main = MAIN) {
  const [folder, PORT] = [mkdtempSync(join(tmpdir(), 'tillhouse-bench-')), await freePort()];
  const began = performance.now();
  const child = spawn(process.execPath, [main, 'start'], {
    cwd: folder,
    env: { ...SETTINGS, DATABASE_URL, PORT },
    stdio: ['ignore', openSync(join(folder, 'log'), 'w'), 'inherit'],
  });
  const exited = once(child, 'exit');
  const guest = new Caller(PORT);
  const database = new pg.Pool({ connectionString: DATABASE_URL, max: 1 });
  const sql = async (text, values) => (await database.query(text, values)).rows;
  const backlog = async () =>
    (await sql('SELECT count(*)::int FROM graphile_worker.jobs WHERE run_at <= now()'))[0].count;
  try {
    while (!(await guest.send('GET', '/health/ready').catch(() => false))) {
      if (child.exitCode !== null) throw new Error('The store did not start.');
      await sleep(20);
    }
    return await work({
      readySeconds: (performance.now() - began) / 1000,
      url: `http://127.0.0.1:${PORT}`,
      guest,
      signIn: (email = SETTINGS.ADMIN_EMAIL) => guest.signIn(email, PASSWORD),
      sql,
      backlog,
      settled: async () => {
        while (await backlog()) await sleep(250);
      },
      /** `RSS` is now and `HWM` the peak. Only Linux has them. */
      memoryMiB: (kind = 'RSS') =>
        Math.round(
          new RegExp(`Vm${kind}:\\s*(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1] / 1024,
        ),
    });
  } finally {
    child.kill();
    await Promise.all([exited, database.end()]);
    rmSync(folder, { recursive: true, force: true });
  }
}
