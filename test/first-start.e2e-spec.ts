import { existsSync, readdirSync, readFileSync, writeFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { SetupService } from '#modules/setup/setup.service.js';
import { createApp, Settings } from '../src/index.js';
import { ok } from './support/client.js';
import { run } from './support/command.js';
import { createDatabase, createFolder, query } from './support/database.js';
import { withStore } from './support/store.js';

const ADMINS = `SELECT email FROM users WHERE 'admin' = ANY (roles)`;

it('does not bring the demo store back once it is deleted', async () => {
  const environment = { DATABASE_URL: await createDatabase(), DEMO_DATA: 'true' };
  await withStore(environment, async (store) => {
    expect(await store.admin.all('/products?q=mug')).toHaveLength(1);
    await store.sql('TRUNCATE orders CASCADE');
    for (const { id } of await store.admin.all('/products')) await ok(store.admin.delete(`/products/${id}`));
  });

  await withStore(environment, async ({ guest }) => expect(await guest.all('/products')).toEqual([]));
});

it('makes up no admin and no products in production', () =>
  withStore(
    { NODE_ENV: 'production', SECRET_KEY: 's'.repeat(32), ADMIN_EMAIL: '', ADMIN_PASSWORD: '', DEMO_DATA: '' },
    async (store) => {
      expect([await store.sql(ADMINS), await store.guest.all('/products')]).toEqual([[], []]);
      expect(store.logs).toContainEqual(
        expect.objectContaining({ msg: expect.stringContaining('tillhouse admin create') }),
      );
    },
  ));

it('refuses a common ADMIN_PASSWORD in production', async () => {
  const start = withStore(
    { NODE_ENV: 'production', SECRET_KEY: 's'.repeat(32), ADMIN_PASSWORD: 'password' },
    () => 'started',
  );
  await expect(start).rejects.toThrow('ADMIN_PASSWORD is one of the most common');
});

it('never promotes the customer who holds ADMIN_EMAIL', async () => {
  const DATABASE_URL = await createDatabase();
  await query(
    DATABASE_URL,
    `INSERT INTO users (email, name, password_hash, roles) VALUES ('admin@example.com', 'X', '', '{user}')`,
  );

  await withStore({ DATABASE_URL, ADMIN_PASSWORD: '' }, async (store) => expect(await store.sql(ADMINS)).toEqual([]));
});

it('shares the embedded server, which listens on loopback and stops with its last user', async () => {
  const DATA_DIR = createFolder();
  const open = () => createApp(new Settings({ NODE_ENV: 'test', LOG_LEVEL: 'silent', DATA_DIR }));
  const pidFile = join(DATA_DIR, 'postgres', 'postmaster.pid');

  const [first, second] = await Promise.all([open(), open()]);
  expect(readFileSync(pidFile, 'utf8').split('\n')[5]).toBe('127.0.0.1');
  await first.close();
  expect(await second.get(SetupService).seed()).toBe(6);
  await second.close();

  expect(existsSync(pidFile)).toBe(false);
});

it('leaves an embedded store of another major version as it is, and says how to move it', async () => {
  const folder = createFolder();
  await run(folder, ['migrate']);
  const data = join(folder, '.data', 'postgres');
  writeFileSync(join(data, 'PG_VERSION'), '17\n');
  const files = () => readdirSync(data).map((name) => [name, statSync(join(data, name)).mtimeMs]);
  const before = files();

  const { status, stderr } = await run(folder, ['start']);

  expect([status, stderr]).toEqual([1, expect.stringMatching(/made by PostgreSQL 17.*tillhouse backup/)]);
  expect(files()).toEqual(before);
});
