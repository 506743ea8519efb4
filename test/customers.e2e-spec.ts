import { randomUUID } from 'node:crypto';
import { brief, ok } from './support/client.js';
import { ADDRESS, atOnce, cart, createOrder, createVariant } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { PASSWORD, useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';
import { holdLocks } from './support/waiting.js';

const mail = useMailServer();
const store = useStore(() => ({ SMTP_URL: mail.url }));
const NEW = 'eight red kettles';
const find = (q) => store.admin.all(`/customers?q=${encodeURIComponent(q)}`);
const newEmail = () => `${randomUUID()}@example.com`;

async function paidOrder(buyer, fields = {}) {
  const placed = await createOrder(store, buyer, fields);
  await ok(store.admin.post(`${placed.path}/pay`));
  return placed;
}

describe('the list', () => {
  it('has accounts and guests, with their orders and what they paid, as soon as that is committed', async () => {
    const account = await store.register('user', { email: 'account@listed.example.com', name: 'Zoë Account' });
    await store.register('user', { email: 'idle@listed.example.com' });
    const email = 'guest@listed.example.com';
    const first = await paidOrder(store.guest, { email });
    await paidOrder(account, { price: 5000 });
    await ok(store.admin.post(`${first.path}/refunds`, { amount: 300 }));
    await ok(store.admin.post(`${(await createOrder(store, store.guest, { email })).path}/cancel`));
    const unpaid = await createOrder(store, store.guest, {
      email,
      shippingAddress: { ...ADDRESS, name: 'Latest Name' },
    });

    expect(await store.admin.all('/customers?q=LISTED.example&sort=-spent&limit=2')).toMatchObject([
      { id: account.user.id, userId: account.user.id, orders: 1, spent: 10_000, lastSignInAt: expect.any(String) },
      {
        email,
        userId: null,
        name: 'Latest Name',
        orders: 2,
        spent: 1700,
        lastOrderAt: unpaid.order.placedAt,
        lastSignInAt: null,
      },
      { email: 'idle@listed.example.com', orders: 0, spent: 0, lastOrderAt: null },
    ]);
    expect(
      (await store.admin.all('/customers?q=listed&sort=-lastOrderAt&limit=1')).map(({ orders }) => orders),
    ).toEqual([2, 1, 0]);
    expect(await store.admin.all('/customers?q=listed&hasAccount=false')).toMatchObject([{ email }]);
    expect(await find('zoe acc')).toMatchObject([{ name: 'Zoë Account' }]);
    expect(await find('%')).toEqual([]);
  });

  it('follows a corrected address and a new name', async () => {
    const [{ path, order }, account] = [await paidOrder(store.guest), await store.register()];
    const email = newEmail();
    await find(order.email);

    await ok(store.admin.patch(path, { email }));
    await ok(account.patch('/users/me', { name: 'Renamed Account' }));

    expect([await find(order.email), await find(email), await find('renamed')]).toMatchObject([
      [],
      [{ spent: 2000 }],
      [{ id: account.user.id }],
    ]);
  });

  it("keeps no order waiting for its buyer's row, and counts each of many at once", async () => {
    const [account, variant] = [await store.register(), await createVariant(store)];
    await find(account.user.email);
    const gate = await holdLocks(store, 'SELECT FROM customers WHERE id = $1 FOR UPDATE', [account.user.id]);

    await atOnce(5, () => ok(account.post('/orders', cart([variant, 1]))));

    await gate.release();
    expect(await find(account.user.email)).toMatchObject([{ orders: 5 }]);
  });

  it('takes groups, notes, metadata and consent, and audits them without their text', async () => {
    const account = await store.register();
    const path = `/customers/${account.user.id}`;
    const [guest] = await find((await createOrder(store, store.guest)).order.email);
    const { id: customerGroupId } = await ok(store.admin.post('/customer-groups', { name: 'Wholesale' }));

    const consent = await ok(account.put('/users/me/marketing-consent', { marketingConsent: true }));
    await ok(store.admin.patch(`/users/${account.user.id}`, { customerGroupId }));
    await ok(store.admin.patch(path, { metadata: { old: '1' } }));
    await ok(store.admin.patch(path, { note: 'Calls first', metadata: { crm: '7' }, marketingConsent: true }));

    const [member, ...others] = await store.admin.all(
      `/customers?customerGroupId=${customerGroupId}&marketingConsent=true`,
    );
    expect([member, member.metadata, others]).toEqual([
      expect.objectContaining({ note: 'Calls first', ...consent }),
      { crm: '7' },
      [],
    ]);
    expect(consent).toEqual({ marketingConsent: true, marketingConsentAt: expect.any(String) });
    expect([
      brief(await store.admin.patch(`/customers/${guest.id}`, { customerGroupId })),
      brief(await store.admin.patch(path, { customerGroupId: randomUUID() })),
      brief(await store.admin.patch(path, { note: null }, { 'if-match': '"1-0000000000000000"' })),
      brief(await account.patch('/users/me', { customerGroupId })),
    ]).toEqual([
      '422 validation_failed customerGroupId:conflict',
      '422 validation_failed customerGroupId:not_found',
      '412 precondition_failed',
      expect.stringContaining('422 validation_failed customerGroupId'),
    ]);
    await ok(store.admin.delete(`/customer-groups/${customerGroupId}`));
    expect((await ok(store.admin.get(path))).customerGroupId).toBeNull();
    await store.settled();
    const audited = JSON.stringify(await store.admin.all(`/audit-log?targetId=${account.user.id}`));
    expect(audited).toMatch(/customer\.updated.*customer\.consent_changed/);
    expect(audited).not.toContain('Calls first');
  });
});

describe("a guest's orders", () => {
  /** A guest has ordered, and someone has registered the address. */
  async function registered() {
    const { order, path } = await paidOrder(store.guest);
    const account = await store.register('user', { email: order.email });
    return { account, path, email: order.email, token: (await mail.next(order.email, /Welcome/)).token };
  }
  async function sees(client, path) {
    await store.settled();
    const answers = [(await client.get(path)).status === 200, (await client.all('/orders')).length > 0];
    answers.push((await ok(store.admin.get(path))).customerId !== null);
    expect(new Set(answers).size).toBe(1);
    return answers[0];
  }

  it('stay out of an account whose link was used alone, until it asks for another and uses that signed in', async () => {
    const { account, path, email, token } = await registered();
    await ok(
      store.admin.patch(`/customers/${(await find(email)).find(({ userId }) => !userId).id}`, {
        note: 'As a guest',
        marketingConsent: true,
      }),
    );

    await ok((await store.register()).post('/auth/verify-email', { token }));

    expect(await ok(account.get('/users/me'))).toMatchObject({ emailVerified: true, emailClaimed: false });
    expect([
      await sees(account, path),
      await sees(account, (await createOrder(store, store.guest, { email })).path),
    ]).toEqual([false, false]);
    expect((await ok(account.get('/users/me/export'))).records.orders).toEqual([]);

    const surfer = await (await Surfer.signedIn(store, email)).submit('Send a link to claim my guest orders');
    await surfer.open(`/account/verify-email?token=${(await mail.next(email, /Confirm/)).token}`);
    await surfer.submit('Confirm my address');

    expect(await sees(account, path)).toBe(true);
    expect(await find(email)).toMatchObject([
      { userId: account.user.id, orders: 2, note: 'As a guest', marketingConsent: true },
    ]);
  });

  it('join with the link and the password, which a wrong password does not use up', async () => {
    const { account, path, token } = await registered();

    expect(brief(await store.guest.post('/auth/verify-email', { token, password: NEW }))).toBe('403 wrong_password');
    await ok(store.guest.post('/auth/verify-email', { token, password: PASSWORD }));

    expect(await sees(account, path)).toBe(true);
  });

  it('stay out of an account that changes its address to theirs', async () => {
    const [{ order, path }, account] = [await paidOrder(store.guest), await mail.verify(await store.register())];
    await ok(account.post('/auth/change-email', { email: order.email, password: PASSWORD }));

    await ok(store.guest.post('/auth/verify-email', { token: (await mail.next(order.email, /Confirm/)).token }));

    expect([(await ok(account.get('/users/me'))).email, await sees(account, path)]).toEqual([order.email, false]);
  });

  it("join at a reset, but not while a key that may be a stranger's is left; the page ends those", async () => {
    const { account, path, email, token } = await registered();
    const key = account.as({ accessToken: (await ok(account.post('/api-keys', { name: 'Stranger' }))).key });
    await ok(store.guest.post('/auth/verify-email', { token }));

    await ok(store.guest.post('/auth/reset-password', { token: await mail.resetToken(store, email), password: NEW }));
    expect([brief(await key.get('/users/me')), await sees(key, path)]).toEqual(['200', false]);

    const surfer = await new Surfer(store).open(`/account/reset-password?token=${await mail.resetToken(store, email)}`);
    await surfer.submit('Set the password', { password: NEW });
    expect([brief(await key.get('/users/me')), await sees(await store.login(email, NEW), path)]).toEqual([
      '401 invalid_token',
      true,
    ]);
  });
});

it("keeps an address book with one default of each kind, which is no one else's", async () => {
  const [account, other] = [await store.register(), await store.register()];
  const BOOK = '/users/me/addresses';
  const home = await ok(
    account.post(BOOK, { ...ADDRESS, line2: 'Floor 2', defaultShipping: true, defaultBilling: true }),
  );
  await ok(account.post(BOOK, { ...ADDRESS, city: 'Work', defaultShipping: true }));
  const path = `${BOOK}/${home.id}`;

  expect(await account.all(BOOK)).toMatchObject([
    { city: 'Work', defaultShipping: true, defaultBilling: false },
    { ...ADDRESS, defaultShipping: false, defaultBilling: true },
  ]);
  await ok(account.put(path, ADDRESS));
  expect(await ok(account.get(path))).not.toHaveProperty('line2');
  expect([await other.get(path), await other.put(path, ADDRESS), await other.delete(path)].map(brief)).toEqual(
    Array(3).fill('404 not_found'),
  );
  expect([await other.all(BOOK), brief(await account.delete(path))]).toEqual([[], '204']);

  await store.sql(
    `INSERT INTO customer_addresses (user_id, address, default_shipping, default_billing)
    SELECT $1, $2, false, false FROM generate_series(1, 98)`,
    [account.user.id, ADDRESS],
  );
  expect((await atOnce(2, () => account.post(BOOK, ADDRESS))).map(brief).sort()).toEqual([
    '201',
    '409 too_many_addresses',
  ]);
});

it('lets a customer download all their data, and at closing erases it and what staff typed, once all has shipped', async () => {
  const { admin } = store;
  const account = await mail.verify(
    await store.register('user', { email: 'private@example.com', name: 'Private Name' }),
  );
  const { id } = account.user;
  const address = { ...ADDRESS, name: 'Private Name', line1: 'Private Road', phone: 'Private phone' };
  const typed = { shippingAddress: address, billingAddress: address, note: 'Private wish', metadata: { a: 'Private' } };
  const [done, waiting] = [await paidOrder(account, typed), await paidOrder(account, typed)];
  await createOrder(store, account, typed);
  const items = [{ lineId: done.order.items[0].id, quantity: 1 }];
  await ok(admin.post(`${done.path}/shipments`, { trackingNumber: 'Private-1', note: 'Private parcel' }));
  const returned = await ok(account.post(`${done.path}/returns`, { items, reason: 'Private reason' }));
  await ok(admin.post(`/returns/${returned.id}/approve`, { note: 'Private answer' }));
  for (const { path } of [done, waiting]) {
    await ok(
      admin.post(`${path}/refunds`, { amount: 100, note: 'Private internal refund' }, { 'idempotency-key': path }),
    );
    await ok(admin.post(`${path}/notes`, { note: 'Private internal note' }));
  }
  await ok(admin.patch(`/customers/${id}`, { note: 'Private internal remark', metadata: { a: 'Private internal' } }));
  await ok(account.post('/users/me/addresses', address));
  await ok(account.post('/tasks', { title: 'Private task', done: false }));
  const post = await ok(admin.post('/posts', { title: 'News', body: 'Text', status: 'published' }));
  await ok(account.post(`/posts/${post.id}/comments`, { body: 'Private comment' }));

  const file = await (await Surfer.signedIn(store, 'private@example.com')).open('/account/export');

  expect(file.response.headers.get('content-disposition')).toContain('my-data.json');
  expect(file.text).not.toMatch(/internal|hash|argon2/i);
  expect(JSON.parse(file.text)).toMatchObject({
    account: { id, email: 'private@example.com' },
    records: {
      addresses: [address],
      comments: [{ body: 'Private comment' }],
      marketing: { marketingConsent: false },
      signIns: [{}, {}],
      tasks: [{ title: 'Private task' }],
      orders: [
        { status: 'pending' },
        typed,
        {
          payments: [{ amount: 2000 }],
          shipments: [{ trackingNumber: 'Private-1' }],
          returns: [{ reason: 'Private reason' }],
          refunds: [{ amount: 100 }],
        },
      ],
    },
  });

  await ok(account.post('/auth/close-account', { password: PASSWORD }));
  await store.settled();

  expect([await find('private'), brief(await admin.get(`/customers/${id}`))]).toEqual([[], '404 not_found']);
  expect(JSON.stringify([await done.read(), await admin.all(`/refunds?orderId=${done.order.id}`)])).not.toMatch(
    /private/i,
  );
  expect(await waiting.read()).toMatchObject(typed);

  await ok(admin.post(`${waiting.path}/ship`, { trackingNumber: 'Private-2' }));
  await store.settled();

  expect((await store.dump()).split('\n').filter((row) => /private/i.test(row))).toEqual([]);
  expect(await waiting.read()).toMatchObject({ total: 2000, refundedTotal: 100, shippingAddress: { country: 'US' } });
});
