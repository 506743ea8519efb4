import { randomUUID } from 'node:crypto';
import { brief, ok } from './support/client.js';
import { ADDRESS, atOnce, cart, createVariant, stockOf, times } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { auditOf, faultsInBooks, Sale } from './support/sale.js';
import { PASSWORD, useStore } from './support/store.js';
import { useStripe } from './support/stripe.js';

const [mail, stripe] = [useMailServer(), useStripe()];
const store = useStore(() => ({ ...stripe.settings, SMTP_URL: mail.url, STORE_TIME_ZONE: 'Europe/Berlin' }));
const BONN = { name: 'Test Müller', line1: 'Markt 1', postalCode: '53111', city: 'Bonn', country: 'DE' };

beforeAll(async () => {
  await ok(store.admin.post('/tax-rates', { name: 'VAT', country: 'DE', percent: 19 }));
  await ok(store.admin.post('/tax-rates', { name: 'Sales tax', country: 'US', percent: 0 }));
  await ok(store.admin.post('/tax-rates', { name: 'Sales tax', country: 'US', region: 'CA', percent: 10 }));
});
afterEach(() => stripe.reset());

const correct = (sale, changes) => store.admin.patch(sale.path, changes);
const idsOf = async (query) => (await store.admin.all(`/orders?${query}`)).map(({ id }) => id);

async function exportOf(query) {
  const text = String(await ok(store.admin.get(`/order-export?${query}`)));
  const [names, ...rows] = text
    .trim()
    .split('\r\n')
    .map((row) => row.replaceAll('"', '').split(','));
  return rows.map((cells) => Object.fromEntries(names.map((name, at) => [name, cells[at]])));
}

describe('correcting an order', () => {
  it('changes the e-mail and the addresses until it has shipped, and tells the customer', async () => {
    const sale = await (await Sale.place(store, [{}], { shippingAddress: BONN })).pay();
    const changes = {
      email: 'right@example.com',
      shippingAddress: { ...BONN, line1: 'Markt 2' },
      billingAddress: BONN,
    };

    expect(await ok(correct(sale, changes))).toMatchObject({ ...changes, total: 2380, status: 'paid' });

    expect((await mail.next('right@example.com', /was changed/)).text).toContain('Markt 2');
    await sale.do('ship');
    await mail.next('right@example.com', /shipped/);
    expect(brief(await correct(sale, { shippingAddress: BONN }))).toBe('409 invalid_transition');
    const [entry] = await store.admin.all(`/audit-log?targetId=${sale.order.id}&action=order.updated`);
    expect([entry.details.fields, JSON.stringify(entry)]).toEqual([
      Object.keys(changes),
      expect.not.stringMatching(/Markt|right@/),
    ]);
  });

  it.each([
    ['to another country', BONN, { ...BONN, country: 'FR' }, /tax is owed to Germany/],
    ['into a country with tax', ADDRESS, BONN, /other tax rates/],
    ['into a region with tax', ADDRESS, { ...ADDRESS, region: 'CA' }, /other tax rates/],
  ])('refuses to move a paid one %s, and says why', async (_, from, to, reason) => {
    const sale = await (await Sale.place(store, [{}], { shippingAddress: from })).pay();

    const { status, body } = await correct(sale, { shippingAddress: to });

    expect([status, body.code, body.detail]).toEqual([409, 'tax_would_change', expect.stringMatching(reason)]);
    expect((await sale.read()).shippingAddress).toEqual(from);
  });

  it('moves a paid one where the tax is the same, and prices an unpaid one again', async () => {
    const [paid, unpaid] = [await (await Sale.place(store)).pay(), await Sale.place(store)];

    expect(brief(await correct(paid, { shippingAddress: { ...ADDRESS, region: 'OR' } }))).toBe('200');
    expect(await ok(correct(unpaid, { shippingAddress: BONN }))).toMatchObject({ taxTotal: 380, total: 2380 });
    expect(brief(await correct(paid, { items: cart([paid.variants[0], 1]).items }))).toBe('409 invalid_transition');
  });

  it('swaps the items of an unpaid one, with its stock and its discount, after closing its payment page', async () => {
    await ok(store.admin.post('/discounts', { code: 'TEN', percentOff: 10, usageLimit: 1 }));
    const sale = await (await Sale.place(store, [{}, {}], { discountCode: 'TEN' })).openPaymentPage(stripe);
    const [oldPage, added] = [sale.session, await createVariant(store, { price: 500 })];
    const tooMany = await correct(sale, { items: cart([sale.variants[0], 11]).items });
    expect([brief(tooMany), oldPage.status]).toEqual(['409 insufficient_stock', 'open']);

    const order = await ok(correct(sale, { items: cart([sale.variants[0], 10], [added, 2]).items }));

    expect([order, oldPage.status]).toMatchObject([{ subtotal: 11_000, discountTotal: 1100, total: 9900 }, 'expired']);
    expect([await sale.inventory(0), await sale.inventory(1), await stockOf(store, added)]).toEqual([
      { onHand: 10, reserved: 10, stock: 0 },
      { onHand: 10, reserved: 0, stock: 10 },
      8,
    ]);
    await sale.pay(stripe);
    expect([sale.session.amount_total, (await sale.read()).status]).toEqual([9900, 'paid']);
  });

  it.each([
    ['was paid a moment ago', ({ session }) => stripe.pay(session), '409 invalid_transition'],
    ['has a payment on its way', ({ session }) => stripe.payLater(session), '409 payment_under_way'],
    [
      'has a page that Stripe does not close',
      () => (stripe.faults.expire = 'error'),
      '503 payment_provider_unavailable',
    ],
  ])('leaves the items of one that %s', async (_, arrange, refusal) => {
    const sale = await (await Sale.place(store)).openPaymentPage(stripe);
    arrange(sale);

    expect(brief(await correct(sale, { items: cart([sale.variants[0], 5]).items }))).toBe(refusal);

    expect([(await sale.read()).total, (await sale.inventory()).reserved]).toEqual([2000, 2]);
  });
});

