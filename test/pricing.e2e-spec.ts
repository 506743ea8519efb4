import { randomUUID } from 'node:crypto';
import { brief, ok, tally } from './support/client.js';
import {
  ADDRESS,
  atOnce,
  cart,
  createOrder,
  createProduct,
  createVariant,
  lapse,
  stockOf,
} from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { useStore, withStore } from './support/store.js';
import { eventually, holdLocks } from './support/waiting.js';

const mail = useMailServer();
const store = useStore(() => ({ SMTP_URL: mail.url }));
let customer;
beforeAll(async () => (customer = await store.register()));
afterEach(() => store.sql('DELETE FROM tax_rates; DELETE FROM shipping_methods'));

const add = (path, body) => ok(store.admin.post(path, body));
const discount = (fields) => add('/discounts', { code: `C${randomUUID()}`, amountOff: 100, ...fields });
const usesOf = async ({ id }) => (await ok(store.admin.get(`/discounts/${id}`))).uses;
const to = (country) => ({ shippingAddress: { ...ADDRESS, country } });

it('prices the example in the docs alike as a quote and as an order, which keeps it whatever changes', async () => {
  const mug = await createVariant(store, { price: 1999 });
  const [book] = (await createProduct(store, { taxClass: 'reduced', variants: [{ price: 1250 }] })).variants;
  const made = {
    'tax-rates': await add('/tax-rates', { name: 'VAT', country: 'de', percent: 19, appliesToShipping: true }),
    'shipping-methods': await add('/shipping-methods', { name: 'Post', price: 490, freeAbove: 10_000 }),
    discounts: await add('/discounts', { code: 'Spring10', percentOff: 10 }),
  };
  await add('/tax-rates', { name: 'Reduced VAT', country: 'DE', percent: 7, taxClass: 'reduced' });
  const body = { ...cart([mug, 3], [book, 1]), ...to('DE'), discountCode: 'sPRING10', expectedTotal: 8209 };

  const { shippingMethods, ...quote } = await ok(store.guest.post('/orders/quote', body));
  const order = await ok(customer.post('/orders', body));

  expect(shippingMethods).toEqual([{ id: made['shipping-methods'].id, name: 'Post', price: 490 }]);
  expect(order).toMatchObject(quote);
  expect(order).toMatchObject({
    items: [
      { total: 5997, discountTotal: 600, taxTotal: 1025, taxRate: { name: 'VAT', percent: 19 } },
      { total: 1250, discountTotal: 125, taxTotal: 79, taxRate: { percent: 7 } },
    ],
    ...{ subtotal: 7247, discountTotal: 725, shippingTotal: 490, shippingTax: 93, taxTotal: 1197, total: 8209 },
  });
  expect((await mail.next(customer.user.email, /Your order/)).text).toContain(
    'Discount Spring10: -7.25 USD\nShipping, Post: 4.90 USD\nTax: 11.97 USD\nTotal: 82.09 USD',
  );

  await ok(store.admin.patch(`/tax-rates/${made['tax-rates'].id}`, { percent: 25.5 }));
  expect(brief(await customer.post('/orders', body))).toBe('409 price_changed');
  for (const [path, { id }] of Object.entries(made)) await ok(store.admin.delete(`/${path}/${id}`));
  expect(await ok(customer.get(`/orders/${order.id}`))).toEqual(order);
  expect(brief(await customer.post(`/orders/${order.id}/cancel`))).toBe('200');
});

it.each([
  ['/discounts', { code: 'Edit', percentOff: 12.3456 }, { percentOff: null, amountOff: 5, productIds: [randomUUID()] }],
  ['/tax-rates', { name: 'Edit', country: 'CA', region: 'QC', percent: 9.975 }, { percent: 0.0001, region: null }],
  ['/shipping-methods', { name: 'Edit', price: 5, countries: ['US', 'CA'] }, { countries: [], active: false }],
])('keeps %s for admins, with an audit trail', async (path, values, changes) => {
  const created = await store.admin.post(path, values);
  const own = `${path}/${created.body.id}`;
  const stale = { 'if-match': created.headers.get('etag') };

  expect(await store.admin.all(`${path}?q=edit`)).toEqual([{ ...created.body, ...values }]);
  expect(await ok(store.admin.patch(own, changes, stale))).toMatchObject(changes);
  expect(await ok(store.admin.get(own))).toMatchObject({ ...values, ...changes, version: 2 });
  expect(brief(await store.admin.delete(own, stale))).toBe('412 precondition_failed');
  await ok(store.admin.delete(own));
  await store.settled();
  const trail = await store.admin.all(`/audit-log?targetId=${created.body.id}`);
  expect(trail.map(({ action }) => action.split('.')[1])).toEqual(['deleted', 'updated', 'created']);
});

