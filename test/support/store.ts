import { randomUUID } from 'node:crypto';
import { DataSource } from 'typeorm';
import { createApp, Settings } from '../../src/index.js';
import { Client, ok } from './client.js';
import { Contract } from './contract.js';
import { createDatabase, createFolder, query } from './database.js';
import { eventually } from './waiting.js';

export const PASSWORD = 'seven blue teapots';
export const ADMIN = { email: 'admin@example.com', password: 'an admin password' };

/** The real application on a database of its own, with a client for a guest and one for the admin. */
export class Store {
  async start(environment = {}, options = {}) {
    this.logs = [];
    this.environment = {
      NODE_ENV: 'test',
      RATE_LIMIT: 'off',
      DATA_DIR: createFolder(),
      ADMIN_EMAIL: ADMIN.email,
      ADMIN_PASSWORD: ADMIN.password,
      ...environment,
      DATABASE_URL: environment.DATABASE_URL ?? (await createDatabase()),
    };
    const logStream = { write: (line) => this.logs.push(JSON.parse(line)) };
    this.app = await createApp(new Settings(this.environment), { logStream, ...options });
    await this.app.listen(0, '127.0.0.1');
    this.url = await this.app.getUrl();
    this.contract = new Contract(await (await fetch(`${this.url}/openapi.json`)).json());
    this.guest = new Client(this.url, this.contract);
    if (this.environment.ADMIN_PASSWORD) this.admin = await this.login(ADMIN.email, ADMIN.password);
    return this;
  }

  async stop() {
    const { app } = this;
    this.app = undefined;
    await app?.close();
  }

  sql(text, values = undefined) {
    return query(this.environment.DATABASE_URL, text, values);
  }

  async login(email, password = PASSWORD) {
    return this.guest.as(await ok(this.guest.post('/auth/login', { email, password })));
  }

  /** A new signed-in user. */
  async register(role = 'user', fields = {}) {
    const registration = { email: `${randomUUID()}@example.com`, name: 'Test User', password: PASSWORD, ...fields };
    const client = this.guest.as(await ok(this.guest.post('/auth/register', registration)));
    if (role !== 'user') await ok(this.admin.patch(`/users/${client.user.id}`, { roles: [role] }));
    return client;
  }

  /** Waits until no job is due or running. */
  async settled() {
    const due =
      'SELECT FROM graphile_worker.jobs WHERE run_at <= now() AND (attempts < max_attempts OR locked_at IS NOT NULL)';
    await eventually(async () => (await this.sql(due)).length === 0);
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
