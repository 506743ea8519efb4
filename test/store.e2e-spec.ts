import sharp from 'sharp';
import { brief, ok } from './support/client.js';
import { ADDRESS, cart, createOrder, createProduct, createVariant } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { faultsInBooks } from './support/sale.js';
import { useStore, withStore } from './support/store.js';
import { Surfer } from './support/surfer.js';
import { eventually } from './support/waiting.js';

const mail = useMailServer();
const store = useStore(() => ({ DEMO_DATA: 'true', SMTP_URL: mail.url, LOW_STOCK_THRESHOLD: '2' }));
const change = (changes) => ok(store.admin.patch('/store', changes));
const beside = (environment, work) => withStore({ ...store.environment, ...environment }, work);
const currencies = () => store.sql('SELECT currency FROM orders UNION SELECT currency FROM payments');

describe('with only the demo', () => {
  it('starts with another STORE_CURRENCY, which wins, and says so', () =>
    beside({ STORE_CURRENCY: 'CHF' }, async (other) => {
      expect(await ok(other.admin.get('/store'))).toMatchObject({
        currency: 'CHF',
        setByEnvironment: { currency: 'STORE_CURRENCY', lowStockThreshold: 'LOW_STOCK_THRESHOLD' },
      });
      expect(await currencies()).toEqual([{ currency: 'CHF' }]);
      const refused = await other.admin.patch('/store', { name: 'Lost', currency: 'EUR' });
      expect([brief(refused), refused.body.detail]).toEqual([
        '409 set_by_environment',
        expect.stringContaining('STORE_CURRENCY'),
      ]);
      expect(await ok(other.admin.patch('/store', { currency: 'CHF' }))).toMatchObject({ name: 'Tillhouse' });
    }));

  it('changes the currency on every instance, in cached answers too, also after losing its connection', () =>
    beside({ CACHE_TTL_SECONDS: '600' }, async (other) => {
      const shows = (code) =>
        eventually(async () => (await ok(other.guest.get('/products'))).items[0].currency === code);
      await shows('CHF');
      await change({ currency: 'GBP' });
      await shows('GBP');
      await store.sql(
        `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'tillhouse live' AND datname = current_database()`,
      );

      await change({ currency: 'EUR' });

      await shows('EUR');
      expect(await currencies()).toEqual([{ currency: 'EUR' }]);
    }));
});

it('removes the demo and nothing else', async () => {
  const demo = Object.fromEntries((await store.admin.all('/products')).map((product) => [product.name, product]));
  const [mug, pan] = [demo['Stoneware mug'], demo['Cast-iron pan']];
  const own = await createProduct(store, { categoryId: demo['Linen notebook'].categoryId });
  await ok(store.admin.patch(`/products/${pan.id}`, { name: 'My own pan' }));
  const [edited, extended] = [demo['Copper watering can'], demo['Crème brûlée dish']];
  await ok(store.admin.patch(`/products/${edited.id}`, { description: 'My own words.' }));
  await ok(store.admin.post(`/products/${extended.id}/variants`, { options: { Size: 'Large' }, price: 900 }));
  const lookalike = { email: 'customer1@example.com', shippingAddress: { ...ADDRESS, name: 'Demo customer 1' } };
  const real = await ok(store.guest.post('/orders', { ...cart([mug.variants[0], 1]), ...lookalike }));
  const [shipped] = (await ok(store.admin.get('/orders?status=shipped'))).items;
  const items = [{ lineId: shipped.items[0].id, quantity: 1 }];
  await ok(store.admin.post(`/orders/${shipped.id}/returns`, { items, reason: 'Trying it out' }));
  await ok(store.admin.post(`/orders/${shipped.id}/refunds`, { amount: 100 }));
  await store.settled();
  const admin = await (await Surfer.signedIn(store)).open('/admin/setup');

  await admin.submit('Remove the demo');

  expect((await store.admin.all('/orders')).map(({ id }) => id)).toEqual([real.id]);
  expect((await store.admin.all('/products?status=any')).map(({ id, status }) => [id, status]).sort()).toEqual(
    [[own.id, 'active'], [pan.id, 'active'], ...[mug, edited, extended].map(({ id }) => [id, 'archived'])].sort(),
  );
  expect((await store.admin.all('/categories')).map(({ name }) => name)).toEqual(['Garden', 'Kitchen', 'Stationery']);
  expect(await store.sql('SELECT sum(reserved)::int FROM variants')).toEqual([{ sum: 1 }]);
  expect(await ok(store.admin.get('/store/demo'))).toEqual({ products: 0, orders: 0 });
  expect((await store.admin.delete('/store/demo')).status).toBe(204);
  expect(await faultsInBooks(store)).toEqual([]);
});

it('fixes the currency with the first real order', async () => {
  await createOrder(store, store.guest);

  expect(brief(await store.admin.patch('/store', { currency: 'USD' }))).toBe('409 currency_in_use');
  await store.sql(`UPDATE store SET settings = '{}'`);
  await beside({}, async (other) => expect((await ok(other.guest.get('/store'))).currency).toBe('EUR'));
});

