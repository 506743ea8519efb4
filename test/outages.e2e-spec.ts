import { brief, ok } from './support/client.js';
import { onServer } from './support/database.js';
import { cart, createVariant, stockOf } from './support/factories.js';
import { withStore } from './support/store.js';
import { eventually, holdLocks } from './support/waiting.js';

/** An order that waits for a locked variant until the gate is released. */
async function stuckOrder(store) {
  const variant = await createVariant(store);
  const gate = await holdLocks(store, 'SELECT FROM variants WHERE id = $1 FOR UPDATE', [variant.id]);
  return { variant, gate, answer: store.admin.post('/orders', cart([variant, 1])) };
}

it.each(['DATABASE_LOCK_TIMEOUT_MS', 'DATABASE_STATEMENT_TIMEOUT_MS'])(
  'answers 503 after %s, and writes nothing',
  (timeout) =>
    withStore({ [timeout]: '1000' }, async (store) => {
      const { gate, answer } = await stuckOrder(store);

      expect(brief(await answer)).toBe('503 service_unavailable');

      await gate.release();
      expect(await store.admin.all('/orders')).toEqual([]);
    }),
);

it('answers 503 while the pool is used up', () =>
  withStore({ DATABASE_POOL_SIZE: '1', RUN_JOBS: 'false', DATABASE_ACQUIRE_TIMEOUT_MS: '1000' }, async (store) => {
    const { gate, answer } = await stuckOrder(store);
    await gate.waiters(1);

    expect(brief(await store.guest.get('/products'))).toBe('503 service_unavailable');

    await gate.release();
    expect(brief(await answer)).toBe('201');
  }));

it('survives the loss of a connection in the middle of an order', () =>
  withStore({}, async (store) => {
    const { variant, gate, answer } = await stuckOrder(store);
    await gate.waiters(1);

    await store.sql(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
    );

    expect(brief(await answer)).toBe('503 service_unavailable');
    await gate.release();
    expect(await stockOf(store, variant)).toBe(10);
  }));

it('is alive but not ready while the database is away, and recovers', () =>
  withStore({}, async (store) => {
    const [{ name }] = await store.sql('SELECT current_database() AS name');
    const states = () =>
      Promise.all(['/health', '/health/ready', '/users/me'].map(async (path) => (await store.admin.get(path)).status));
    const alive = async () => (await store.guest.get('/health')).status;

    await onServer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
    await onServer('SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1', [name]);
    expect([
      await alive(),
      brief(await store.guest.get('/health/ready')),
      brief(await store.admin.get('/users/me')),
    ]).toEqual([200, ...Array(2).fill('503 service_unavailable')]);

    await onServer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
    expect(await states()).toEqual([200, 200, 200]);
    const { id } = await createVariant(store);
    await ok(store.admin.patch(`/variants/${id}`, { price: 1 }));
    await eventually(async () => (await store.admin.all(`/audit-log?targetId=${id}`)).length === 1);
  }));

it('finishes a running order when it stops, and takes no new connection', () =>
  withStore({}, async (store) => {
    const { gate, answer } = await stuckOrder(store);
    await gate.waiters(1);

    const stopping = store.stop();
    await eventually(() => fetch(`${store.url}/health`).then(() => false, Boolean));
    await gate.release();

    expect(await ok(answer)).toMatchObject({ status: 'pending' });
    await stopping;
  }));
