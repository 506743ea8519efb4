import { Controller, Get, Module } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import { DeclaredPages } from '#web/kit/declared-pages.js';
import { definePermission, Endpoint } from '../src/index.js';
import { brief, ok } from './support/client.js';
import { cart, createOrder, createProduct } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { enableSecondFactor } from './support/second-factor.js';
import { createStaff } from './support/staff.js';
import { PASSWORD, useStore, withStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

@Controller('gifts')
class GiftsController {
  @Get()
  @Endpoint({ id: 'wrapGifts', summary: 'Wrap gifts', access: 'gifts:wrap' })
  wrap() {}

  @Get('older')
  @Endpoint({ id: 'olderRoute', summary: 'Ask for a built-in role', access: 'admin' })
  older() {}
}

@Module({ controllers: [GiftsController], providers: [definePermission('gifts:wrap', 'Wrap gifts.')] })
class GiftsModule {}

const mail = useMailServer();
const store = useStore(() => ({ SMTP_URL: mail.url }), { plugins: [GiftsModule] });
const PACKER = ['orders:read', 'orders:ship'];
const FORBIDDEN = '403 forbidden';
const permissionsOf = async (client) => (await ok(client.get('/users/me/permissions'))).items.map(({ name }) => name);
const keyOf = async (client, fields) =>
  client.as({ accessToken: (await ok(client.post('/api-keys', { name: 'Key', ...fields }))).key });

async function paidOrder() {
  const placed = await createOrder(store, store.guest);
  await ok(store.admin.post(`${placed.path}/pay`));
  return placed;
}

describe('permissions', () => {
  it('guard every route, page and export of the staff: all others together do not open it, and it alone does', async () => {
    const all = await permissionsOf(store.admin);
    const staff = await createStaff(store, []);
    const surfer = await Surfer.signedIn(store, staff.user.email);
    const routes = store.contract.operations.filter((one) => ['editor', 'admin'].includes(one['x-access']));
    const pages = store.app.get(DeclaredPages).all.filter(({ path }) => path.startsWith('/admin'));
    const statusesOf = async (permission) => {
      const statuses = [];
      for (const { method, path } of routes.filter((one) => one['x-permission'] === permission))
        statuses.push([`${method} ${path}`, (await staff.send(method, path.replace(/\{\w+\}/g, randomUUID()))).status]);
      for (const { path } of pages.filter(({ access }) => access === permission))
        statuses.push([path, (await surfer.open(path.replace(/:\w+/g, randomUUID()))).status]);
      return statuses;
    };

    // A plugin or a generated module may still ask for a built-in role.
    const added = store.contract.document.tags.filter(({ description }) => description.includes('this store adds'));
    const isAdded = ({ tags }) => added.some(({ name }) => tags.includes(name));
    const addedPages = routes
      .filter(isAdded)
      .map(({ path }) => path.replace('/api/v1', '/admin').replace('{id}', ':id'));
    expect(routes.filter((one) => !one['x-permission'] && !isAdded(one)).map(({ operationId }) => operationId)).toEqual(
      [],
    );
    expect(
      pages.flatMap(({ access, path }) =>
        all.includes(access) || addedPages.includes(path) ? [] : `${access} ${path}`,
      ),
    ).toEqual([
      'staff /admin',
      'staff /admin/changes',
      'staff /admin/search',
      'staff /admin/my-tasks',
      'staff /admin/my-tasks/:id',
    ]);
    expect((await surfer.open('/admin')).status).toBe(403);
    for (const permission of all) {
      await staff.grant(all.filter((other) => other !== permission));
      expect((await statusesOf(permission)).filter(([, status]) => status !== 403)).toEqual([]);
      await staff.grant([permission]);
      expect([permission, (await surfer.open('/admin')).status]).toEqual([permission, 200]);
      expect((await statusesOf(permission)).filter(([, status]) => status === 403 || status >= 500)).toEqual([]);
    }
  }, 120_000);

  it("of a plugin are an admin's and no editor's, and none stands in for a built-in role", async () => {
    const [editor, staff] = [
      await store.register('editor'),
      await createStaff(store, await permissionsOf(store.admin)),
    ];
    const answers = async (path) =>
      Promise.all([store.admin, editor, staff].map(async (one) => brief(await one.get(path))));

    expect((await ok(store.admin.get('/permissions'))).items).toContainEqual({
      name: 'gifts:wrap',
      description: 'Wrap gifts.',
      roles: ['admin'],
    });
    expect(await answers('/gifts')).toEqual(['204', FORBIDDEN, '204']);
    expect(await answers('/gifts/older')).toEqual(['204', FORBIDDEN, FORBIDDEN]);
  });

  it('that nothing defines stop the start', async () => {
    @Module({ controllers: [GiftsController] })
    class ForgetfulModule {}

    await expect(withStore({}, () => undefined, { plugins: [ForgetfulModule] })).rejects.toThrow(
      'GiftsController.wrap needs the permission gifts:wrap',
    );
  });

  it('let a packer see and ship orders, and do nothing else with them, until the role is gone', async () => {
    const packer = await createStaff(store, PACKER);
    const [{ path, order }, unpaid] = [await paidOrder(), await createOrder(store, store.guest)];
    const items = [{ lineId: order.items[0].id, quantity: 1 }];
    const surfer = await Surfer.signedIn(store, packer.user.email);

    expect(surfer.url.pathname).toBe('/admin');
    expect((await surfer.open(`/admin${path}`)).all('main button')).toEqual(['Mark as shipped']);
    expect((await surfer.open(`/admin${unpaid.path}`)).text).not.toContain('token=');
    expect((await surfer.open(`/account${path}`)).status).toBe(404);
    expect(await packer.all(`/orders?q=${order.number}`)).toHaveLength(1);
    expect(brief(await packer.post(`${path}/shipments`, { items }))).toBe('201');
    expect([
      brief(await packer.post(`${unpaid.path}/cancel`)),
      brief(await packer.post(`${unpaid.path}/payments`, {})),
      brief(await packer.post(`${path}/returns`, { items, reason: 'Too small' })),
    ]).toEqual([FORBIDDEN, FORBIDDEN, FORBIDDEN]);

    await ok(store.admin.delete(`/roles/${packer.role.id}`));

    expect([brief(await packer.get(path)), await packer.all('/orders')]).toEqual(['404 not_found', []]);
    expect((await ok(packer.get('/users/me'))).roleIds).toEqual([]);
  });

  it('take orders:refund for whatever sends money back', async () => {
    const clerk = await createStaff(store, ['orders:read', 'orders:cancel', 'returns:write']);
    const [paid, shipped, unpaid] = [await paidOrder(), await paidOrder(), await createOrder(store, store.guest)];
    await ok(store.admin.post(`${shipped.path}/ship`));
    const items = [{ lineId: shipped.order.items[0].id, quantity: 1 }];
    const { id } = await ok(clerk.post(`${shipped.path}/returns`, { items, reason: 'Too small' }));
    await ok(clerk.post(`/returns/${id}/approve`));

    expect([brief(await clerk.post(`${unpaid.path}/cancel`)), brief(await clerk.post(`${paid.path}/cancel`))]).toEqual([
      '200',
      FORBIDDEN,
    ]);
    expect(brief(await clerk.post(`/returns/${id}/receive`, { restock: true, refund: true }))).toBe(FORBIDDEN);
    const surfer = await (await Surfer.signedIn(store, clerk.user.email)).open(`/admin${shipped.path}`);
    await surfer.submit('Receive the return');
    expect(await ok(clerk.get(`/returns/${id}`))).toMatchObject({ status: 'received', refundId: null });
  });

  it('decide who sees drafts', async () => {
    const staff = await createStaff(store, ['products:write', 'posts:write']);
    const product = await createProduct(store, { status: 'draft' });
    const post = await ok(store.admin.post('/posts', { title: 'Draft', body: 'Text' }));
    const seen = async () => [
      (await staff.get(`/products/${product.id}`)).status,
      (await staff.get(`/posts/${post.id}`)).status,
    ];

    expect(await seen()).toEqual([404, 404]);
    await staff.grant(['products:read', 'posts:manage']);
    expect(await seen()).toEqual([200, 200]);
  });

  it('cost placing an order no statement', async () => {
    const [customer, packer] = [await store.register(), await createStaff(store, PACKER)];
    const { variants } = await createProduct(store);
    const placing = async (client) => {
      await store.settled();
      const statements = await store.statementsOf(() => ok(client.post('/orders', cart([variants[0], 1]))));
      return statements.filter((text) => /staff_roles|second_factors|FROM sessions|INTO (stale_)?customers/.test(text));
    };

    expect([(await placing(customer)).length, (await placing(packer)).length]).toEqual([1, 1]);
  });
});

describe('roles', () => {
  it('refuse an unknown permission, a taken name and an unknown id, and are audited', async () => {
    const create = async (name, permissions = []) => brief(await store.admin.post('/roles', { name, permissions }));
    const { role, user, grant } = await createStaff(store, PACKER);
    await grant(['orders:read']);

    expect([await create('New', ['orders:fly']), await create(role.name), await create('Admin')]).toEqual([
      '422 validation_failed permissions:invalid_choice',
      '409 role_name_taken',
      '409 role_name_taken',
    ]);
    expect(brief(await store.admin.patch(`/users/${user.id}`, { roleIds: [randomUUID()] }))).toBe(
      '422 validation_failed roleIds:not_found',
    );
    await store.settled();
    expect(await store.admin.all(`/audit-log?targetId=${role.id}&action=role.updated`)).toMatchObject([
      { changes: { permissions: { from: PACKER, to: ['orders:read'] } } },
    ]);
    expect(await store.admin.all(`/audit-log?targetId=${user.id}&action=user.updated`)).toMatchObject([
      { changes: { roleIds: { from: [], to: [role.id] } } },
    ]);
  });

  it('let no one grant a right that they lack, or change someone who holds one', async () => {
    const manager = await createStaff(store, ['users:read', 'users:write', 'roles:write', ...PACKER]);
    const [packer, accountant] = [await createStaff(store, PACKER), await createStaff(store, ['orders:refund'])];
    const [customer, editor] = [await store.register(), await store.register('editor')];
    const shared = await ok(store.admin.post('/roles', { name: 'Shared', permissions: PACKER }));
    await ok(store.admin.patch(`/users/${editor.user.id}`, { roleIds: [shared.id] }));
    const person = { email: 'new@example.com', name: 'New', password: PASSWORD };
    const more = { roleIds: [accountant.role.id] };

    for (const [method, path, body] of [
      ['POST', '/roles', { name: 'More', permissions: ['orders:refund'] }],
      ['PATCH', `/roles/${manager.role.id}`, { permissions: ['orders:refund'] }],
      ['PATCH', `/roles/${accountant.role.id}`, { permissions: [] }],
      ['PATCH', `/roles/${shared.id}`, { permissions: [] }],
      ['DELETE', `/roles/${accountant.role.id}`],
      ['PATCH', `/users/${manager.user.id}`, more],
      ['PATCH', `/users/${customer.user.id}`, more],
      ['PATCH', `/users/${customer.user.id}`, { roles: ['editor'] }],
      ['PATCH', `/users/${accountant.user.id}`, { name: 'Other' }],
      ['PATCH', `/users/${store.admin.user.id}`, { active: false }],
      ['DELETE', `/users/${accountant.user.id}/second-factor`],
      ['POST', '/users', { ...person, ...more }],
      ['POST', '/users', { ...person, roles: ['admin'] }],
      ['POST', '/invitations', { email: person.email, ...more }],
      ['POST', '/invitations', { email: person.email, roles: ['admin'] }],
      ['POST', '/api-keys', { name: 'More', permissions: ['orders:refund'] }],
    ])
      expect([method, path, body, brief(await manager.send(method, path, body))]).toEqual([
        method,
        path,
        body,
        FORBIDDEN,
      ]);

    await ok(manager.patch(`/users/${customer.user.id}`, { roleIds: [packer.role.id] }));
    await ok(manager.patch(`/users/${packer.user.id}`, { active: false }));
    expect(await permissionsOf(customer)).toEqual(PACKER);
    expect(
      brief(await store.admin.patch(`/users/${store.admin.user.id}`, { roles: ['user'], roleIds: [manager.role.id] })),
    ).toBe('409 last_admin');
  });

  it('are made and given on the pages', async () => {
    const { user } = await store.register();
    const surfer = await (await Surfer.signedIn(store)).open('/admin/roles/new');
    await surfer.submit('Create the role', { name: 'Packer', permissions: PACKER });
    const roleIds = [surfer.url.pathname.split('/').at(-1)];

    await (await surfer.open(`/admin/users/${user.id}`)).submit('Save', { roleIds });

    expect(await permissionsOf(await store.login(user.email))).toEqual(PACKER);
  });
});

describe('an API key', () => {
  it("that is narrowed has only its permissions, even an admin's", async () => {
    const key = await keyOf(store.admin, { roles: ['admin'], permissions: ['orders:read', 'users:write'] });
    const { user } = await store.register();

    expect(await permissionsOf(key)).toEqual(['orders:read', 'users:write']);
    expect([
      brief(await key.get('/gifts/older')),
      brief(await key.patch(`/users/${user.id}`, { roles: ['admin'] })),
      brief(await key.patch(`/users/${store.admin.user.id}`, { name: 'Other' })),
    ]).toEqual([FORBIDDEN, FORBIDDEN, FORBIDDEN]);
  });

  it('loses what its owner loses, and gets no permission that it was not given', async () => {
    const packer = await createStaff(store, PACKER);
    const [narrow, plain] = [await keyOf(packer, { permissions: PACKER }), await keyOf(packer, { roles: ['user'] })];

    await packer.grant(['orders:read', 'orders:refund']);

    expect([await permissionsOf(narrow), await permissionsOf(plain)]).toEqual([['orders:read'], []]);
  });
});

describe('an invitation', () => {
  const accept = (token) => store.guest.post('/auth/accept-invitation', { token, name: 'New', password: PASSWORD });
  async function invite(sender, roles, email = `${randomUUID()}@example.com`) {
    const invitation = await ok(sender.post('/invitations', { email, ...roles }));
    return { ...invitation, token: (await mail.next(email, /Join the staff/)).token };
  }

  it('opens a verified account with its roles, once, on its page', async () => {
    const { role } = await createStaff(store, PACKER);
    const { id, email, token } = await invite(store.admin, { roleIds: [role.id] });
    expect(await store.dump()).not.toContain(token.split('.')[1]);

    const surfer = await new Surfer(store).open(`/account/invitation?token=${token}`);
    await surfer.submit('Accept the invitation', { name: 'New', password: PASSWORD });

    expect(surfer.title).toBe('Dashboard');
    expect((await store.login(email)).user).toMatchObject({ emailVerified: true, roles: ['user'], roleIds: [role.id] });
    expect(brief(await accept(token))).toBe('401 invalid_token');
    expect(brief(await store.admin.post('/invitations', { email, roles: ['editor'] }))).toBe('409 email_taken');
    await store.settled();
    expect((await store.admin.all(`/audit-log?targetId=${id}`)).map(({ action }) => action)).toEqual([
      'invitation.accepted',
      'invitation.created',
    ]);
  });

  it("ends when it is replaced, withdrawn or old, or is beyond its sender's rights, and cannot be made up", async () => {
    const editor = { roles: ['editor'] };
    const manager = await createStaff(store, ['users:write', ...PACKER]);
    const { role } = await createStaff(store, PACKER);
    const [replaced, withdrawn, old] = [
      await invite(store.admin, editor),
      await invite(store.admin, editor),
      await invite(store.admin, editor),
    ];
    const beyond = await invite(manager, { roleIds: [role.id] });

    const latest = await invite(store.admin, editor, replaced.email);
    await ok(store.admin.delete(`/invitations/${withdrawn.id}`));
    await store.sql('UPDATE invitations SET expires_at = now() WHERE id = $1', [old.id]);
    await manager.grant(['users:write']);

    for (const { token } of [replaced, withdrawn, old, beyond, { token: `${latest.id}.x` }, { token: 'x' }])
      expect(brief(await accept(token))).toBe('401 invalid_token');
    expect((await ok(accept(latest.token))).user.roles).toEqual(['editor']);
  });
});

it('withholds the rights of staff until they have the second factor that the store demands', async () => {
  const owner = await mail.verify(await store.register('admin'));
  const [packer, customer] = [await mail.verify(await createStaff(store, PACKER)), await store.register()];
  const [{ path }, key] = [await paidOrder(), await keyOf(packer, { permissions: PACKER })];
  await enableSecondFactor(owner);

  await ok(owner.patch('/store', { requireStaffSecondFactor: true }));

  expect(brief(await store.admin.get('/users'))).toBe('403 second_factor_setup_required');
  expect([brief(await packer.post(`${path}/ship`)), brief(await packer.get(path))]).toEqual([
    '403 second_factor_setup_required',
    '404 not_found',
  ]);
  expect(brief(await packer.post('/api-keys', { name: 'Way round', permissions: PACKER }))).toBe(FORBIDDEN);
  expect((await Surfer.signedIn(store, packer.user.email)).notice).toContain('asks its staff');
  expect([brief(await key.get(path)), brief(await customer.get('/users'))]).toEqual(['200', FORBIDDEN]);
  await enableSecondFactor(packer);
  expect(brief(await packer.post(`${path}/ship`))).toBe('200');
  await ok(owner.patch('/store', { requireStaffSecondFactor: false }));
});
