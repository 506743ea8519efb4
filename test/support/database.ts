import { randomBytes } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';

const { TEST_SERVER_URL, TEST_TEMPLATE, TEST_FOLDER } = process.env;

/** Runs SQL on a connection of its own, so that it sees only what is committed, and gives the last statement's rows. */
export async function query(url, text, values = undefined) {
  const client = await connect(url);
  try {
    return [await client.query(text, values)].flat().at(-1).rows;
  } finally {
    await client.end();
  }
}

export async function connect(url) {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const client = new pg.Client({ connectionString: url, types });
  await client.connect();
  return client;
}

export const onServer = (text, values = undefined) => query(TEST_SERVER_URL, text, values);

/** A new database, migrated unless `empty`. It is dropped when the run ends. */
export async function createDatabase({ empty = false } = {}) {
  const name = `${TEST_TEMPLATE}_${randomBytes(4).toString('hex')}`;
  await onServer(`CREATE DATABASE ${name} TEMPLATE ${empty ? `template0 ENCODING 'UTF8'` : TEST_TEMPLATE}`);
  return TEST_SERVER_URL.replace(/^(\w+:\/\/[^/?]*)[^?]*/, `$1/${name}`);
}

/** A new folder that only its owner can enter, with a space in its name. It is removed when the run ends. */
export function createFolder() {
  return mkdtempSync(join(TEST_FOLDER, 'a folder '));
}