it.each([
  ['/discounts', { code: 'A' }, 'percentOff:required'],
  ['/discounts', { code: 'A', percentOff: 5, amountOff: 5 }, 'amountOff:conflict'],
  ['/discounts', { code: 'A', percentOff: 100.5 }, 'percentOff:out_of_range'],
  ['/discounts', { code: 'A', amountOff: 1, productIds: ['mug'] }, 'productIds:invalid_format'],
  [
    '/discounts',
    { code: 'A', amountOff: 1, startsAt: '2027-01-02T00:00:00Z', endsAt: '2027-01-01T00:00:00Z' },
    'endsAt:out_of_range',
  ],
  ['/tax-rates', { name: 'A', country: 'DE', percent: 1.00001 }, 'percent:invalid_format'],
  ['/tax-rates', { name: 'A', country: 'DE', percent: 1e-7 }, 'percent:invalid_format'],
  ['/tax-rates', { name: 'A', country: 'DE', percent: '19' }, 'percent:invalid_type'],
  ['/shipping-methods', { name: 'A', price: 1, countries: ['UK'] }, 'countries:invalid_format'],
])('refuses %s %j', async (path, body, fault) => {
  expect(brief(await store.admin.post(path, body))).toBe(`422 validation_failed ${fault}`);
});

it('refuses a second code, or a second rate for one place, in any letter case', async () => {
  await add('/discounts', { code: 'Twice', freeShipping: true });
  await add('/tax-rates', { name: 'A', country: 'US', region: 'CA', percent: 1 });

  expect(brief(await store.admin.post('/discounts', { code: 'TWICE', amountOff: 1 }))).toBe('409 code_taken');
  expect(brief(await store.admin.post('/tax-rates', { name: 'B', country: 'US', region: 'ca', percent: 2 }))).toBe(
    '409 tax_rate_taken',
  );
});

it('ships by the cheapest method on offer unless one is chosen, and only where a method goes', async () => {
  const body = cart([await createVariant(store), 1]);
  const place = (more) => customer.post('/orders', { ...body, ...more });
  expect((await place({})).body).toMatchObject({ shippingMethod: null, total: 1000 });
  const [express, , local] = [
    await add('/shipping-methods', { name: 'Express', price: 900, countries: ['US'] }),
    await add('/shipping-methods', { name: 'Post', price: 500, countries: ['US', 'DE'] }),
    await add('/shipping-methods', { name: 'Bike', price: 100, countries: ['DE'] }),
    await add('/shipping-methods', { name: 'Retired', price: 0, active: false }),
  ];

  expect((await place({})).body).toMatchObject({ shippingMethod: { name: 'Post' }, total: 1500 });
  expect((await place({ shippingMethodId: express.id })).body.total).toBe(1900);
  expect(brief(await place({ shippingMethodId: local.id }))).toBe('409 shipping_unavailable');
  expect(brief(await place(to('FR')))).toBe('409 shipping_unavailable');
});