it('keeps one timeline of all that happened, with internal notes that the customer never sees', async () => {
  const customer = await store.register();
  const sale = await (await Sale.place(store, [{}], { buyer: customer })).pay(stripe);
  await sale.do('notes', { note: 'Rang about the door code.' });
  await ok(correct(sale, { billingAddress: BONN }));
  await sale.do('ship');
  await ok(store.admin.post(`/returns/${(await sale.approvedReturn(2)).id}/receive`, { refund: true }));

  const timeline = await store.admin.all(`${sale.path}/timeline?sort=createdAt&limit=4`);

  expect(timeline.map(({ type }) => type)).toEqual(
    `order.placed payment.started payment.succeeded order.paid order.note_added order.updated shipment.created order.shipped
    return.requested return.approved return.received refund.created refund.succeeded order.refunded`.split(/\s+/),
  );
  expect(timeline[4]).toMatchObject({ note: 'Rang about the door code.', userId: store.admin.user.id });
  expect(timeline[11].text).toContain('20.00 USD');
  await store.settled();
  expect(JSON.stringify([await ok(customer.get(sale.path)), mail.mails])).not.toContain('door code');
  expect(brief(await customer.get(`${sale.path}/timeline`))).toBe('403 forbidden');
});

describe('an order by staff', () => {
  const take = async (fields, client = store.admin) =>
    client.post('/staff-orders', { ...cart([await createVariant(store), 2]), ...fields });

  it.each(['guest', 'customer'])('for a %s has a link that pays it without a sign-in', async (kind) => {
    const customer = kind === 'customer' ? await store.register() : undefined;

    const order = await ok(take(customer ? { customerId: customer.user.id } : { email: 'caller@example.com' }));

    const token = new URL(order.paymentUrl).searchParams.get('token');
    expect(order).toMatchObject({ status: 'pending', customerId: customer?.user.id ?? null });
    expect((await mail.next(customer?.user.email ?? 'caller@example.com', /Your order/)).token).toBe(token);
    expect((await ok(store.guest.post(`/orders/${order.id}/payments`, {}, { 'order-token': token }))).url).toMatch(
      /stripe/,
    );
    expect(await auditOf(store, order)).toEqual(['order.placed_by_staff']);
    if (customer) expect(await customer.all('/orders')).toMatchObject([{ id: order.id }]);
  });

  it('needs a buyer, and an admin', async () => {
    expect([
      brief(await take({})),
      brief(await take({ customerId: randomUUID() })),
      brief(await take({ email: 'caller@example.com' }, await store.register())),
    ]).toEqual(['422 validation_failed email:required', '422 validation_failed customerId:not_found', '403 forbidden']);
  });

  it("shows no account's id through its token, whoever has acted on it", async () => {
    const customer = await store.register();
    const [sale, unpaid] = await atOnce(
      2,
      async () => new Sale(store, await ok(take({ customerId: customer.user.id }))),
    );
    const tokenOf = ({ order }) => ({ 'order-token': new URL(order.paymentUrl).searchParams.get('token') });
    await (await sale.pay()).do('ship');
    await ok(store.admin.post(`/returns/${(await sale.approvedReturn(2)).id}/receive`, { refund: true }));

    const seen = [await ok(store.guest.post(`${unpaid.path}/cancel`, {}, tokenOf(unpaid)))];
    for (const client of [store.guest, await store.register()])
      for (const end of ['', '/payments', '/shipments', '/returns'])
        seen.push(await ok(client.get(sale.path + end, tokenOf(sale))));

    expect(JSON.stringify(seen)).not.toMatch(new RegExp(`${customer.user.id}|${store.admin.user.id}`));
    expect((await sale.read()).history[0].userId).toBe(store.admin.user.id);
  });
});

