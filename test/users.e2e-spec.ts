import { brief, ok, tally } from './support/client.js';
import { PASSWORD, useStore, withStore } from './support/store.js';
import { holdLocks } from './support/waiting.js';

const store = useStore();

it('lets a user edit their name and nothing else', async () => {
  const client = await store.register();
  const { headers } = await client.get('/users/me');
  const rename = (name) => client.patch('/users/me', { name }, { 'if-match': headers.get('etag') });

  expect(await ok(rename(' Renamed '))).toMatchObject({ name: 'Renamed', version: 2 });
  expect(brief(await rename('Again'))).toBe('412 precondition_failed');
  expect(brief(await client.patch('/users/me', { roles: ['admin'], active: true }))).toBe(
    '422 validation_failed roles:unknown_field active:unknown_field',
  );
});

it('lets an admin create, find and edit users', async () => {
  const body = { email: 'Clerk_1@example.org', name: 'Élodie 100%', password: PASSWORD, roles: ['editor'] };
  const created = await store.admin.post('/users', body);
  await store.register('user', { email: 'clerkx1@example.org', name: '1000' });
  const emails = async (filter) => (await store.admin.all(`/users?limit=1&${filter}`)).map((user) => user.email);

  expect(await ok(store.admin.get(created.headers.get('location')))).toEqual(created.body);
  expect((await store.login(body.email)).user.roles).toEqual(['editor']);
  expect(brief(await store.admin.post('/users', body))).toBe('409 email_taken');
  expect(await emails('q=EXAMPLE.org')).toEqual(['clerkx1@example.org', 'clerk_1@example.org']);
  for (const filter of ['q=clerk_', 'q=100%25', 'role=editor'])
    expect(await emails(filter)).toEqual(['clerk_1@example.org']);

  await ok(store.admin.patch(`/users/${created.body.id}`, { active: false, roles: ['user'] }));
  expect(await ok(store.admin.get('/users?active=false&page=1'))).toMatchObject({
    items: [{ roles: ['user'] }],
    total: 1,
  });
});

it('lets an admin step down, but not give themselves a role', async () => {
  const second = await store.register('admin');
  const become = async (roles) => brief(await second.patch(`/users/${second.user.id}`, { roles }));

  expect(await become(['admin', 'editor'])).toBe('403 forbidden');
  expect(await become(['editor'])).toBe('200');
  expect(await become(['admin'])).toBe('403 forbidden');
});

describe.each([{ active: false }, { roles: ['editor'] }])('the last active admin, at %j', (removal) => {
  it('cannot remove themselves', async () => {
    expect(brief(await store.admin.patch(`/users/${store.admin.user.id}`, removal))).toBe('409 last_admin');
  });

  it('stays when two admins remove each other at once', () =>
    withStore({}, async (own) => {
      const [first, second] = [own.admin, await own.register('admin')];
      const gate = await holdLocks(own, 'SELECT FROM users FOR UPDATE');
      const removals = [
        first.patch(`/users/${second.user.id}`, removal),
        second.patch(`/users/${first.user.id}`, removal),
      ];
      await gate.waiters(2);

      await gate.release();

      expect(tally(await Promise.all(removals))).toEqual({ 200: 1, '409 last_admin': 1 });
      expect(await own.sql(`SELECT FROM users WHERE active AND 'admin' = ANY (roles)`)).toHaveLength(1);
    }));
});
