import { Module } from '@nestjs/common';
import { CustomFields, TextField } from '../src/index.js';
import { ok } from './support/client.js';
import { ADDRESS, createProduct, stockOf } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { atCheckout, DETAILS, ORDER_BUTTON } from './support/shopping.js';
import { PASSWORD, useStore, withStore } from './support/store.js';
import { useStripe } from './support/stripe.js';
import { Surfer } from './support/surfer.js';

const [mail, stripe] = [useMailServer(), useStripe()];
const store = useStore(() => ({ ...stripe.settings, SMTP_URL: mail.url, PAYMENT_INSTRUCTIONS: 'IBAN DE02' }));
const post = (path, body) => ok(store.admin.post(path, body));
const TRANSFER = { ...DETAILS, provider: 'manual' };
const ordersOf = async ({ variants }) =>
  (await store.admin.all('/orders')).filter(({ items }) => items[0].variantId === variants[0].id);
const typedIn = (surfer) => Object.fromEntries(Object.keys(DETAILS).map((name) => [name, surfer.valueOf(name)]));

beforeAll(async () => {
  await post('/shipping-methods', { name: 'Post', price: 500, countries: ['US', 'DE'] });
  await post('/discounts', { code: 'TEN', percentOff: 10 });
  await ok(store.admin.patch('/store', { email: 'desk@example.com', color: '#ffdd00' }));
});

