import { rmSync } from 'node:fs';

export default async function tearDown() {
  const { folder, server, template, client } = globalThis.testRun;
  const { rows } = await client.query('SELECT datname FROM pg_database WHERE starts_with(datname, $1)', [template]);
  for (const { datname } of rows) await client.query(`DROP DATABASE ${datname} WITH (FORCE)`);
  await client.end();
  await server.release();
  rmSync(folder, { recursive: true, force: true });
}
