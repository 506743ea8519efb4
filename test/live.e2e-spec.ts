import { once } from 'node:events';
import { io } from 'socket.io-client';
import { ok } from './support/client.js';
import { cart, createProduct, createVariant } from './support/factories.js';
import { importFile } from './support/files.js';
import { createStaff } from './support/staff.js';
import { useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';
import { eventually } from './support/waiting.js';

const store = useStore({ SECRET_KEY: 'shared' });
// Every connection is to a second instance, which serves no request and runs no job.
const other = useStore(() => ({ ...store.environment, RUN_JOBS: 'false' }));
const sockets = [];
afterEach(() => sockets.splice(0).forEach((socket) => socket.close()));

async function connect(client = undefined) {
  await store.settled();
  const socket = io(other.url, { auth: { token: client?.tokens.accessToken }, forceNew: true, reconnectionDelay: 50 });
  sockets.push(Object.assign(socket, { heard: [] }));
  socket.onAny((...message) => socket.heard.push(message));
  await new Promise((resolve, reject) => socket.once('connect', resolve).once('connect_error', reject));
  return socket;
}

/** Waits until all that has happened has reached these sockets, by sending one more message after it. */
async function flush(...listeners) {
  const { id, productId } = await createVariant(store, { stock: 100 });
  await store.settled();
  for (const socket of listeners) await socket.emitWithAck('watch', productId);
  await ok(store.admin.post(`/variants/${id}/stock-adjustments`, { delta: 1, reason: 'Marker' }));
  await eventually(() => listeners.every(({ heard }) => heard.at(-1)?.[1].productId === productId));
  return listeners.map(({ heard }) => heard.splice(0).slice(0, -1));
}

it('tells a customer of their own orders, an admin of all, and editors of low stock', async () => {
  const [buyer, stranger, editor] = [await store.register(), await store.register(), await store.register('editor')];
  const variant = await createVariant(store, { stock: 6 });
  const listeners = await Promise.all([buyer, store.admin, editor, stranger, undefined].map(connect));

  const { id, number } = await ok(buyer.post('/orders', cart([variant, 2])));
  await store.settled();
  await ok(store.admin.post(`/orders/${id}/pay`));

  const [placed, paid] = [
    ['order.placed', { id, number, status: 'pending' }],
    ['order.paid', { id, number, status: 'paid' }],
  ];
  const low = ['stock.low', { id: variant.id, stock: 4 }];
  expect((await flush(...listeners)).map((heard) => heard.sort())).toEqual([
    [paid, placed],
    [paid, placed, low],
    [low],
    [],
    [],
  ]);
});

it("follows a role's permissions on an open connection, as they are given and taken", async () => {
  const all = (await ok(store.admin.get('/permissions'))).items.map(({ name }) => name);
  const staff = await createStaff(
    store,
    all.filter((name) => !['orders:read', 'stock:read'].includes(name)),
  );
  const socket = await connect(staff);
  const heard = async () => {
    await ok(store.admin.post('/orders', cart([await createVariant(store, { stock: 6 }), 2])));
    return (await flush(socket))[0].map(([type]) => type);
  };

  expect(await heard()).toEqual([]);
  await staff.grant(['orders:read']);
  expect(await heard()).toEqual(['order.placed']);
  await staff.grant(['stock:read']);
  expect(await heard()).toEqual(['stock.low']);
});

it("ends the dashboard's stream when its reader loses a role", async () => {
  const staff = await createStaff(store, ['orders:read']);
  const { cookies } = await Surfer.signedIn(store, staff.user.email);
  const headers = { cookie: [...cookies].map((pair) => pair.join('=')).join('; ') };
  const open = () => fetch(`${other.url}/admin/changes`, { headers, signal: AbortSignal.timeout(20_000) });
  const stream = await open();

  await ok(store.admin.patch(`/users/${staff.user.id}`, { roleIds: [] }));

  expect([await stream.text(), (await open()).status]).toEqual([expect.stringContaining('changed'), 403]);
});

it("tells anyone of a watched product's stock, after a sale, a cancel and an import, until they stop", async () => {
  const { id: productId, variants } = await createProduct(store, {
    name: 'Mug',
    variants: [{ sku: 'M', price: 1, stock: 10 }],
  });
  const news = (stock) => ({ productId, variants: [{ id: variants[0].id, stock }] });
  const guest = await connect();
  expect(await guest.emitWithAck('watch', productId)).toEqual(news(10));

  const order = await ok(store.admin.post('/orders', cart([variants[0], 3])));
  expect(await flush(guest)).toEqual([[['stock.changed', news(7)]]]);
  await ok(store.admin.post(`/orders/${order.id}/cancel`));
  expect(await flush(guest)).toEqual([[['stock.changed', news(10)]]]);
  await importFile(store.admin, 'SKU,Name,Stock\nM,Mug,50');
  expect((await flush(guest))[0]).toContainEqual(['stock.changed', news(50)]);

  guest.emit('unwatch', productId);
  await flush(guest);
  await ok(store.admin.post('/orders', cart([variants[0], 1])));
  expect(await flush(guest)).toEqual([[]]);
});

it('lets no one watch a draft or nonsense, and no one in with a bad token', async () => {
  const [guest, draft] = [await connect(), await createProduct(store, { status: 'draft' })];

  for (const id of [draft.id, 'x', { id: 1 }])
    expect(await guest.emitWithAck('watch', id)).toEqual({ error: 'not_found' });
  await expect(connect({ tokens: { accessToken: 'wrong' } })).rejects.toThrow('invalid_token');
});

it('ends a connection at its logout, or when its key is revoked, and no other', async () => {
  const client = await store.register();
  const { id, key } = await ok(client.post('/api-keys', { name: 'Live', roles: ['user'] }));
  const [leaving, keyed, staying] = await Promise.all(
    [client, client.as({ accessToken: key }), await store.login(client.user.email)].map(connect),
  );

  await Promise.all([once(keyed, 'disconnect'), ok(client.delete(`/api-keys/${id}`))]);
  await Promise.all([once(leaving, 'disconnect'), ok(client.post('/auth/logout'))]);

  expect([leaving, keyed, staying].map(({ connected }) => connected)).toEqual([false, false, true]);
  await expect(connect(client)).rejects.toThrow('invalid_token');
});

it('tells nothing more once a role is lost, even before that news has come', async () => {
  const admin = await store.register('admin');
  const [socket, variant] = [await connect(admin), await createVariant(store, { stock: 6 })];

  await store.sql(`UPDATE users SET roles = '{user}' WHERE id = $1`, [admin.user.id]);
  await ok(store.admin.post('/orders', cart([variant, 2])));

  expect(await flush(socket)).toEqual([[]]);
});

it('has clients connect again when it loses the database, and goes on', async () => {
  const socket = await connect();

  await Promise.all([
    once(socket, 'connect'),
    store.sql(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'tillhouse live' AND datname = current_database()`,
    ),
  ]);

  expect(await flush(socket)).toEqual([[]]);
});