it('makes one order of a double click, thanks the buyer, and leads back to the order from the checkout', async () => {
  const product = await createProduct(store);
  const shopper = await atCheckout(store, product, 2);
  const request = shopper.fill(ORDER_BUTTON, TRANSFER);
  const twin = Object.assign(new Surfer(store), { cookies: new Map(shopper.cookies) });
  await Promise.all([shopper.open(...request), twin.open(...request)]);

  const [order, ...others] = await ordersOf(product);
  expect([order.total, others, twin.title]).toEqual([2500, [], `Order ${order.number}`]);
  expect(shopper.all('.thanks .name, .panel, .count')).toEqual([
    'Thank you for your order!',
    `Transfer 25.00 USD, with the reference ${order.number}. IBAN DE02`,
  ]);
  expect((await shopper.open('/checkout')).title).toBe(`Order ${order.number}`);

  const confirmation = await mail.next(DETAILS.email, /^Your order/);
  expect([confirmation.replyTo.value[0].address, confirmation.html]).toEqual([
    'desk@example.com',
    expect.stringMatching(/background:#ffdd00;[^]*color:#000000[^]*See your order[^]*2 x Test product/),
  ]);
  expect((await mail.next('desk@example.com', /^New order/)).replyTo.text).toBe(DETAILS.email);
});

it('shows a total that has changed before it takes the order, and keeps what was typed', async () => {
  const product = await createProduct(store);
  const shopper = await atCheckout(store, product);
  await ok(store.admin.patch(`/variants/${product.variants[0].id}`, { price: 1200 }));
  await shopper.submit(ORDER_BUTTON, { ...TRANSFER, note: 'Ring twice' });

  expect([shopper.notice, typedIn(shopper), await ordersOf(product)]).toEqual([
    expect.stringContaining('now $17.00'),
    DETAILS,
    [],
  ]);
  await shopper.submit(ORDER_BUTTON);
  expect(await ordersOf(product)).toMatchObject([
    { total: 1700, note: 'Ring twice', shippingAddress: { region: 'NY' } },
  ]);
});

it('offers what is left when units have sold meanwhile', async () => {
  const product = await createProduct(store, { variants: [{ price: 1000, stock: 3 }] });
  const [slow, quick] = [await atCheckout(store, product, 3), await atCheckout(store, product, 2)];
  await quick.submit(ORDER_BUTTON, TRANSFER);
  await slow.submit(ORDER_BUTTON, TRANSFER);

  expect([slow.all('.error, .lines .badge'), typedIn(slow)]).toEqual([['Only 1 left.'], DETAILS]);
  await (await slow.submit('Take 1')).submit(ORDER_BUTTON);
  expect([(await ordersOf(product)).map(({ total }) => total), await stockOf(store, product.variants[0])]).toEqual([
    [1500, 2500],
    0,
  ]);
});

it('marks each field at fault, and keeps the others over a visit to the cart', async () => {
  const shopper = await atCheckout(store, await createProduct(store));
  await shopper.submit(ORDER_BUTTON, {
    ...DETAILS,
    email: 'nobody',
    'shippingAddress.phone': '1'.repeat(51),
    'shippingAddress.region': '',
    discountCode: 'NOPE',
  });
  expect(shopper.all('.error')).toEqual([
    expect.stringMatching(/^E-mail address must/),
    'State is required.',
    expect.stringMatching(/^Phone must/),
    'This code is not known.',
  ]);
  expect([shopper.valueOf('email'), shopper.valueOf('discountCode')]).toEqual(['nobody', 'NOPE']);

  await shopper.submit('Apply', { 'shippingAddress.phone': '', discountCode: 'ten', email: DETAILS.email });
  await (await shopper.open('/cart')).submit('Go to the checkout');
  expect([typedIn(shopper), shopper.all('.total dd')]).toEqual([
    { ...DETAILS, 'shippingAddress.region': undefined },
    ['$14.00'],
  ]);
});

it('asks for an address as its country does, and says where the shop does not ship', async () => {
  const shopper = await atCheckout(store, await createProduct(store));
  const placeIn = async (country) =>
    (await shopper.submit('Update the total', { 'shippingAddress.country': country }))
      .all('#shipping-address label')
      .slice(5, -1);
  expect([await placeIn('US'), await placeIn('DE'), await placeIn('AE')]).toEqual([
    ['City', 'State', 'ZIP code'],
    ['Postal code', 'City'],
    ['City', 'Emirate'],
  ]);
  expect(shopper.notice).toBe('We cannot ship this order to that address.');
});

it("brings a guest's cart along when they sign in, keeps their address, and orders again", async () => {
  const [product, customer] = [await createProduct(store), await store.register()];
  const shopper = await atCheckout(store, product, 2);
  await (
    await shopper.submit('Have an account? Sign in', DETAILS)
  ).submit('Sign in', { email: customer.user.email, password: PASSWORD });
  await shopper.submit(ORDER_BUTTON, { provider: 'manual' });
  const [order] = await ordersOf(product);
  expect([order.customerId, await customer.all('/users/me/addresses')]).toMatchObject([
    customer.user.id,
    [{ city: 'Albany', defaultShipping: true }],
  ]);

  await post(`/orders/${order.id}/pay`);
  await (await shopper.open(`/account/orders/${order.id}`)).submit('Order again');
  await shopper.submit('Go to the checkout');
  expect([shopper.valueOf('shippingAddress.city'), shopper.all('.total dd')]).toEqual(['Albany', ['$25.00']]);

  await (
    await shopper.open('/account/addresses/new')
  ).submit('Change the country', { ...ADDRESS, country: 'DE', city: 'Bonn' });
  await shopper.submit('Save', { postalCode: '53111' });
  const { id } = (await customer.all('/users/me/addresses')).find(({ city }) => city === 'Bonn');
  await (await shopper.open('/checkout')).submit('Use this address', { savedAddress: id });
  expect([shopper.valueOf('shippingAddress.country'), shopper.valueOf('shippingAddress.postalCode')]).toEqual([
    'DE',
    '53111',
  ]);
});

it('asks again when the goods have changed at the same total, and keeps a new cart when an old form is sent again', async () => {
  const [seen, other] = [await createProduct(store), await createProduct(store, { name: 'Other' })];
  const shopper = await atCheckout(store, seen);
  const stale = shopper.fill(ORDER_BUTTON, TRANSFER);
  await (await shopper.open('/cart')).submit('Remove: Test product');
  await (await atCheckout(store, other, 1, shopper)).open(...stale);
  expect([shopper.notice, await ordersOf(other)]).toEqual([
    expect.stringContaining('Your items or your address have changed'),
    [],
  ]);

  const used = shopper.fill(ORDER_BUTTON);
  await (await atCheckout(store, seen, 3, await shopper.open(...used))).open(...used);
  expect([(await ordersOf(other)).length, (await shopper.open('/cart')).all('.count')]).toEqual([1, ['3']]);
});

it('shows an address that was picked but not applied before it orders, and keeps a region that no list has', async () => {
  const [product, customer] = [await createProduct(store), await store.register()];
  const address = { ...ADDRESS, postalCode: '12207', region: 'NY' };
  await ok(customer.post('/users/me/addresses', { ...address, defaultShipping: true }));
  const { id } = await ok(
    customer.post('/users/me/addresses', { ...address, country: 'DE', line1: 'Amt 1', region: 'Rheinland' }),
  );
  const shopper = await atCheckout(store, product, 1, await Surfer.signedIn(store, customer.user.email));
  await shopper.submit(ORDER_BUTTON, { savedAddress: id, provider: 'manual' });
  expect([shopper.valueOf('shippingAddress.line1'), await ordersOf(product)]).toEqual(['Amt 1', []]);

  await shopper.submit(ORDER_BUTTON);
  expect([await ordersOf(product), (await customer.all('/users/me/addresses')).length]).toMatchObject([
    [{ shippingAddress: { line1: 'Amt 1', region: 'Rheinland' } }],
    2,
  ]);
});

it('keeps the order and offers the payment again when the provider refuses to start it', async () => {
  const product = await createProduct(store);
  const shopper = await atCheckout(store, product);
  stripe.faults.create = 'refuse';
  await shopper.submit(ORDER_BUTTON, { ...DETAILS, provider: 'stripe' }).finally(() => stripe.reset());
  expect([shopper.notice, shopper.all('.card .primary'), (await ordersOf(product)).length]).toEqual([
    expect.stringContaining('could not be started'),
    ['Pay $15.00'],
    1,
  ]);
});

it("opens another front's cart by its checkoutUrl, and no cart by a wrong token", async () => {
  const { variants } = await createProduct(store, { name: 'Handed over' });
  const { checkoutUrl } = await ok(store.guest.post('/carts', { items: [{ variantId: variants[0].id, quantity: 1 }] }));
  const path = checkoutUrl.slice(checkoutUrl.indexOf('/checkout'));
  const shopper = await new Surfer(store).open(path);
  expect([shopper.all('.lines .name'), shopper.url.search]).toEqual([['Handed over'], '']);
  for (const wrong of [`${path}x`, `/checkout?cart=${'-'.repeat(36)}.x`])
    expect((await new Surfer(store).open(wrong)).status).toBe(404);
});

it("refuses another site's form, and a customer's that names neither its origin nor its token", async () => {
  const { slug } = await createProduct(store);
  const guest = await new Surfer(store).open(`/products/${slug}`);
  const request = guest.fill('Add to cart');
  guest.headers = { 'sec-fetch-site': 'cross-site' };
  const customer = await Surfer.signedIn(store);
  expect([(await guest.open(...request)).status, (await customer.open(...request)).status]).toEqual([403, 403]);
  customer.headers = { 'sec-fetch-site': 'same-origin' };
  expect((await customer.open(...request)).notice).toBe('Added to your cart.');
});

it('sends a guest to sign in where guests may not order', async () => {
  await ok(store.admin.patch('/store', { guestOrders: false }));
  expect((await atCheckout(store, await createProduct(store))).url.href).toMatch(/sign-in\?next=%2Fcheckout$/);
});

@CustomFields('order', { public: true, editableBy: 'customer' })
class GiftFields {
  @TextField({ max: 10, nullable: true, example: 'Enjoy' })
  giftMessage = null;
}

@Module({ providers: [GiftFields] })
class GiftModule {}

it("asks for a plugin's field, and totals in a currency without decimals", () =>
  withStore(
    { STORE_CURRENCY: 'JPY' },
    async (own) => {
      const shopper = await atCheckout(own, await createProduct(own), 2);
      await shopper.submit(ORDER_BUTTON, { ...DETAILS, 'customFields.giftMessage': 'Far too long a text' });
      expect([shopper.all('.error'), shopper.all('.total dd')]).toEqual([
        [expect.stringMatching(/^Gift message/)],
        ['¥2,000'],
      ]);
      await shopper.submit(ORDER_BUTTON, { 'customFields.giftMessage': 'Enjoy' });
      expect(await own.admin.all('/orders')).toMatchObject([{ total: 2000, customFields: { giftMessage: 'Enjoy' } }]);
    },
    { plugins: [GiftModule] },
  ));