describe('a discount code', () => {
  const tomorrow = new Date(Date.now() + 86_400_000).toISOString();

  it.each([
    [{ active: false }, '422 validation_failed discountCode:not_found'],
    [{ startsAt: tomorrow }, '409 discount_not_applicable'],
    [{ endsAt: '2020-01-01T00:00:00Z' }, '409 discount_not_applicable'],
    [{ minSubtotal: 1001 }, '409 discount_not_applicable'],
    [{ categoryIds: [randomUUID()] }, '409 discount_not_applicable'],
    [{ startsAt: '2020-01-01T00:00:00Z', endsAt: tomorrow, minSubtotal: 1000 }, '201'],
  ])('with %j answers %s', async (fields, outcome) => {
    const body = { ...cart([await createVariant(store), 1]), discountCode: (await discount(fields)).code };
    expect(brief(await customer.post('/orders', body))).toBe(outcome);
  });

  it.each([
    [{ usageLimit: 3 }, (index) => `buyer${index}@example.com`],
    [{ usageLimitPerCustomer: 3 }, () => 'buyer@example.com'],
  ])('holds %j when many use it at once', async (limit, emailOf) => {
    const [code, variant] = [await discount(limit), await createVariant(store, { stock: 50 })];
    const gate = await holdLocks(store, 'SELECT FROM discounts WHERE id = $1 FOR UPDATE', [code.id]);

    const placing = atOnce(20, (index) =>
      store.guest.post('/orders', { ...cart([variant, 1]), discountCode: code.code, email: emailOf(index) }),
    );
    await gate.waiters(8);
    await gate.release();

    expect(tally(await placing)).toEqual({ 201: 3, '409 discount_used_up': 17 });
    expect([await usesOf(code), await stockOf(store, variant)]).toEqual([3, 47]);
  });

  it('gives no second use to a customer who signs out, and its use back after a cancel or an expiry', async () => {
    const code = await discount({ usageLimitPerCustomer: 1 });
    const first = await createOrder(store, customer, { discountCode: code.code });
    const asGuest = { ...cart([first.variant, 1]), discountCode: code.code, email: customer.user.email.toUpperCase() };
    expect(brief(await store.guest.post('/orders', asGuest))).toBe('409 discount_used_up');

    await ok(customer.post(`${first.path}/cancel`));
    await lapse(store, await ok(store.guest.post('/orders', asGuest)));

    await eventually(async () => (await usesOf(code)) === 0);
    expect(brief(await customer.post('/orders', asGuest))).toBe('201');
  });
});

it("holds all of a product's variants together to its maxPerOrder", async () => {
  const {
    variants: [one, other],
  } = await createProduct(store, { maxPerOrder: 3, variants: [{ price: 1 }, { price: 1 }] });

  const refused = await customer.post('/orders', cart([one, 1], [other, 2], [one, 1]));

  expect(brief(refused)).toBe('409 over_max_per_order');
  expect(refused.body.errors[0]).toMatchObject({ field: 'items.0.quantity', available: 3 });
  expect(brief(await customer.post('/orders', cart([one, 1], [other, 2])))).toBe('201');
});

it('takes 11 statements for an order, and 13 with a code, with all limits on', () =>
  withStore({ RATE_LIMIT: 'on', RUN_JOBS: 'false' }, async (own) => {
    await ok(own.admin.post('/discounts', { code: 'X', percentOff: 5, usageLimit: 9, usageLimitPerCustomer: 9 }));
    await ok(own.admin.post('/tax-rates', { name: 'Tax', country: 'US', percent: 5 }));
    await ok(own.admin.post('/shipping-methods', { name: 'Post', price: 1 }));
    const body = { ...cart([await createVariant(own), 1]), email: 'guest@example.com' };
    const count = async (buyer, more) =>
      (
        await own.statementsOf(() =>
          ok(buyer.post('/orders', { ...body, ...more }, { 'idempotency-key': randomUUID() })),
        )
      ).length;

    for (const buyer of [await own.register(), own.guest]) {
      expect([await count(buyer, {}), await count(buyer, { discountCode: 'x' })]).toEqual([11, 13]);
    }
  }));

it('takes included tax out of the revenue, and refuses another currency once there are orders', async () => {
  const { DATABASE_URL } = await withStore({ PRICES_INCLUDE_TAX: 'true', STORE_CURRENCY: 'EUR' }, async (own) => {
    await ok(own.admin.post('/tax-rates', { name: 'VAT', country: 'US', percent: 19 }));
    const order = await ok(own.admin.post('/orders', cart([await createVariant(own, { price: 99, stock: 100 }), 100])));
    await ok(own.admin.post(`/orders/${order.id}/pay`));

    expect(order).toMatchObject({ total: 9900, taxTotal: 1581, pricesIncludeTax: true });
    expect((await ok(own.admin.get('/reports/revenue'))).items).toMatchObject([{ revenue: 8319 }]);
    return own.environment;
  });

  await expect(withStore({ DATABASE_URL, STORE_CURRENCY: 'USD' }, () => undefined)).rejects.toThrow(
    'STORE_CURRENCY is USD, but this store has orders in EUR',
  );
});