it('keeps the billing address, company, phone, note and metadata, and writes addresses as people do', async () => {
  const fields = {
    shippingAddress: { ...BONN, company: 'Example GmbH', phone: '0228 5550100' },
    billingAddress: { ...ADDRESS, region: 'IL', postalCode: '62701' },
    note: 'Please ring twice.',
    metadata: { giftWrap: 'yes' },
  };

  const sale = await Sale.place(store, [{}], fields);

  expect([sale.order, await sale.read()]).toMatchObject([fields, fields]);
  const { text } = await mail.next(sale.order.email, /Your order/);
  expect(text).toContain('Test Müller\nExample GmbH\nMarkt 1\n53111 Bonn\nGermany');
  expect(text).toContain('1 Main St\nSpringfield, IL 62701\nUnited States');
  expect(await exportOf(`q=${sale.order.number}`)).toMatchObject([
    { company: 'Example GmbH', phone: '0228 5550100', billingPostalCode: '62701', note: 'Please ring twice.' },
  ]);
  const metadata = Object.fromEntries(times(51, (at) => [`key${at}`, 'value']));
  expect(brief(await correct(sale, { metadata }))).toMatch(/^422 validation_failed metadata/);
});

it('writes money as people do when it refuses a code', async () => {
  await ok(store.admin.post('/discounts', { code: 'BIG', percentOff: 5, minSubtotal: 25_000 }));

  const { body } = await store.admin.post('/orders', { ...cart([await createVariant(store), 1]), discountCode: 'BIG' });

  expect(body.detail).toContain('250.00 USD');
});

it('finds an order by a name without its accents, a SKU and any of its tracking numbers', async () => {
  const shippingAddress = { ...ADDRESS, name: 'Zoë Grünmüller' };
  const sale = await (await Sale.place(store, [{ sku: 'MUG_100%' }], { shippingAddress })).pay();
  for (const trackingNumber of ['1Z999AA1', '77770001'])
    await sale.do('shipments', { items: sale.units(1), trackingNumber });

  for (const q of ['grunmuller', 'GRÜNMÜLLER', 'mug_100%', '1z999aa1', '77770001'])
    expect([q, await idsOf(`q=${encodeURIComponent(q)}`)]).toEqual([q, [sale.order.id]]);
  expect([await idsOf('q=mug_1_0'), await (await store.register()).all('/orders?q=grunmuller')]).toEqual([[], []]);
});

