import { DataSource, MigrationExecutor } from 'typeorm';
import { schemaOptions } from '#core/database/connection-options.js';
import { migrate } from '#core/database/migrate.js';
import { hashPassword } from '#modules/users/passwords.js';
import { brief } from './support/client.js';
import { createDatabase, query } from './support/database.js';
import { ADDRESS, atOnce, createOrder } from './support/factories.js';
import { ADMIN, Store, withStore } from './support/store.js';

const SCHEMA = `
  SELECT concat_ws(' ', table_name, column_name, data_type, is_nullable, column_default) AS part
  FROM information_schema.columns WHERE table_schema = 'public'
  UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
  UNION SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace
  UNION SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace
  UNION SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
  ORDER BY 1`;

it('takes each migration down to exactly the schema before it', async () => {
  const url = await createDatabase({ empty: true });
  const dataSource = await new DataSource(await schemaOptions(url)).initialize();
  const executor = new MigrationExecutor(dataSource);
  await executor.showMigrations();
  const pending = await executor.getPendingMigrations();
  expect(pending).not.toEqual([]);

  for (const migration of pending) {
    const before = await query(url, SCHEMA);
    await executor.executeMigration(migration);
    expect(await query(url, SCHEMA)).not.toEqual(before);
    await executor.undoLastMigration();
    expect(await query(url, SCHEMA)).toEqual(before);
    await executor.executeMigration(migration);
  }
  await dataSource.destroy();
});

it('opens a store that only the first migration made, with its users, products and orders', async () => {
  const DATABASE_URL = await createDatabase({ empty: true });
  const options = await schemaOptions(DATABASE_URL);
  const first = await new DataSource({ ...options, migrations: options.migrations.slice(0, 1) }).initialize();
  await first.runMigrations();
  await first.destroy();
  const id = `'00000000-0000-4000-8000-000000000001'`;
  await query(
    DATABASE_URL,
    `
    INSERT INTO users (id, email, name, password_hash, roles)
      VALUES (${id}, '${ADMIN.email}', 'Old', '${await hashPassword(ADMIN.password)}', '{admin}');
    INSERT INTO categories (id, slug, name) VALUES (${id}, 'tea', 'Tea');
    INSERT INTO products (id, slug, name, status, category_id, sort_name, search) VALUES (${id}, 'chai', 'Chai', 'active', ${id}, 'chai', 'chai');
    INSERT INTO variants (id, product_id, position, sku, options, price, stock) VALUES (${id}, ${id}, 0, 'C', '{}', 300, 4);
    INSERT INTO orders VALUES (${id}, nextval('order_numbers'), 'paid', ${id}, '${ADMIN.email}', 'USD', 600, 0, 0, 0, 600,
      '${JSON.stringify(ADDRESS)}', '[{"status": "paid", "at": "2026-01-01T00:00:00.000Z", "by": null, "note": null}]', now());
    INSERT INTO order_lines VALUES (${id}, 0, ${id}, ${id}, 'C', 'Chai', '{}', 2, 300, 600)`,
  );

  await withStore({ DATABASE_URL }, async ({ admin }) => {
    expect(admin.user).toMatchObject({ name: 'Old', emailVerified: true });
    expect(await admin.all('/products?q=chai')).toMatchObject([{ variants: [{ sku: 'C', stock: 4 }] }]);
    expect((await admin.get('/reports/revenue-by-category')).body.items).toEqual([
      { category: 'Tea', units: 2, revenue: 600 },
    ]);
    expect(await admin.all('/orders')).toMatchObject([
      { number: '1001', total: 600, items: [{ quantity: 2 }], history: [{ userId: null }] },
    ]);
    expect((await admin.post(`/orders/${id.slice(1, -1)}/refunds`)).body).toMatchObject({
      amount: 600,
      status: 'succeeded',
    });
  });
});

it('lets instances start together on an empty database, with one admin and one demo store', async () => {
  const environment = { DATABASE_URL: await createDatabase({ empty: true }), DEMO_DATA: 'true' };

  const stores = await atOnce(3, () => new Store().start(environment));

  expect(
    [await stores[0].admin.all('/users'), await stores[0].guest.all('/products')].map(({ length }) => length),
  ).toEqual([1, 6]);
  await Promise.all(stores.map((store) => store.stop()));
});

it('is not ready until it is migrated', async () => {
  const DATABASE_URL = await createDatabase({ empty: true });

  await withStore({ DATABASE_URL, MIGRATE_ON_START: 'false', ADMIN_PASSWORD: '' }, async ({ guest }) => {
    expect(brief(await guest.get('/health/ready'))).toBe('503 not_migrated');
    await migrate(DATABASE_URL);
    expect(brief(await guest.get('/health/ready'))).toBe('200');
  });
});

it('starts and searches orders where the server refuses to install an extension', async () => {
  const DATABASE_URL = await createDatabase({ empty: true });
  await query(
    DATABASE_URL,
    `CREATE FUNCTION refuse() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN RAISE insufficient_privilege; END $$;
     CREATE EVENT TRIGGER no_extensions ON ddl_command_start WHEN TAG IN ('CREATE EXTENSION') EXECUTE FUNCTION refuse()`,
  );
  await withStore({ DATABASE_URL }, async (store) => {
    const { order } = await createOrder(store, store.guest);
    expect(await store.sql(`SELECT FROM pg_extension WHERE extname = 'pg_trgm'`)).toEqual([]);
    expect(await store.admin.all(`/orders?q=${order.email.slice(0, 13)}`)).toMatchObject([{ id: order.id }]);
  });
});
