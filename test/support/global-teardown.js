import { rmSync } from 'node:fs';
import { collectCoverage } from './worker-coverage.js';

export default async function tearDown() {
  const { folder, server, template, client } = globalThis.testRun;
  const { rows } = await client.query('SELECT datname FROM pg_database WHERE starts_with(datname, $1)', [template]);
  for (const { datname } of rows) await client.query(`DROP DATABASE ${datname} WITH (FORCE)`);
  await client.end();
  await server.release();
  await collectCoverage();
  rmSync(folder, { recursive: true, force: true });
}