it("filters lists and the export by the store's days and by state, and exports times with their offset", async () => {
  // The last moment before 29 March 2020 in Berlin, its first and its last, and the first after.
  const moments = ['2020-03-28T22:59:59Z', '2020-03-28T23:00:00Z', '2020-03-29T21:59:59Z', '2020-03-29T22:00:00Z'];
  const sales = await atOnce(4, () => Sale.place(store));
  const ids = sales.map(({ order }) => order.id);
  await (await sales[1].pay()).do('shipments', { items: sales[1].units(1) });
  await (await sales[2].pay()).do('refunds', { amount: 1 });
  for (const [at, id] of ids.entries())
    await store.sql('UPDATE orders SET placed_at = $1 WHERE id = $2', [moments[at], id]);

  for (const [query, wanted] of [
    ['from=2020-03-29&to=2020-03-29', [2, 1]],
    ['to=2020-12-31&paymentStatus=unpaid', [3, 0]],
    ['to=2020-12-31&paymentStatus=partially_refunded', [2]],
    ['to=2020-12-31&shippingStatus=partially_shipped', [1]],
  ]) {
    const found = [await idsOf(query), (await exportOf(query)).map(({ id }) => id)];
    expect([query, ...found]).toEqual([query, ...Array(2).fill(wanted.map((at) => ids[at]))]);
  }
  expect((await exportOf('from=2020-03-29&to=2020-03-29')).map(({ placedAt }) => placedAt)).toEqual([
    expect.stringMatching(/^2020-03-29T23:59:59(\.000)?\+02:00$/),
    expect.stringMatching(/^2020-03-29T00:00:00(\.000)?\+01:00$/),
  ]);
});

it("erases all that a closed account's orders say of it, and waits with an order until it has shipped", async () => {
  const customer = await store.register();
  const address = (word) => ({ ...ADDRESS, name: word, company: word, line1: word, phone: word });
  const personal = { billingAddress: address('private'), note: 'private', metadata: { key: 'private' } };
  const keyed = () => ({ 'idempotency-key': randomUUID() });
  const done = await (
    await Sale.place(store, [{}], { buyer: customer, shippingAddress: address('private'), ...personal })
  ).pay();
  const open = await (
    await Sale.place(store, [{}], {
      buyer: customer,
      shippingAddress: address('doorstep'),
      note: 'Leave it on the doorstep',
    })
  ).pay();
  const byPhone = { ...cart([done.variants[0], 1]), customerId: customer.user.id, ...personal };
  await ok(store.admin.post('/staff-orders', byPhone, keyed()));
  await ok(correct(done, { email: 'private@example.com' }));
  await done.do('notes', { note: 'private' });
  const parcel = { trackingNumber: 'private', trackingUrl: 'https://carrier.example.com/private', note: 'private' };
  await ok(done.post('ship', parcel, keyed()));
  const asked = await ok(customer.post(`${done.path}/returns`, { items: done.units(1), reason: 'private' }, keyed()));
  await ok(store.admin.post(`/returns/${asked.id}/approve`, { note: 'private' }, keyed()));
  await done.do('refunds', { amount: 100, note: 'private' });
  await store.settled();
  const rowsWith = async (word) => (await store.dump()).split('\n').filter((row) => row.includes(word));

  await ok(customer.post('/auth/close-account', { password: PASSWORD }));

  await store.settled();
  expect([await rowsWith('private'), await rowsWith(customer.user.email)]).toEqual([[], []]);
  expect(await open.read()).toMatchObject({ shippingAddress: address('doorstep'), note: 'Leave it on the doorstep' });
  await ok(open.post('ship', { trackingNumber: 'doorstep' }, keyed()));
  await store.settled();
  expect([await rowsWith('doorstep'), await faultsInBooks(store)]).toEqual([[], []]);
});
