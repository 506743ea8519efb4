import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { brief, ok } from '#testing/client.js';
import { cart, createOrder, createProduct, createVariant, sum } from './support/factories.js';
import { useStore, withStore } from './support/store.js';
import { eventually } from './support/waiting.js';
const store = useStore({ SECRET_KEY: 'shared', CACHE_TTL_SECONDS: '600', RUN_JOBS: 'false' });
const other = useStore(() => store.environment);

/** Changes a row as no part of the store would, so that only an answer from the database can show it. */
const rename = ({ id }, name) => store.sql('UPDATE products SET name = $2 WHERE id = $1', [id, name]);
const read = (client, path) => ok(client.get(path));

it('answers guests from the cache, with an ETag that other caches must ask about', async () => {
  const product = await createProduct(store, { name: 'Before' });
  const path = `/products/${product.id}`;
  const { headers } = await store.guest.get(path);
  await rename(product, 'After');

  expect([(await read(store.guest, path)).name, (await read(store.admin, path)).name]).toEqual(['Before', 'After']);
  expect(brief(await store.guest.get(path, { 'if-none-match': headers.get('etag') }))).toBe('304');
  expect([headers.get('cache-control'), headers.get('vary')]).toEqual([
    'public, max-age=0, must-revalidate',
    'Authorization',
  ]);
  expect((await store.admin.get(path)).headers.get('cache-control')).toBe('private, no-cache');
});

describe.each([
  ['an edit', ({ id }) => store.admin.patch(`/products/${id}`, { name: 'Edited' })],
  ['a new price', (_, { id }) => store.admin.patch(`/variants/${id}`, { price: 5 })],
  ['a new variant', ({ id }) => store.admin.post(`/products/${id}/variants`, { price: 5, options: { Size: 'L' } })],
  [
    'a stock count',
    (_, { id }) => store.admin.post(`/variants/${id}/stock-adjustments`, { delta: 1, reason: 'Found' }),
  ],
  ['an end to counting', (_, { id }) => store.admin.patch(`/variants/${id}`, { trackStock: false })],
  ['a sale', (_, variant) => store.admin.post('/orders', cart([variant, 1]))],
  ['selling out', (_, variant) => store.admin.post('/orders', cart([variant, 10]))],
  ['a withdrawal', ({ id }) => store.admin.patch(`/products/${id}`, { status: 'draft' })],
  ['a deletion', ({ id }) => store.admin.delete(`/products/${id}`)],
])('after %s', (_, write) => {
  it('shows the change at once, and on the other instance too', async () => {
    const name = randomUUID().slice(0, 8);
    const product = await createProduct(store, { name, variants: [{ price: 9, stock: 10, options: { Size: 'S' } }] });
    const [variant] = product.variants;
    const paths = [`/products/${product.slug}`, `/variants/${variant.id}`, `/products?q=${name}&inStock=true`];
    const view = async (client) =>
      JSON.stringify(await Promise.all(paths.map(async (path) => (await client.get(path)).headers.get('etag'))));
    const customer = await store.register();
    const [before] = [await view(store.guest), await view(other.guest)];

    await store.sql(`NOTIFY tillhouse, 'not from a store'`);
    await ok(write(product, variant));

    const truth = await view(customer);
    expect(truth).not.toBe(before);
    expect(await view(store.guest)).toBe(truth);
    await eventually(async () => (await view(other.guest)) === truth);
  });
});

it("keeps a product's answer through the sale of another", async () => {
  const [kept, sold] = [await createProduct(store, { name: 'Kept' }), await createVariant(store)];
  await read(store.guest, `/products/${kept.id}`);
  await rename(kept, 'Read again');

  await ok(store.admin.post('/orders', cart([sold, 1])));

  expect((await read(store.guest, `/products/${kept.id}`)).name).toBe('Kept');
});

it('never gives what staff saw to anyone else', async () => {
  const [draft, customer] = [await createProduct(store, { status: 'draft' }), await store.register()];
  const paths = [`/products/${draft.id}`, '/products?status=any', '/reports/top-customers'];
  for (const path of paths) await read(store.admin, path);

  const statuses = (client) => Promise.all(paths.map(async (path) => (await client.get(path)).status));

  expect([await statuses(store.guest), await statuses(customer)]).toEqual([
    [404, 401, 401],
    [404, 403, 403],
  ]);
});

it('sells at the stored price and stock, whatever is cached', async () => {
  const variant = await createVariant(store);
  await read(store.guest, `/variants/${variant.id}`);
  await store.sql('UPDATE variants SET price = 7, stock = 1, on_hand = 1 WHERE id = $1', [variant.id]);

  expect((await read(store.guest, `/variants/${variant.id}`)).price).toBe(1000);
  expect((await ok(store.guest.post('/orders/quote', cart([variant, 1])))).total).toBe(7);
  expect(brief(await store.admin.post('/orders', cart([variant, 2])))).toBe('409 insufficient_stock');
});

it('caches a report until a payment or a refund changes it', async () => {
  const revenue = async () => sum((await read(store.admin, '/reports/revenue')).items.map((item) => item.revenue));
  const { path } = await createOrder(store, store.admin);
  expect(await revenue()).toBe(0);

  await ok(store.admin.post(`${path}/pay`));
  expect(await revenue()).toBe(2000);
  expect(await store.statementsOf(revenue)).not.toContainEqual(expect.stringContaining('orders'));

  await ok(store.admin.post(`${path}/refunds`));
  expect(await revenue()).toBe(0);
});

it('forgets everything when it may have missed a drop', async () => {
  const product = await createProduct(store);
  await read(other.guest, `/products/${product.id}`);
  await rename(product, 'Unheard');

  await store.sql(
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'tillhouse live'`,
  );

  expect(await eventually(async () => (await read(other.guest, `/products/${product.id}`)).name === 'Unheard')).toBe(
    true,
  );
});

it.each(['0', '1'])('keeps an answer no longer than CACHE_TTL_SECONDS=%s', (CACHE_TTL_SECONDS) =>
  withStore({ ...store.environment, CACHE_TTL_SECONDS }, async ({ guest }) => {
    const product = await createProduct(store);
    await read(guest, `/products/${product.id}`);
    await rename(product, 'Later');

    await sleep(CACHE_TTL_SECONDS * 1100);

    expect((await read(guest, `/products/${product.id}`)).name).toBe('Later');
  }),
);