it('shows guests only what is public, and audits a change without its addresses', async () => {
  const secret = { paymentInstructions: 'IBAN DE02', newOrderRecipients: ['Owner@example.com'], maxUnpaidOrders: 7 };
  const { id } = await change({ name: 'Example Ceramics', address: ADDRESS, ...secret });

  const shown = await ok(store.guest.get('/store'));

  expect(shown).toMatchObject({ name: 'Example Ceramics', address: ADDRESS });
  expect([...Object.keys(secret), 'setByEnvironment'].filter((field) => field in shown)).toEqual([]);
  await store.settled();
  const [entry] = await store.admin.all(`/audit-log?targetId=${id}`);
  expect(Object.keys(entry.changes).sort()).toEqual(['maxUnpaidOrders', 'name', 'paymentInstructions']);
  expect(entry.details.fields).toContain('newOrderRecipients');
});

it.each([{ currency: 'eur' }, { timeZone: 'Mars' }, { color: 'red' }, { name: null }, { newOrderRecipients: ['x'] }])(
  'refuses %j',
  async (changes) =>
    expect(brief(await store.admin.patch('/store', changes))).toContain(
      `422 validation_failed ${Object.keys(changes)}:`,
    ),
);

it('puts its name, address and bank details into the next mail, and tells the shop of the order', async () => {
  await change({
    name: 'Example Pots',
    email: 'shop@example.com',
    paymentInstructions: 'IBAN DE99',
    newOrderRecipients: ['packing@example.com'],
  });

  const { order } = await createOrder(store, store.guest);

  const confirmation = await mail.next(order.email, /Your order/);
  expect([confirmation.from.value[0].name, confirmation.replyTo.value[0].address]).toEqual([
    'Example Pots',
    'shop@example.com',
  ]);
  expect(confirmation.text).toContain('IBAN DE99');
  expect((await mail.next('packing@example.com', /New order/)).text).toContain(`/admin/orders/${order.id}`);
});

it('holds an order as long as the shop says, and longer once a transfer is started', async () => {
  await change({ orderHoldSeconds: 600, transferHoldSeconds: 86_400 });
  const { order, path, read } = await createOrder(store, store.admin);
  const hold = ({ placedAt, expiresAt }) => Math.round((Date.parse(expiresAt) - Date.parse(placedAt)) / 1000);

  await ok(store.admin.post(`${path}/payments`, { provider: 'manual' }));

  expect([hold(order), hold(await read())]).toEqual([600, 86_400]);
});

it('limits the units that guests and unverified accounts hold unpaid', async () => {
  await store.sql(`UPDATE orders SET guest_network = NULL`);
  await change({ maxUnpaidUnits: 5 });
  const variant = await createVariant(store, { stock: 100 });
  const order = (buyer, units) => buyer.post('/orders', { ...cart([variant, units]), email: 'guest@example.com' });
  const unverified = await store.register();

  const burst = await Promise.all([order(store.guest, 3), order(store.guest, 3)]);

  expect(burst.map(brief).sort()).toEqual(['201', '409 too_many_unpaid_units']);
  expect([brief(await order(unverified, 6)), brief(await order(unverified, 5))]).toEqual([
    '409 too_many_unpaid_units',
    '201',
  ]);
  expect(brief(await order(store.admin, 50))).toBe('201');
  await ok(store.admin.post(`/orders/${burst.find(({ status }) => status === 201).body.id}/pay`));
  expect(brief(await order(store.guest, 5))).toBe('201');
});

it('is edited on a page, logo included', async () => {
  const admin = await (await Surfer.signedIn(store)).open('/admin/settings');
  const picture = await sharp({ create: { width: 1200, height: 300, channels: 3, background: 'red' } })
    .jpeg()
    .toBuffer();
  expect(admin.all('.card p')).toContain('Stock is low at: set on the server, by LOW_STOCK_THRESHOLD.');

  await admin.submit('Save', {
    orderHoldHours: '1,5',
    guestOrders: false,
    timeZone: 'Asia/Tokyo',
    file: new Blob([picture]),
  });

  const { logoUrl, ...saved } = await ok(store.admin.get('/store'));
  expect(saved).toMatchObject({ orderHoldSeconds: 5400, guestOrders: false, timeZone: 'Asia/Tokyo' });
  expect((await admin.open('/admin/discounts/new')).text).toContain('Asia/Tokyo');
  const logo = await fetch(store.url + logoUrl.slice(logoUrl.indexOf('/api/')));
  expect(await sharp(await logo.arrayBuffer()).metadata()).toMatchObject({ format: 'png', width: 600, height: 150 });
  await store.admin.delete('/store/logo');
  expect(brief(await store.guest.get('/store/logo'))).toBe('404 not_found');
});
