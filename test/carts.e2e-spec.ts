import { brief, ok } from './support/client.js';
import { ADDRESS, atOnce, cart as orderOf, createProduct, createVariant, stockOf, times } from './support/factories.js';
import { PASSWORD, useStore, withStore } from './support/store.js';

const store = useStore();
const BUYER = { email: 'guest@example.com', shippingAddress: ADDRESS };
const itemsOf = (...lines) => orderOf(...lines).items;
const quantities = ({ items }) => items.map(({ quantity }) => quantity);

async function createCart(lines = [], { client = store.guest, ...details } = {}) {
  const { id, token } = await ok(client.post('/carts', { items: itemsOf(...lines) }));
  const [path, headers] = [`/carts/${id}`, token ? { 'cart-token': token } : {}];
  const cart = {
    ...{ id, path, headers },
    read: () => ok(client.get(path, headers)),
    add: (variant, quantity, more = {}) =>
      client.post(`${path}/items`, { variantId: variant.id, quantity }, { ...headers, ...more }),
    set: (variant, quantity) => client.put(`${path}/items/${variant.id}`, { quantity }, headers),
    change: (changes) => ok(client.patch(path, changes, headers)),
    checkOut: (body = {}) => client.post(`${path}/checkout`, body, headers),
  };
  await cart.change(details);
  return cart;
}

beforeAll(async () => {
  await ok(store.admin.post('/tax-rates', { name: 'VAT', country: 'DE', percent: 19, appliesToShipping: true }));
  await ok(store.admin.post('/shipping-methods', { name: 'Post', price: 500, countries: ['DE', 'US'] }));
  await ok(store.admin.post('/discounts', { code: 'BIG', percentOff: 10, minSubtotal: 3000 }));
});

it('opens empty, and only for its owner', async () => {
  const customer = await store.register();
  const [own, other, account] = [await createCart(), await createCart(), await createCart([], { client: customer })];

  expect(await own.read()).toMatchObject({ items: [], problems: [], total: 0, orderId: null });
  const strangers = [
    store.guest.get(own.path),
    store.guest.get(own.path, other.headers),
    store.guest.get(own.path, { 'cart-token': `${own.id}.guess` }),
    store.admin.get(account.path),
    store.guest.post(`${own.path}/checkout`, {}),
  ];
  expect((await Promise.all(strangers)).map(brief)).toEqual(times(5, () => '404 not_found'));
  expect(brief(await own.checkOut())).toBe('409 cart_empty');
});

it('is priced afresh as a quote is, from the country alone, and holds no stock', async () => {
  const product = await createProduct(store, { name: 'Cart mug' });
  const [variant] = product.variants;
  const cart = await createCart([[variant, 3]], { shippingAddress: { country: 'DE' }, discountCode: 'big' });
  await ok(store.admin.patch(`/variants/${variant.id}`, { price: 2000 }));

  const shown = await cart.read();

  const request = { ...orderOf([variant, 3]), shippingAddress: { ...ADDRESS, country: 'DE' }, discountCode: 'big' };
  const { items, ...totals } = await ok(store.guest.post('/orders/quote', request));
  expect(shown).toMatchObject({ ...totals, total: 7021, problems: [] });
  expect(shown.items).toMatchObject([{ slug: product.slug, name: 'Cart mug', taxTotal: items[0].taxTotal }]);
  expect(await stockOf(store, variant)).toBe(10);
  await cart.change({ email: BUYER.email });
  expect((await cart.checkOut()).body.errors.map(({ field }) => field)).toContain('shippingAddress.line1');
});

it('names each problem on its line, with the code that its order is refused with', async () => {
  const [short, deleted, fine] = await atOnce(3, () => createVariant(store));
  const hidden = await createProduct(store, { name: 'Before' });
  const limited = await createProduct(store, { maxPerOrder: 1 });
  const lines = [
    [short, 11],
    [deleted, 1],
    [hidden.variants[0], 1],
    [limited.variants[0], 2],
    [fine, 1],
  ];
  const cart = await createCart(lines, {
    ...BUYER,
    shippingAddress: { ...ADDRESS, country: 'JP' },
    discountCode: 'NONE',
  });
  await ok(store.admin.delete(`/products/${deleted.productId}`));
  await ok(store.admin.patch(`/products/${hidden.id}`, { status: 'draft', name: 'Secret' }));

  const { problems, items, subtotal } = await cart.read();

  expect(problems.map(({ code, variantId, field }) => [code, variantId ?? field])).toEqual([
    ['not_for_sale', deleted.id],
    ['not_for_sale', hidden.variants[0].id],
    ['over_max_per_order', limited.variants[0].id],
    ['insufficient_stock', short.id],
    ['validation_failed', 'discountCode'],
    ['shipping_unavailable', 'shippingAddress'],
  ]);
  expect([subtotal, items[2]]).toMatchObject([14_000, { name: 'Before', slug: null, total: 0 }]);
  expect(brief(await (await createCart()).add(hidden.variants[0], 1))).toBe('409 not_for_sale');
  const mends = [
    () => cart.set(deleted, 0),
    () => cart.set(hidden.variants[0], 0),
    () => cart.set(limited.variants[0], 1),
    () => cart.set(short, 10),
    () => cart.change(BUYER),
  ];
  await cart.change({ discountCode: null });
  for (const mend of mends) {
    expect((await cart.checkOut()).body.code).toBe((await cart.read()).problems[0].code);
    await mend();
  }
  expect((await cart.checkOut()).status).toBe(201);
});

