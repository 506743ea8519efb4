import { brief, ok, tally } from './support/client.js';
import { atOnce, cart, createVariant, stockOf } from './support/factories.js';
import { ADMIN, PASSWORD, useStore } from './support/store.js';
import { holdLocks } from './support/waiting.js';

const store = useStore();

it.each(['password', 'QWERTYUIOP', 'ｐａｓｓｗｏｒｄ１'])(
  'refuses the common password %s wherever one is chosen',
  async (password) => {
    const user = { email: 'common@example.com', name: 'Common', password };

    expect(tally([await store.guest.post('/auth/register', user), await store.admin.post('/users', user)])).toEqual({
      '422 validation_failed password:too_common': 2,
    });
    expect(
      brief(
        await store.admin.post('/auth/change-password', { currentPassword: ADMIN.password, newPassword: password }),
      ),
    ).toBe('422 validation_failed newPassword:too_common');
  },
);

it('has a username that is unique in any case, signs in, and can be given up', async () => {
  const [first, second] = await atOnce(2, () => store.register());

  expect(await ok(first.patch('/users/me', { username: 'Tea.Fan', bio: 'Two\nlines' }))).toMatchObject({
    username: 'tea.fan',
    bio: 'Two\nlines',
  });
  expect((await store.login(' TEA.fan')).user.id).toBe(first.user.id);
  expect(brief(await second.patch('/users/me', { username: 'tea.FAN' }))).toBe('409 username_taken');
  expect(brief(await second.patch('/users/me', { username: 'a@example.com' }))).toBe(
    '422 validation_failed username:invalid_format',
  );
  await ok(first.patch('/users/me', { username: null }));
  expect(brief(await second.patch('/users/me', { username: 'tea.fan' }))).toBe('200');
});

it("lists one's own sign-ins, and ends one of them", async () => {
  const first = await store.register();
  const second = first.as(
    await ok(
      store.guest.post('/auth/login', { email: first.user.email, password: PASSWORD }, { 'user-agent': 'Phone' }),
    ),
  );

  const sessions = await first.all('/auth/sessions');

  expect(sessions).toMatchObject([{ current: false, userAgent: 'Phone', ip: '127.0.0.1' }, { current: true }]);
  expect(brief(await store.admin.delete(`/auth/sessions/${sessions[0].id}`))).toBe('404 not_found');
  expect(brief(await first.delete(`/auth/sessions/${sessions[0].id}`))).toBe('204');
  expect([brief(await first.get('/users/me')), brief(await second.get('/users/me'))]).toEqual([
    '200',
    '401 invalid_token',
  ]);
});

describe('closing an account', () => {
  it("removes the personal data, and keeps the orders' figures", async () => {
    const client = await store.register('user', { email: 'private@example.com', name: 'Private Name' });
    await ok(client.patch('/users/me', { username: 'private-user', bio: 'Private bio' }));
    await ok(client.post('/api-keys', { name: 'Private key', roles: ['user'] }));
    const variant = await createVariant(store);
    const shippingAddress = {
      name: 'Private Name',
      line1: 'Private Road',
      city: 'Private City',
      postalCode: 'Private 1',
      country: 'FR',
    };
    const place = (key) =>
      ok(client.post('/orders', { ...cart([variant, 1]), shippingAddress }, { 'idempotency-key': key }));
    const [shipped, paid] = [await place('a'), await place('b'), await place('c')];
    for (const step of [`${shipped.id}/pay`, `${shipped.id}/ship`, `${paid.id}/pay`])
      await ok(store.admin.post(`/orders/${step}`, { note: 'Private note' }));
    await store.settled();
    expect(brief(await client.post('/auth/close-account', { password: 'wrong' }))).toBe('403 wrong_password');

    expect(brief(await client.post('/auth/close-account', { password: PASSWORD }))).toBe('204');

    await store.settled();
    expect(await store.admin.all(`/orders?customerId=${client.user.id}`)).toMatchObject([
      { status: 'cancelled', total: 1000 },
      { status: 'paid', total: 1000, shippingAddress },
      { status: 'shipped', total: 1000, shippingAddress: { name: 'Removed', country: 'FR' } },
    ]);
    await ok(store.admin.post(`/orders/${paid.id}/ship`));
    await store.settled();
    expect(await store.dump()).not.toMatch(/private/i);
    expect(await stockOf(store, variant)).toBe(8);
    expect(brief(await client.get('/users/me'))).toBe('401 invalid_token');
    expect(brief(await store.admin.patch(`/users/${client.user.id}`, { active: true }))).toBe('409 account_closed');
    expect(await (await store.register('user', { email: 'private@example.com' })).all('/orders')).toEqual([]);
  });

  it('does not wait for an order that is being placed, and catches up with it', async () => {
    const [client, variant] = [await store.register(), await createVariant(store)];
    const gate = await holdLocks(store, 'SELECT FROM variants WHERE id = $1 FOR UPDATE', [variant.id]);
    const placing = ok(client.post('/orders', cart([variant, 1])));
    await gate.waiters(1);

    await ok(client.post('/auth/close-account', { password: PASSWORD }));
    await store.settled();
    await gate.release();
    const { id } = await placing;
    await store.sql('SELECT graphile_worker.reschedule_jobs(array_agg(id), now()) FROM graphile_worker.jobs');
    await store.settled();

    expect(await ok(store.admin.get(`/orders/${id}`))).toMatchObject({
      status: 'cancelled',
      shippingAddress: { line1: 'Removed' },
    });
  });

  it('is refused to the last admin', async () => {
    expect(brief(await store.admin.post('/auth/close-account', { password: ADMIN.password }))).toBe('409 last_admin');
  });
});
