import { Module } from '@nestjs/common';
import { CustomFields, TextField } from '../src/index.js';
import { ok } from './support/client.js';
import { ADDRESS, cart, createOrder, createProduct, createVariant } from './support/factories.js';
import { createStaff } from './support/staff.js';
import { useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

@CustomFields('order')
class CallFields {
  @TextField({ max: 20, nullable: true })
  takenAt!: string | null;
}

@Module({ providers: [CallFields] })
class CallsPlugin {}

const store = useStore({}, { plugins: [CallsPlugin] });
let admin;
beforeAll(async () => (admin = await Surfer.signedIn(store)));

const ticked = (action, ...orders) => `/admin/orders/${action}?${orders.map(({ id }) => `row-${id}=on`).join('&')}`;
const read = ({ id }) => ok(store.admin.get(`/orders/${id}`));
const staff = async (...permissions) => Surfer.signedIn(store, (await createStaff(store, permissions)).user.email);
const place = (...lines) => ok(store.admin.post('/orders', cart(...lines)));

describe('the settings', () => {
  it('are saved together, keep what was typed after an error, and end the warnings', async () => {
    await admin.open('/admin');
    expect([admin.all('.warnings li').length, admin.all('.steps li').length]).toEqual([3, 10]);
    const address = {
      'address.name': 'Shop',
      'address.line1': 'Weg 1',
      'address.city': 'Köln',
      'address.country': 'DE',
    };

    await (
      await admin.open('/admin/settings')
    ).submit('Save', {
      ...address,
      paymentInstructions: 'IBAN',
      maxUnpaidUnits: '50',
      color: 'green',
      storefront: false,
    });
    expect(admin.all('.error')).toEqual([expect.stringMatching(/^Colour/)]);
    await admin.submit('Save', { color: '#112233' });

    expect(await ok(store.admin.get('/store'))).toMatchObject({
      address: { city: 'Köln' },
      maxUnpaidUnits: 50,
      storefront: false,
    });
    expect((await admin.open('/admin')).all('.warnings a')).toEqual(['Connect mail']);
  });
});

describe('ticked orders', () => {
  it('are paid for the sum that was shown, picked from one list, and shipped', async () => {
    const [mug, cup] = [await createVariant(store, { sku: 'A-1' }), await createVariant(store, { sku: 'B-1' })];
    const [first, second, unpaid] = [await place([cup, 1], [mug, 2]), await place([mug, 3]), await place([cup, 1])];
    const packer = await staff('orders:read', 'orders:ship');

    await (await admin.open(ticked('pay', first, second))).submit('Record $60.00 as received');
    expect(admin.all('td a')).toEqual([`#${second.number}`, `#${first.number}`]);
    await packer.open(ticked('print', first, second));
    expect([packer.all('main > .card td[data-label=Quantity]'), packer.all('.slip').length]).toEqual([['5', '1'], 2]);
    await packer.open(ticked('ship', first, second, unpaid));
    expect(packer.notice).toContain(`#${unpaid.number}`);
    await packer.submit('Ship 2 orders', { carrier: 'DHL', [`${second.id}.trackingNumber`]: 'x'.repeat(999) });
    expect([packer.all('td .error').length, (await read(first)).status]).toEqual([1, 'paid']);
    await packer.submit('Ship 2 orders', { [`${second.id}.trackingNumber`]: 'JD02' });

    expect([await read(first), await read(second), await read(unpaid)]).toMatchObject([
      { status: 'shipped', carrier: 'DHL', trackingNumber: null },
      { status: 'shipped', trackingNumber: 'JD02' },
      { status: 'pending' },
    ]);
    expect((await packer.open('/admin/orders')).all('#selection button')).not.toContain('Mark as paid');
    expect((await packer.open(ticked('pay', unpaid))).status).toBe(403);
  });

  it('are left alone if they have changed since the page showed them', async () => {
    const { order, variant, path } = await createOrder(store, store.guest);
    const pay = (await admin.open(ticked('pay', order))).fill('Record $20.00 as received');
    await ok(store.admin.patch(path, { items: [{ variantId: variant.id, quantity: 3 }] }));
    expect((await admin.open(...pay)).status).toBe(409);

    await ok(store.admin.post(`${path}/pay`, {}));
    await admin.open(ticked('ship', order));
    await ok(store.admin.post(`${path}/shipments`, { items: [{ variantId: variant.id, quantity: 1 }] }));
    await admin.submit('Ship 1 order');

    expect([admin.notice, (await read(order)).status]).toEqual([expect.stringContaining('It has changed'), 'paid']);
  });

  it('must be some', async () => {
    expect((await admin.open('/admin/orders/ship')).notice).toBe('Tick the orders first.');
    expect((await admin.open('/admin/orders/ship?row-x=on')).status).toBe(422);
  });
});

it('takes an order by telephone for a known customer, and only for the total that it showed', async () => {
  const buyer = await store.register();
  await createOrder(store, buyer, { shippingAddress: { ...ADDRESS, city: 'Ogdenville' } });
  await store.settled();
  const [[bowl], [spoon]] = [
    await createProduct(store, { name: 'Bowl' }),
    await createProduct(store, { name: 'Spoon' }),
  ].map(({ variants }) => variants);

  await (
    await admin.open('/admin/orders/new')
  ).submit('Review the order', { note: 'Ring twice', 'customFields.takenAt': 'The fair' });
  expect(admin.all('.error')).toEqual(['Find an item, and enter its quantity.']);
  await admin.submit('Search', { q: 'bowl' });
  await admin.submit('Search', { [`units-${bowl.id}`]: '1', q: 'spoon' });
  await admin.submit('Find', { [`units-${spoon.id}`]: '2', customerSearch: buyer.user.email });
  await admin.submit('Use this customer');
  await admin.submit('Place the order for $30.00', { [`units-${spoon.id}`]: '3' });
  expect(admin.notice).toMatch(/^The total has changed/);
  await admin.submit('Place the order for $40.00');

  expect(await read({ id: admin.url.pathname.split('/').at(-1) })).toMatchObject({
    customerId: buyer.user.id,
    note: 'Ring twice',
    customFields: { takenAt: 'The fair' },
    total: 4000,
    shippingAddress: { city: 'Ogdenville' },
  });
});

it('flags a short order, names who acted on it, and lists its refund under its number', async () => {
  const { order, variant, path } = await createOrder(store, store.guest, { quantity: 3 });
  await ok(store.admin.post(`${path}/pay`, {}));
  await ok(store.admin.post(`${path}/refunds`, { amount: 100 }));
  await ok(store.admin.post(`/variants/${variant.id}/stock-counts`, { onHand: 1 }));

  await admin.open(`/admin/orders/${order.id}`);

  expect(admin.notice).toContain('Short: 2 x Test product.');
  expect(admin.all('.history li').find((entry) => entry.includes('now paid'))).toContain(store.admin.user.name);
  expect((await admin.open('/admin/refunds')).all('td a')).toEqual([`#${order.number}`]);
});

it('finds orders, products and customers from one box, each for those who may read them', async () => {
  await createProduct(store, { name: 'Zebedee jug' });
  await createOrder(store, store.guest, { shippingAddress: { ...ADDRESS, name: 'Zebedee Smith' } });
  await store.settled();
  const packer = await staff('orders:read');

  expect((await admin.open('/admin/search?q=zebed')).all('h2')).toEqual(['Orders', 'Products', 'Customers']);
  expect((await packer.open('/admin/search?q=zebed')).all('h2')).toEqual(['Orders']);
  expect((await admin.open('/admin/search?q=%25%25%25')).all('.empty')[0]).toMatch(/^Nothing matches/);
});

it('puts a customer into a group, with a note', async () => {
  const { user } = await store.register();
  await store.settled();
  await (await admin.open('/admin/customer-groups/new')).submit('Create the group', { name: 'Resellers' });
  const customerGroupId = admin.url.pathname.split('/').at(-1);

  await (await admin.open(`/admin/customers/${user.id}`)).submit('Save', { customerGroupId, note: 'Pays late' });

  expect(
    (await admin.open(`/admin/customers?customerGroupId=${customerGroupId}`)).all('td[data-label=E-mail]'),
  ).toEqual([user.email]);
  const reader = await (await staff('customers:read')).open(`/admin/customers/${user.id}`);
  expect([reader.all('.prose'), reader.all('main form')]).toEqual([['Pays late'], []]);
});

it("keeps each user's tasks to them", async () => {
  await (
    await admin.open('/admin/my-tasks/new')
  ).submit('Create the task', { title: 'Order boxes', dueDate: '2030-01-02' });
  expect((await (await staff('orders:read')).open(admin.url)).status).toBe(404);

  await (await admin.open('/admin/my-tasks')).submit('Mark as done');

  expect([admin.all('td a'), (await admin.open('/admin/my-tasks?show=done')).all('td a')]).toEqual([
    [],
    ['Order boxes'],
  ]);
});

it('reports on any dates, against as many days before', async () => {
  await admin.open('/admin/reports?from=2020-03-01&to=2020-03-10');
  expect(admin.all('main > p')).toEqual(['2020-03-01 to 2020-03-10, compared with 2020-02-20 to 2020-02-29.']);

  const [{ orders }] = (await ok(store.admin.get('/reports/summary'))).items;
  expect([orders > 0, (await admin.open('/admin/reports')).all('.tile strong')[1]]).toEqual([true, String(orders)]);
  expect((await admin.open('/admin/reports?from=2020-03-10&to=2020-03-01')).status).toBe(422);
});