it('loses no click from two tabs, and counts a repeated key once', async () => {
  const variants = await atOnce(2, () => createVariant(store));
  const cart = await createCart([[variants[0], 1]]);

  await atOnce(12, (index) => ok(cart.add(variants[index % 2], 1)));
  await atOnce(3, () => ok(cart.add(variants[1], 2, { 'idempotency-key': 'one click' })));

  expect(quantities(await cart.read())).toEqual([7, 8]);
  expect(brief(await cart.add(variants[0], 1_000_000))).toBe('422 validation_failed items:out_of_range');
});

it('makes one order of the last unit, however often it is sent, and then cannot change', async () => {
  const variant = await createVariant(store, { stock: 1 });
  const cart = await createCart([[variant, 1]], { ...BUYER, note: 'Ring twice' });
  expect(brief(await cart.checkOut({ expectedTotal: 1 }))).toBe('409 price_changed');

  const answers = [...(await atOnce(6, () => cart.checkOut({ expectedTotal: 1500 }))), await cart.checkOut()];

  const [{ body: order }] = answers;
  expect(answers.map(({ status, body }) => [status, body.id, body.token])).toEqual(
    times(7, () => [201, order.id, order.token]),
  );
  expect(await store.sql('SELECT FROM order_lines WHERE variant_id = $1', [variant.id])).toHaveLength(1);
  expect(brief(await cart.set(variant, 5))).toBe('409 cart_ordered');
  await ok(store.admin.patch(`/variants/${variant.id}`, { price: 9 }));
  expect(await cart.read()).toMatchObject({
    ...{ orderId: order.id, total: 1500, problems: [], note: 'Ring twice' },
    checkoutUrl: expect.stringContaining(order.token),
  });
});

it('orders exactly what the cart had, when an edit races the checkout', async () => {
  const variant = await createVariant(store, { stock: null });
  for (let round = 0; round < 8; round++) {
    const cart = await createCart([[variant, 1]], BUYER);
    const [, added] = await Promise.all([cart.checkOut(), cart.add(variant, 1)]);

    expect(quantities(await ok(cart.checkOut()))).toEqual([added.status === 200 ? 2 : 1]);
  }
});

it('stays open when its connection dies before the commit, and then makes one order', async () => {
  const variant = await createVariant(store);
  const cart = await createCart([[variant, 2]], BUYER);
  await store.sql(`
    CREATE FUNCTION crash() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); RETURN NULL; END';
    CREATE CONSTRAINT TRIGGER crash AFTER INSERT ON orders INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION crash()`);
  expect((await cart.checkOut()).status).toBe(503);
  await store.sql('DROP FUNCTION crash CASCADE');

  expect((await cart.read()).orderId).toBeNull();
  await ok(cart.checkOut());
  expect(await stockOf(store, variant)).toBe(8);
});

describe("a guest's cart at sign-in", () => {
  const signIn = ({ user }, headers) =>
    store.guest.post('/auth/login', { email: user.email, password: PASSWORD }, headers);

  it("joins the account's once", async () => {
    const [customer, a, b] = [await store.register(), await createVariant(store), await createVariant(store)];
    const own = await createCart([[a, 1]], { client: customer, note: 'Mine' });
    const guest = await createCart(
      [
        [a, 2],
        [b, 1],
      ],
      { discountCode: 'BIG' },
    );

    await atOnce(2, () => ok(signIn(customer, guest.headers)));

    expect(await ok(customer.get('/users/me/cart'))).toMatchObject({ id: own.id, note: 'Mine', discountCode: 'BIG' });
    expect(quantities(await own.read())).toEqual([3, 1]);
    expect((await store.guest.get(guest.path, guest.headers)).status).toBe(404);
  });

  it.each([
    ['US', ADDRESS],
    ['DE', { country: 'DE' }],
  ])(
    "replaces the account's address with an estimate for %s only if that is another country",
    async (country, kept) => {
      const customer = await store.register();
      const own = await createCart([], { client: customer, shippingAddress: ADDRESS });

      await ok(signIn(customer, (await createCart([], { shippingAddress: { country } })).headers));

      expect((await own.read()).shippingAddress).toEqual(kept);
    },
  );

  it('stays whole if the two would be too large, and a bad token is ignored', async () => {
    const [customer, variant] = [await store.register(), await createVariant(store)];
    const own = await createCart([[variant, 1_000_000]], { client: customer });
    const guest = await createCart([[variant, 1]]);

    await ok(signIn(customer, { 'cart-token': 'nonsense' }));
    const merged = await ok(customer.post('/users/me/cart/merge', undefined, guest.headers));

    expect([merged.id, quantities(merged), quantities(await own.read())]).toEqual([guest.id, [1], [1_000_000]]);
    expect((await store.guest.get(guest.path, guest.headers)).status).toBe(404);
  });
});

