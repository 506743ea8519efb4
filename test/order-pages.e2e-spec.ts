import { ok } from './support/client.js';
import { ADDRESS, cart, createOrder, createProduct, createVariant, stockOf } from './support/factories.js';
import { useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

const store = useStore();
let admin;
beforeAll(async () => (admin = await Surfer.signedIn(store)));

const units = (line, quantity) => ({ [`units-${line.id}`]: String(quantity) });
const openOrder = (order, rest = '') => admin.open(`/admin/orders/${order.id}${rest}`);

async function paidOrder(fields = {}) {
  const made = await createOrder(store, store.guest, fields);
  await ok(store.admin.post(`${made.path}/pay`, {}));
  return { ...made, line: made.order.items[0] };
}

it('pays an order and ships it in two parcels, and says when another admin was faster', async () => {
  const { order, read } = await createOrder(store, store.guest, { quantity: 3 });
  const [line] = order.items;
  await (await openOrder(order)).submit('Record the payment');
  const [lateCancel, lateParcel] = [admin.fill('Cancel the order'), admin.fill('Mark as shipped', units(line, 1))];

  await admin.submit('Mark as shipped', units(line, 4));
  expect([admin.status, admin.all('.error')]).toEqual([422, ['Test product must be from 0 to 3.']]);
  await admin.submit('Mark as shipped', { ...units(line, 1), carrier: 'DHL', trackingNumber: 'JD01' });
  for (const late of [lateCancel, lateParcel])
    expect([(await admin.open(...late)).status, admin.notice]).toEqual([409, expect.stringContaining('no longer')]);
  await admin.submit('Save the tracking', { trackingNumber: 'JD02' });
  expect(await read()).toMatchObject({ shippingStatus: 'partially_shipped', trackingNumber: 'JD02' });
  const firstSlip = admin.page.querySelector('.entry a').attributes.href;
  expect((await openOrder(order, '/packing-slip')).all('td[data-label=Quantity]')).toEqual(['2']);

  await (await openOrder(order)).submit('Mark as shipped');

  expect(await read()).toMatchObject({ status: 'shipped', items: [{ shippedQuantity: 3 }] });
  expect((await admin.open(firstSlip)).all('td[data-label=Quantity]')).toEqual(['1']);
  await store.settled();
  expect((await admin.open(`/admin/audit-log?targetId=${order.id}`)).all('td[data-label=Changes]')).toEqual([
    'Status: paid → shipped',
    'Status: pending → paid',
  ]);
  expect(admin.all('td[data-label=Who]')).toEqual([store.admin.user.name, store.admin.user.name]);
});

describe('a refund', () => {
  it('starts empty, shows its total, and moves nothing until that is confirmed', async () => {
    const { order, line, variant, read } = await paidOrder({ price: 2490, quantity: 3 });
    await (await openOrder(order, '/refund')).submit('Review the refund');
    expect([admin.status, admin.notice]).toEqual([422, 'Enter a number of units for at least one item.']);

    await admin.submit('Review the refund', { ...units(line, 1), restock: 'on' });
    expect((await read()).refundedTotal).toBe(0);
    const secondTab = Object.assign(new Surfer(store), { cookies: admin.cookies });
    await secondTab.open(admin.url);
    await admin.submit('Refund $24.90');

    expect((await secondTab.submit('Refund $24.90')).status).toBe(409);
    expect([(await read()).refundedTotal, await stockOf(store, variant)]).toEqual([2490, 8]);
  });

  it('by amount is listed as still to be sent until it is ticked off', async () => {
    const { order, read } = await paidOrder();
    const isListed = async () => (await admin.open('/admin/refunds?show=not_sent')).text.includes(order.id);
    await (await openOrder(order, '/refund')).submit('Review the amount', { amount: '20.01' });
    expect(admin.all('.error')).toEqual(['Amount is more than the 20.00 USD left to refund.']);
    await (await admin.submit('Review the amount', { amount: '3,50' })).submit('Refund $3.50');
    expect([await read(), await isListed()]).toMatchObject([
      { refundedTotal: 350, items: [{ openQuantity: 2 }] },
      true,
    ]);

    await (await openOrder(order)).submit('I have sent the refund of $3.50');

    expect(await isListed()).toBe(false);
  });
});

it("takes a guest's return from the request to the refund", async () => {
  const { order, line, path, variant, read } = await paidOrder();
  await ok(store.admin.post(`${path}/ship`, { trackingNumber: 'JD03', trackingUrl: 'https://carrier.invalid/JD03' }));
  const guest = await new Surfer(store).open(`/account/orders/${order.id}?token=${order.token}`);
  expect(guest.all('a[href="https://carrier.invalid/JD03"]')).toEqual(['Track the parcel']);

  await guest.submit('Ask for a return', { ...units(line, 1), reason: 'Too small' });
  expect((await admin.open('/admin')).all('.queues a')).toContain('1 Returns to answer');
  await (await openOrder(order)).submit('Approve the return', { note: 'Send it to our depot' });
  expect(admin.all('label.check')).toContain('Refund them, $10.00');
  await admin.submit('Receive the return', { restock: 'on', refund: 'on' });

  expect([await read(), await stockOf(store, variant)]).toMatchObject([
    { refundedTotal: 1000, items: [{ returnedQuantity: 1 }] },
    9,
  ]);
  expect((await guest.open(guest.url)).all('.entry h3').at(-1)).toContain('Received');
});

it('warns of a dispute before shipping, also on a page that was opened before it', async () => {
  const { order, read } = await paidOrder();
  const early = (await openOrder(order)).fill('Mark as shipped');
  await store.sql(`UPDATE orders SET dispute_status = 'open' WHERE id = $1`, [order.id]);

  await admin.open(...early);

  expect([(await read()).status, admin.all('.ask')[0]]).toEqual(['paid', expect.stringContaining('disputed')]);
  await admin.submit('Mark as shipped');
  expect((await read()).status).toBe('shipped');
});

it('takes an order by telephone, corrects it, and keeps an internal note', async () => {
  const { variants } = await createProduct(store, { name: 'Walnut bowl', variants: [{ price: 1500, stock: 5 }] });
  await (await admin.open('/admin/orders/new')).submit('Search', { q: 'walnut' });

  const address = Object.fromEntries(Object.entries(ADDRESS).map(([part, text]) => [`shippingAddress.${part}`, text]));
  await admin.submit('Review the order', { email: 'caller@example.com', ...address, ...units(variants[0], 2) });
  await admin.submit('Place the order for $30.00');
  const order = { id: admin.url.pathname.split('/').at(-1) };
  const [paymentUrl] = admin.all('details code');
  const oldTotal = admin.fill('Record the payment');

  await (await openOrder(order, '/items')).submit('Search', { q: 'walnut' });
  await (await admin.submit('Add', { quantity: '3' })).submit('Save the items');
  expect(admin.notice).toBe('The order is saved. Its total is now $45.00.');
  expect((await admin.open(...oldTotal)).status).toBe(409);
  await (await openOrder(order, '/edit')).submit('Save', { 'billingAddress.name': 'Accounts' });
  expect(admin.all('.error')).toHaveLength(3);
  await admin.submit('Save', { 'billingAddress.name': '', 'shippingAddress.city': 'Shelbyville' });
  await admin.submit('Add the note', { note: 'Rings back on Monday' });

  expect(admin.all('.history li')[0]).toContain('Rings back on Monday');
  expect(await stockOf(store, variants[0])).toBe(2);
  const { pathname, search } = new URL(paymentUrl);
  const { text } = await new Surfer(store).open(pathname + search);
  expect([text.includes('Shelbyville'), text.includes('Rings back')]).toEqual([true, false]);
});

it('counts stock, and names the orders that are short', async () => {
  const variant = await createVariant(store);
  const order = await ok(store.admin.post('/orders', cart([variant, 4])));

  await (await admin.open(`/admin/variants/${variant.id}`)).submit('Save the count', { onHand: '3' });

  expect(admin.all('.facts > div')).toEqual(['On hand 3', 'Reserved for orders 4', 'For sale 0']);
  expect([admin.all('td[data-label=Order]'), admin.all('td[data-label="Short by"]')]).toEqual([
    [`#${order.number}`],
    ['1'],
  ]);
});

it('filters the list and its export by date and by the state of the goods', async () => {
  const { order, path } = await paidOrder();
  await ok(store.admin.post(`${path}/ship`, {}));
  const finds = async (query) => [
    (await admin.open(`/admin/orders?q=${order.number}&${query}`)).text.includes(order.id),
    (await admin.open(`/admin/orders.csv?q=${order.number}&${query}`)).text.includes(order.email),
  ];

  expect(await finds('shippingStatus=shipped&paymentStatus=paid&from=2020-01-01')).toEqual([true, true]);
  expect(await finds('shippingStatus=unshipped')).toEqual([false, false]);
  expect(await finds('to=2020-01-01')).toEqual([false, false]);
});
