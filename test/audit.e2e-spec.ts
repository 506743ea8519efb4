import { JobHandlers } from '#core/messaging/jobs/job-handlers.js';
import { ok } from './support/client.js';
import { cart, createVariant } from './support/factories.js';
import { PASSWORD, useStore, withStore } from './support/store.js';

const store = useStore();
async function entries(filter, own = store) {
  await own.settled();
  return own.admin.all(`/audit-log?limit=2&${new URLSearchParams(filter)}`);
}

it('says who changed which role, price, stock, order state or key, from what to what, in which request', async () => {
  const [{ user }, variant] = [await store.register(), await createVariant(store)];
  const order = await ok(store.admin.post('/orders', cart([variant, 1])));
  const key = await ok(store.admin.post('/api-keys', { name: 'Old', roles: ['editor'] }));
  const { admin } = store;

  for (const [change, action, targetId, changes] of [
    [
      () => admin.patch(`/users/${user.id}`, { roles: ['editor'], name: 'X' }),
      'user.updated',
      user.id,
      { roles: { from: ['user'], to: ['editor'] } },
    ],
    [
      () => admin.patch(`/variants/${variant.id}`, { price: 900, sku: null }),
      'variant.updated',
      variant.id,
      { price: { from: 1000, to: 900 } },
    ],
    [
      () => admin.post(`/variants/${variant.id}/stock-adjustments`, { delta: 3, reason: 'Found' }),
      'stock.adjusted',
      variant.id,
      { onHand: { from: 10, to: 13 }, stock: { from: 9, to: 12 } },
    ],
    [() => admin.post(`/orders/${order.id}/pay`), 'order.paid', order.id, { status: { from: 'pending', to: 'paid' } }],
    [() => admin.delete(`/api-keys/${key.id}`), 'api_key.revoked', key.id, { roles: { from: ['editor'], to: null } }],
  ]) {
    const requestId = (await change()).headers.get('x-request-id');
    expect(await entries({ requestId })).toEqual([
      expect.objectContaining({ action, actorId: admin.user.id, targetId, changes }),
    ]);
  }
});

it('names the key that was used, leaves out what was refused, and filters', async () => {
  const editor = await store.register('editor');
  const { id: apiKeyId, key } = await ok(editor.post('/api-keys', { name: 'Feed', roles: ['editor'] }));
  const { id } = await createVariant(store);
  for (const price of [1, 2, 3]) await ok(editor.as({ accessToken: key }).patch(`/variants/${id}`, { price }));
  await editor.post(`/variants/${id}/stock-adjustments`, { delta: -99, reason: 'Too many' });

  const all = await entries({ targetId: id });

  expect(all).toMatchObject([3, 2, 1].map((to) => ({ apiKeyId, actorId: editor.user.id, changes: { price: { to } } })));
  expect(await entries({ actorId: editor.user.id, action: 'variant.updated', from: all[1].at, to: all[1].at })).toEqual(
    [all[1]],
  );
});

it('records failed sign-ins, and holds no secret', async () => {
  const { user, tokens } = await store.register();
  await store.guest.post('/auth/login', { email: user.email, password: 'my other password' });
  await store.guest.post('/auth/login', { email: PASSWORD, password: 'swapped' });

  expect(await entries({ action: 'sign_in.failed' })).toMatchObject([
    { targetId: null, details: { reason: 'unknown_account', ip: '127.0.0.1' } },
    { targetId: user.id, details: { reason: 'wrong_password' } },
  ]);
  expect(JSON.stringify(await entries({}))).not.toMatch(
    new RegExp(`${PASSWORD}|my other|argon2|thk_|${tokens.refreshToken}`),
  );
});

it.each(["UPDATE audit_entries SET action = 'x'", 'DELETE FROM audit_entries', 'TRUNCATE audit_entries'])(
  'refuses %s',
  (statement) => expect(store.sql(statement)).rejects.toThrow('append-only'),
);

it('loses nothing while no worker runs, and adds nothing when a job runs twice', async () => {
  const { environment, payload } = await withStore({ RUN_JOBS: 'false' }, async (idle) => {
    const [job] = await idle.sql(
      `SELECT payload FROM graphile_worker._private_jobs WHERE payload ->> 'type' = 'user.registered'`,
    );
    return { environment: idle.environment, ...job };
  });

  await withStore({ ...environment, RUN_JOBS: 'true' }, async (later) => {
    expect(await entries({}, later)).toMatchObject([{ id: payload.id, at: payload.occurredAt }]);
    await later.app
      .get(JobHandlers)
      .all.find(({ job }) => job.name === 'audit.record')
      .run(payload);
    expect(await entries({}, later)).toHaveLength(1);
  });
});
