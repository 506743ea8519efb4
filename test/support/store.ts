import { DataSource } from 'typeorm';
import { ADMIN, PASSWORD, TestStore } from '#testing/test-store.js';
import { createDatabase, query } from './database.js';

export { ADMIN, PASSWORD };

/** A TestStore on a copy of the run's template database, with ways to look inside it. */
export class Store extends TestStore {
  async start(environment = {}, options = {}) {
    return super.start({ ...environment, DATABASE_URL: environment.DATABASE_URL ?? (await createDatabase()) }, options);
  }

  sql(text, values = undefined) {
    return query(this.environment.DATABASE_URL, text, values);
  }

  /** Every row of every table, as one text, with bytes as they would be typed. */
  async dump() {
    const tables = await this.sql(
      `SELECT schemaname || '.' || tablename AS name FROM pg_tables WHERE schemaname IN ('public', 'graphile_worker')`,
    );
    const rows = await this.sql(
      `SET bytea_output = escape; ${tables.map(({ name }) => `SELECT t::text FROM ${name} t`).join(' UNION ALL ')}`,
    );
    return rows.map(({ t }) => t).join('\n');
  }

  /** Every statement that goes out on the request pool while `work` runs. */
  async statementsOf(work) {
    const pool = this.app.get(DataSource).driver.master;
    const statements = [];
    const watched = new Set();
    const watch = (client) => {
      watched.add(client);
      client.query = (statement, ...rest) => {
        statements.push(statement.text ?? statement);
        return Object.getPrototypeOf(client).query.call(client, statement, ...rest);
      };
    };
    pool.on('acquire', watch);
    try {
      await work();
    } finally {
      pool.off('acquire', watch);
      for (const client of watched) delete client.query;
    }
    return statements;
  }
}

/** A store that runs for the tests of this file or `describe`. */
export function useStore(environment = {}, options = {}) {
  const store = new Store();
  beforeAll(async () => store.start(typeof environment === 'function' ? await environment() : environment, options));
  afterAll(() => store.stop());
  return store;
}

/** A store that runs for `work` alone. */
export async function withStore(environment, work, options = {}) {
  const store = new Store();
  try {
    return await work(await store.start(environment, options));
  } finally {
    await store.stop();
  }
}
