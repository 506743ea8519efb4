import type { INestApplication } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Role } from '#core/access/caller.js';
import { found } from '#core/common/common.errors.js';
import type { Environment } from '#core/config/environment.js';
import { Settings } from '#core/config/settings.js';
import { DatabaseServer } from '#core/database/database-server.js';
import type { TokensDto } from '#modules/auth/auth.dto.js';
import { type AppOptions, createApp } from '../create-app.js';
import { Client, ok } from './client.js';
import { Contract, type Document } from './contract.js';
import { createRow } from './create-row.js';

export const PASSWORD = 'seven blue teapots';
export const ADMIN = { email: 'admin@example.com', password: 'an admin password' };

/** Cached, since it is slow to build and the same for every store without plugins. */
let ownContract: Contract | undefined;

/** The real application, with a client for a guest and one for the admin. Without a DATABASE_URL it runs its own. */
export class TestStore {
  app!: INestApplication;
  url!: string;
  contract!: Contract;
  guest!: Client;
  admin!: Client;
  environment!: Environment;
  /** Every log line so far. */
  readonly logs: unknown[] = [];
  private readonly cleanUps: (() => Promise<void>)[] = [];

  /** Starts the store with these settings, and with a project's config or other options of `createApp`. */
  async start(environment: Environment = {}, options: AppOptions = {}): Promise<this> {
    const DATA_DIR = await mkdtemp(join(tmpdir(), 'tillhouse-test-'));
    this.cleanUps.push(() => rm(DATA_DIR, { recursive: true, force: true }));
    const admin = { ADMIN_EMAIL: ADMIN.email, ADMIN_PASSWORD: ADMIN.password };
    this.environment = { NODE_ENV: 'test', RATE_LIMIT: 'off', DEMO_DATA: 'false', DATA_DIR, ...admin, ...environment };

    const logStream = { write: (line: string): number => this.logs.push(JSON.parse(line)) };
    this.app = await createApp(new Settings(this.environment), { logStream, ...options });
    this.cleanUps.push(() => this.app.close());
    await this.app.listen(environment.PORT ?? 0, '127.0.0.1');
    this.url = await this.app.getUrl();
    const read = async (): Promise<Contract> =>
      new Contract((await (await fetch(`${this.url}/openapi.json`)).json()) as Document);
    this.contract = (options.plugins ?? options.modules) ? await read() : (ownContract ??= await read());
    this.guest = new Client(this.url, this.contract);
    const { ADMIN_EMAIL, ADMIN_PASSWORD } = this.environment;
    if (ADMIN_EMAIL && ADMIN_PASSWORD) this.admin = await this.login(ADMIN_EMAIL, ADMIN_PASSWORD);
    return this;
  }

  async stop(): Promise<void> {
    for (const end of this.cleanUps.splice(0).reverse()) await end();
  }

  async login(email: string, password = PASSWORD): Promise<Client> {
    return this.guest.as(await ok(this.guest.post<TokensDto>('/auth/login', { email, password })));
  }

  /** A new user, signed in through the real route. */
  async register(role: Role = 'user', fields: object = {}): Promise<Client> {
    const registration = { email: `${randomUUID()}@example.com`, name: 'Test User', password: PASSWORD, ...fields };
    const client = this.guest.as(await ok(this.guest.post<TokensDto>('/auth/register', registration)));
    if (role !== 'user') await ok(this.admin.patch(`/users/${client.user.id}`, { roles: [role] }));
    return client;
  }

  /**
   * Makes a row for a foreign key to point at, and gives its id. `products`, `variants`, `categories`, `orders` and
   * `users` go through the API. Any other table gets filler values in the columns that need one.
   */
  async createRow(table: string): Promise<string> {
    return found(await createRow(this, table), `row of ${table}`).id;
  }

  /** Runs one statement on the store's database, and gives its rows. */
  async sql<Row extends object>(text: string, values?: unknown[]): Promise<Row[]> {
    return this.withConnection(async (client) => (await client.query<Row>(text, values)).rows);
  }

  /** Waits until no job is due or running. */
  async settled(timeoutMs = 30_000): Promise<void> {
    const due =
      'SELECT FROM graphile_worker.jobs WHERE run_at <= now() AND (attempts < max_attempts OR locked_at IS NOT NULL)';
    const deadline = Date.now() + timeoutMs;
    await this.withConnection(async (client) => {
      while ((await client.query(due)).rowCount) {
        if (Date.now() > deadline) throw new Error('Jobs are still running.');
        await sleep(20);
      }
    });
  }

  private async withConnection<T>(work: (client: pg.Client) => Promise<T>): Promise<T> {
    const client = new pg.Client(this.app.get(DatabaseServer).url);
    await client.connect();
    try {
      return await work(client);
    } finally {
      await client.end();
    }
  }
}
