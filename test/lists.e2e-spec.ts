import { randomUUID } from 'node:crypto';
import { brief, ok } from './support/client.js';
import { createOrder, createProduct } from './support/factories.js';
import { useStore } from './support/store.js';

// No job runs, so the audit log holds only the test's entries, and no webhook is sent.
const store = useStore({ STORE_TIME_ZONE: 'Europe/Berlin', RUN_JOBS: 'false', WEBHOOKS_ALLOW_PRIVATE: 'true' });

/** The last moment before 29 March 2020 in Berlin, its first and its last, and the first after. It had 23 hours. */
const TIMES = [
  '2020-03-28T22:59:59.999999Z',
  '2020-03-28T23:00:00Z',
  '2020-03-29T21:59:59.999999Z',
  '2020-03-29T22:00:00Z',
];

const post = (path, body) => ok(store.admin.post(path, body));
const idsOf = async (path) => (await store.admin.all(path)).map(({ id }) => id);
const lists = () =>
  store.contract.operations.filter(({ parameters = [] }) => parameters.some(({ name }) => name === 'cursor'));

it.each([
  ['/products', 'products', () => createProduct(store)],
  ['/categories', 'categories', (index) => post('/categories', { name: `Category ${9 - index}` })],
  ['/users', 'users', async () => (await store.register()).user],
  ['/tasks', 'tasks', () => post('/tasks', { title: 'Task' })],
  ['/discounts', 'discounts', (index) => post('/discounts', { code: `CODE${index}`, percentOff: 5 })],
  ['/shipping-methods', 'shipping_methods', (index) => post('/shipping-methods', { name: 'Post', price: 9 - index })],
  [
    '/tax-rates',
    'tax_rates',
    (index) => post('/tax-rates', { name: 'Tax', country: 'CA', region: `R${index}`, percent: 5 }),
  ],
  ['/api-keys', 'api_keys', () => post('/api-keys', { name: 'Key', roles: ['user'] })],
])("%s takes whole days in the store's time zone, and sorts both ways", async (path, table, create) => {
  const ids = [];
  for (const [index, time] of TIMES.entries()) {
    ids.push((await create(index)).id);
    await store.sql(`UPDATE ${table} SET created_at = $1 WHERE id = $2`, [time, ids[index]]);
  }
  const day = 'from=2020-03-29&to=2020-03-29';

  expect(await idsOf(`${path}?${day}&sort=createdAt&limit=1`)).toEqual([ids[1], ids[2]]);
  expect(await idsOf(`${path}?to=2020-03-29&sort=-createdAt&limit=1`)).toEqual([ids[2], ids[1], ids[0]]);
  expect((await idsOf(`${path}?from=2020-03-30&sort=createdAt`))[0]).toBe(ids[3]);
  expect(await ok(store.admin.get(`${path}?${day}&page=1&limit=1`))).toMatchObject({ total: 2 });
});

it('dates a post by when it was published', async () => {
  const { id } = await post('/posts', { title: 'Spring', body: 'It is here.', status: 'published' });
  await post('/posts', { title: 'Today', body: 'Nothing new.', status: 'published' });
  await store.sql('UPDATE posts SET published_at = $1 WHERE id = $2', [TIMES[1], id]);

  expect(await idsOf('/posts?from=2020-03-29&to=2020-03-29')).toEqual([id]);
});

it('takes days or times for the audit log', async () => {
  const ids = TIMES.map(() => randomUUID());
  await store.sql(
    `INSERT INTO audit_entries (id, at, action, changes, details)
    SELECT id, at, 'user.updated', '{}', '{}' FROM unnest($1::uuid[], $2::timestamptz[]) AS given(id, at)`,
    [ids, TIMES],
  );

  expect(await idsOf('/audit-log?from=2020-03-29&to=2020-03-29')).toEqual([ids[2], ids[1]]);
  expect(await idsOf(`/audit-log?from=${TIMES[1]}&to=${TIMES[3]}&sort=createdAt`)).toEqual(ids.slice(1));
  expect(await idsOf(`/audit-log?from=2020-03-29&to=${TIMES[1]}`)).toEqual([ids[1]]);
  expect(await idsOf(`/audit-log?from=${TIMES[3]}&to=${TIMES[1]}`)).toEqual([]);
});

it('lists every status with status=any', async () => {
  const { id } = await post('/webhook-endpoints', { url: store.url, events: ['user.closed'] });
  const delivery = await post(`/webhook-endpoints/${id}/test`);
  const withStatus = (status) => idsOf(`/webhook-endpoints/${id}/deliveries?status=${status}`);

  expect(await Promise.all(['any', 'pending', 'failed'].map(withStatus))).toEqual([[delivery.id], [delivery.id], []]);
});

it('takes from, to, each of its sorts and status=any on every list', async () => {
  const { id: productId, variants } = await createProduct(store);
  const parents = {
    posts: (await post('/posts', { title: 'Parent', body: 'Text.', status: 'published' })).id,
    'webhook-endpoints': (await post('/webhook-endpoints', { url: store.url, events: ['user.closed'] })).id,
    orders: (await createOrder(store, store.admin)).order.id,
    products: productId,
    variants: variants[0].id,
  };
  // A tag has no time.
  const exempt = ['listPostTags'];
  const outcomes = [];

  for (const { operationId, path, parameters } of lists().filter((list) => !exempt.includes(list.operationId))) {
    const parameter = (wanted) => parameters.find(({ name }) => name === wanted);
    const sorts = store.contract.document.components.schemas[parameter('sort').schema.$ref.split('/').at(-1)].enum;
    const filled = path.replace(/([\w-]+)\/\{\w+\}/, (_, parent) => `${parent}/${parents[parent]}`);
    for (const sort of new Set([...sorts, 'createdAt', '-createdAt'])) {
      const query = `from=2020-01-01&to=9999-12-31&sort=${sort}${parameter('status') ? '&status=any' : ''}`;
      outcomes.push(`${operationId} ${sort} ${brief(await store.admin.get(`${filled}?${query}`))}`);
    }
  }

  expect(outcomes.length).toBeGreaterThan(30);
  expect(outcomes.filter((outcome) => !outcome.endsWith(' 200'))).toEqual([]);
});

it.each([
  ['/users?from=2020-02-30', 'from:invalid_format'],
  ['/users?to=2020-03-01T00:00:00Z', 'to:invalid_format'],
  ['/products?from=2020-03-02&to=2020-03-01', 'from:out_of_range'],
  ['/users?sort=price', 'sort:invalid_choice'],
  ['/audit-log?from=2020-03', 'from:invalid_format'],
  ['/audit-log?to=0001-01-01T00:00:00Z', 'to:invalid_format'],
])('refuses %s', async (path, fault) => {
  expect(brief(await store.admin.get(path))).toBe(`422 validation_failed ${fault}`);
});