it('is deleted when idle, or with its account', async () => {
  const [customer, leaver] = [await store.register(), await store.register()];
  const carts = [await createCart(), await createCart([], { client: customer }), await createCart()];
  await createCart([], { client: leaver, note: 'Left behind' });
  await store.sql(`UPDATE carts SET updated_at = now() - interval '31 days' WHERE id = ANY ($1)`, [
    [carts[0].id, carts[1].id],
  ]);

  await store.sql(`SELECT graphile_worker.add_job('clean-up.carts')`);
  await ok(leaver.post('/auth/close-account', { password: PASSWORD }));
  await store.settled();

  const left = await store.sql('SELECT id FROM carts WHERE id = ANY ($1) ORDER BY created_at', [
    carts.map(({ id }) => id),
  ]);
  expect(left).toEqual([{ id: carts[1].id }, { id: carts[2].id }]);
  expect(await store.dump()).not.toContain('Left behind');
});

describe('a code for one use a customer', () => {
  let variant;
  const order = (client, code, fields = {}) =>
    client.post('/orders', { ...orderOf([variant, 1]), discountCode: code, ...fields });
  const once = (code) => ok(store.admin.post('/discounts', { code, percentOff: 5, usageLimitPerCustomer: 1 }));
  beforeAll(async () => (variant = await createVariant(store, { stock: null })));

  it('does not tell a stranger whether an address has used it', async () => {
    await once('QUIET');
    await ok(order(store.guest, 'QUIET', { email: 'used@example.com' }));
    const probe = async (email) => brief(await order(store.guest, 'QUIET', { email, expectedTotal: 1 }));
    const stranger = await store.register('user', { email: 'used@example.com' });

    expect([await probe('used@example.com'), await probe('new@example.com')]).toEqual(
      times(2, () => '409 price_changed'),
    );
    expect((await stranger.post('/orders/quote', { ...orderOf([variant, 1]), discountCode: 'QUIET' })).status).toBe(
      200,
    );
    expect(brief(await order(stranger, 'QUIET'))).toBe('409 discount_used_up');
  });

  it("is not spent by a guest under an account's address, nor renewed by closing the account", async () => {
    await once('ONCE');
    const [victim, leaver] = [await store.register(), await store.register()];
    await ok(order(store.guest, 'ONCE', { email: victim.user.email }));
    const { id } = await ok(order(leaver, 'ONCE'));
    await ok(store.admin.post(`/orders/${id}/pay`));
    await ok(leaver.post('/auth/close-account', { password: PASSWORD }));
    await store.settled();
    const { email } = leaver.user;

    expect([brief(await order(victim, 'ONCE')), brief(await order(victim, 'ONCE'))]).toEqual([
      '201',
      '409 discount_used_up',
    ]);
    expect(brief(await order(store.guest, 'ONCE', { email }))).toBe('409 discount_used_up');
    expect(brief(await order(await store.register('user', { email }), 'ONCE'))).toBe('409 discount_used_up');
  });
});

it('limits guessed codes and new carts, and the cart still opens', () =>
  withStore({ ...store.environment, RATE_LIMIT: 'on' }, async ({ guest }) => {
    const variant = await createVariant(store, { price: 5000 });
    const quote = (discountCode) => guest.post('/orders/quote', { ...orderOf([variant, 1]), discountCode });

    const guesses = await atOnce(40, (index) => quote(`GUESS${index}`));

    expect(guesses.filter(({ status }) => status === 422)).toHaveLength(30);
    expect([brief(await quote('BIG')), brief(await quote(undefined))]).toEqual(['429 rate_limited', '200']);
    const cart = await createCart([[variant, 1]], { client: guest, discountCode: 'BIG' });
    expect(await cart.read()).toMatchObject({ total: 5000, problems: [{ code: 'rate_limited' }] });
    const made = await atOnce(125, () => guest.post('/carts', {}));
    expect(made.filter(({ status }) => status === 201)).toHaveLength(119);
  }));
