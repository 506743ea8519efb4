import { readdirSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** The runner does not wait for its workers, which write their coverage as they end. */
async function workersEnded(folder) {
  const pids = readdirSync(folder)
    .flatMap((name) => /^worker-(\d+)$/.exec(name)?.[1] ?? [])
    .map(Number);
  const deadline = Date.now() + 30_000;
  while (pids.some((pid) => pid !== process.pid && isRunning(pid)) && Date.now() < deadline) await sleep(50);
}

export default async function tearDown() {
  const { folder, server, template, client } = globalThis.testRun;
  await workersEnded(folder);
  const { rows } = await client.query('SELECT datname FROM pg_database WHERE starts_with(datname, $1)', [template]);
  for (const { datname } of rows) await client.query(`DROP DATABASE ${datname} WITH (FORCE)`);
  await client.end();
  await server.release();
  rmSync(folder, { recursive: true, force: true });
}
