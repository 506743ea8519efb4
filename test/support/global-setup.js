// Starts one PostgreSQL for the run, or uses DATABASE_URL, and migrates the template that each suite copies.
import { randomBytes } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { Settings } from '../../dist/src/core/config/settings.js';
import { DatabaseServer } from '../../dist/src/core/database/database-server.js';
import { migrate } from '../../dist/src/core/database/migrate.js';

export default async function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'tillhouse-test-'));
  const server = await DatabaseServer.open(new Settings({ DATA_DIR: folder, DATABASE_URL: process.env.DATABASE_URL }));
  const template = `tillhouse_test_${randomBytes(4).toString('hex')}`;
  const client = new pg.Client(server.url);
  globalThis.testRun = { folder, server, template, client };
  Object.assign(process.env, { TEST_SERVER_URL: server.url, TEST_TEMPLATE: template, TEST_FOLDER: folder });

  await client.connect();
  await client.query(`CREATE DATABASE ${template} TEMPLATE template0 ENCODING 'UTF8'`);
  await migrate(server.url.replace(/^(\w+:\/\/[^/?]*)[^?]*/, `$1/${template}`));
}
