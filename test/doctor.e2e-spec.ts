import { fileURLToPath } from 'node:url';
import { freePort } from '#core/common/free-port.js';
import { Settings } from '#core/config/settings.js';
import { examine } from '#operations/doctor.js';
import { ok } from './support/client.js';
import { run } from './support/command.js';
import { createDatabase, createFolder, query } from './support/database.js';
import { createOrder } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { useStore } from './support/store.js';

const mail = useMailServer();
const store = useStore(() => ({
  NODE_ENV: 'production',
  SECRET_KEY: 'Qm9vdGggaGFzIHRoaXJ0eS10d28gYnl0ZXMh',
  PUBLIC_URL: 'https://shop.example.com',
  TRUST_PROXY: '1',
  RATE_LIMIT: 'on',
  SMTP_URL: mail.url,
  PAYMENT_INSTRUCTIONS: 'Pay to account 1.',
}));

const doctor = (changes = {}, ...flags) =>
  run(createFolder(), ['doctor', ...flags], { ...store.environment, ...changes });
const faults = async (changes = {}) =>
  (await examine(new Settings({ ...store.environment, ...changes })))
    .filter(({ level }) => level !== 'ok')
    .map(({ level, subject, text }) => `${level} ${subject}: ${text}`);

it('finds nothing in a sound store that has sold, cancelled and refunded', async () => {
  await ok(store.admin.post('/tax-rates', { name: 'Tax', country: 'US', percent: 7.25, appliesToShipping: true }));
  await ok(store.admin.post('/shipping-methods', { name: 'Post', price: 499 }));
  await ok(store.admin.post('/discounts', { code: 'TEN', percentOff: 10 }));
  const { path, variant } = await createOrder(store, store.admin, { discountCode: 'ten' });
  await ok(store.admin.post(`${path}/pay`));
  await ok(store.admin.post(`${path}/refunds`, { items: [{ variantId: variant.id, quantity: 1 }], restock: true }));
  await ok(store.admin.post(`${(await createOrder(store, store.guest)).path}/cancel`));
  await store.settled();

  const { status, stdout } = await doctor({}, '--strict');

  expect([status, stdout]).toEqual([0, expect.stringMatching(/^(ok .*\n){10}$/)]);
});

it.each([
  [{ RATE_LIMIT: 'off' }, /^warning settings: .*Remove RATE_LIMIT=off/],
  [{ PUBLIC_URL: 'http://shop.example.com' }, /^warning settings: .*Set PUBLIC_URL/],
  [{ SECRET_KEY: 'a'.repeat(40) }, /^warning secret: .*openssl rand/],
  [{ SMTP_URL: '' }, /^warning mail: .*Set SMTP_URL/],
  [{ STORE_CURRENCY: 'EUR' }, /^failure currency: .*in USD/],
  [{ DATA_DIR: fileURLToPath(import.meta.url) }, /^failure storage: .*ENOTDIR/],
])('says how to mend %j', async (changes, finding) => {
  expect(await faults(changes)).toEqual([expect.stringMatching(finding)]);
});

it('judges the settings that are stored, too', async () => {
  const storeSettings = (settings) => store.sql('UPDATE store SET settings = $1', [settings]);

  await storeSettings({ currency: 'USD' });
  expect(await faults({ PAYMENT_INSTRUCTIONS: '' })).toEqual([
    expect.stringMatching(/^warning settings: .*bank details/),
  ]);
  await storeSettings({ currency: 'USD', paymentInstructions: 'Pay to account 2.' });
  expect(await faults({ PAYMENT_INSTRUCTIONS: '' })).toEqual([]);
});

it('names each server that does not answer, and prints no password', async () => {
  const nowhere = `shop:hunter2@127.0.0.1:${await freePort()}`;

  const { status, stdout, stderr } = await doctor({
    DATABASE_URL: `postgres://${nowhere}/shop`,
    SMTP_URL: `smtp://${nowhere}`,
    REDIS_URL: `redis://${nowhere}`,
  });

  expect([status, stderr]).toEqual([1, 'error: The store is not ready: database, mail, redis.\n']);
  expect([stdout.match(/ECONNREFUSED/g).length, stdout.includes('hunter2')]).toEqual([3, false]);
});

it('lists bad settings, and fails on a warning only when strict', async () => {
  expect(await doctor({ PORT: 'x', SECRET_KEY: '' })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^failure +settings +PORT.*\nfailure +settings +SECRET_KEY/),
  });
  expect([(await doctor({ SMTP_URL: '' })).status, (await doctor({ SMTP_URL: '' }, '--strict')).status]).toEqual([
    0, 1,
  ]);
});

it('sees pending migrations, and applies none', async () => {
  const DATABASE_URL = await createDatabase({ empty: true });

  expect(await faults({ DATABASE_URL, MIGRATE_ON_START: 'false' })).toEqual([
    expect.stringMatching(/^failure migrations: .*tillhouse migrate/),
  ]);
  expect(await query(DATABASE_URL, `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
});

it('names a job that was given up, a stock off its ledger and an order that does not add up', async () => {
  const { order, variant } = await createOrder(store, store.admin);
  await store.sql(`
    SELECT graphile_worker.reschedule_jobs(ARRAY[(graphile_worker.add_job('lost.cause')).id], attempts => 25);
    UPDATE variants SET stock = stock + 1, on_hand = on_hand + 1, sku = 'OFF' WHERE id = '${variant.id}';
    DELETE FROM order_lines WHERE order_id = '${order.id}'`);

  expect(await faults()).toEqual([
    expect.stringMatching(/^failure jobs: Given up: 1 \(lost\.cause\)/),
    expect.stringMatching(/^failure stock: .*ledger: 1 \(OFF\)/),
    expect.stringMatching(/^failure stock: .*orders hold: 1 \(OFF\)/),
    expect.stringMatching(new RegExp(`^failure orders: .* 1 \\(${order.number}\\)`)),
  ]);
});
