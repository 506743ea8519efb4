import { brief, ok } from './support/client.js';
import { useStore } from './support/store.js';

const store = useStore();
async function createKey(owner, fields) {
  const created = await ok(owner.post('/api-keys', { name: 'Warehouse', ...fields }));
  return Object.assign(owner.as({ accessToken: created.key }), { created });
}
/** Its answers at a route for users, one for editors and one for admins. */
const reach = (key) =>
  Promise.all(['/orders', '/products?status=any', '/users'].map(async (path) => (await key.get(path)).status));

it('is shown once, stored hashed, and notes its use', async () => {
  const owner = await store.register();
  const key = await createKey(owner, { roles: ['user'] });
  const { key: secret, ...shown } = key.created;
  expect(await owner.all('/api-keys')).toEqual([{ ...shown, lastUsedAt: null }]);

  expect((await ok(key.get('/users/me'))).id).toBe(owner.user.id);

  expect((await ok(owner.get(`/api-keys/${shown.id}`))).lastUsedAt).toEqual(expect.any(String));
  expect((await store.dump()) + JSON.stringify(store.logs)).not.toContain(secret.slice(4));
});

it('never has more than it was given, nor more than its owner has now', async () => {
  const owner = await store.register('admin');
  const [full, narrow] = [await createKey(owner, { roles: ['admin'] }), await createKey(owner, { roles: ['user'] })];
  const change = (changes) => ok(store.admin.patch(`/users/${owner.user.id}`, changes));
  expect([await reach(full), await reach(narrow)]).toEqual([
    [200, 200, 200],
    [200, 403, 403],
  ]);

  await change({ roles: ['editor'] });
  expect(await reach(full)).toEqual([200, 200, 403]);
  expect(brief(await owner.post('/api-keys', { name: 'More', roles: ['admin'] }))).toBe('403 forbidden');

  await change({ active: false });
  expect(await reach(full)).toEqual([401, 401, 401]);
});

it('ends when it expires or its owner revokes it', async () => {
  const owner = await store.register();
  const expiring = await createKey(owner, { roles: ['user'], expiresAt: '2099-01-01T02:00:00+02:00' });
  const revoked = await createKey(owner, { roles: ['user'] });
  expect([expiring.created.expiresAt, await reach(expiring)]).toEqual(['2099-01-01T00:00:00.000Z', [200, 403, 403]]);
  expect(brief(await store.admin.delete(`/api-keys/${revoked.created.id}`))).toBe('404 not_found');

  await store.sql('UPDATE api_keys SET expires_at = now() WHERE id = $1', [expiring.created.id]);
  await ok(owner.delete(`/api-keys/${revoked.created.id}`));

  expect([await reach(expiring), await reach(revoked)].flat()).toEqual(Array(6).fill(401));
  expect(
    brief(await owner.post('/api-keys', { name: 'Old', roles: ['user'], expiresAt: '2020-01-01T00:00:00Z' })),
  ).toBe('422 validation_failed expiresAt:out_of_range');
});
