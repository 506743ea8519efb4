import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Settings } from '#core/config/settings.js';
import { RefundSenderService } from '#modules/payments/refunds/refund-sender.service.js';
import { restore } from '#operations/restore.js';
import { ok } from './support/client.js';
import { createDatabase, createFolder } from './support/database.js';
import { faultsInBooks, Sale } from './support/sale.js';
import { useStore } from './support/store.js';
import { useStripe } from './support/stripe.js';

// Release 0.1.0 made this backup, and gave these answers. Each order is for 3 units of its own variant, which had 10.
const fileOf = (type) => fileURLToPath(new URL(`upgrade/orders-0.1.0.${type}`, import.meta.url));
const { settings, orders, reports } = JSON.parse(readFileSync(fileOf('json'), 'utf8'));

const stripe = useStripe();
const store = useStore(async () => {
  const place = { ...settings, DATABASE_URL: await createDatabase({ empty: true }), DATA_DIR: createFolder() };
  await restore(new Settings(place), fileOf('zip'));
  return { ...place, ...stripe.settings, PAYMENT_INSTRUCTIONS: 'Pay to account 1.', RUN_JOBS: 'false' };
});

const saleOf = async (name) => new Sale(store, await ok(store.admin.get(`/orders/${orders[name].id}`)));

/** By what had happened to the order: the units on hand, those reserved, and those in its parcel. */
const EXPECTED = {
  pending: [10, 3, 0],
  'pending with a payment page': [10, 3, 0],
  expired: [10, 0, 0],
  'expired and then paid': [10, 3, 0],
  'cancelled unpaid': [10, 0, 0],
  'cancelled and paid too late': [10, 0, 0],
  'cancelled after payment': [10, 0, 0],
  'cancelled after a refund': [10, 0, 0],
  paid: [10, 3, 0],
  'paid and not tracked': [null, 3, 0],
  shipped: [7, 0, 3],
  completed: [7, 0, 3],
  'one unit restocked': [10, 2, 0],
  'one unit written off': [9, 2, 0],
  'one unit restocked and then shipped': [8, 0, 2],
  'shipped and one unit restocked': [8, 0, 3],
  'all goods refunded': [10, 0, 0],
  'all goods refunded and then shipped': [10, 0, 3],
  refunded: [10, 0, 0],
  'refunded with a free item': [10, 0, 0],
  'completed and refunded': [10, 0, 3],
  'refund refused': [10, 3, 0],
  'refund failed late': [10, 0, 0],
  'refund failed while pending': [10, 3, 0],
  'refund failed and made again': [10, 2, 0],
  'refund failed and then shipped': [7, 0, 3],
  'refund pending': [10, 3, 0],
  'refund pending and then shipped': [7, 0, 3],
  'refund pending and then cancelled': [10, 0, 0],
  'refund not sent': [10, 3, 0],
};

it.each(Object.keys(orders))('opens with its answers, its reserved stock and its parcel: %s', async (name) => {
  const sale = await saleOf(name);
  const [onHand, reserved, quantity] = EXPECTED[name];
  const parcel = { carrier: 'DHL', trackingNumber: `T-${sale.order.number}`, items: [{ quantity }] };

  for (const [path, answer] of Object.entries(orders[name].answers))
    expect(await ok(store.admin.get(path))).toMatchObject(answer);
  expect(await sale.inventory()).toMatchObject({ onHand, reserved });
  expect(await store.admin.all(`${sale.path}/shipments`)).toMatchObject(quantity ? [parcel] : []);
});

it('reports the same sales, finds old orders, and adds up', async () => {
  const { request, key, id } = orders.pending;

  for (const [path, answer] of Object.entries(reports)) expect(await ok(store.admin.get(path))).toMatchObject(answer);
  expect(await store.admin.all('/orders?q=muller')).toHaveLength(Object.keys(orders).length);
  expect((await ok(store.guest.post('/orders', request, { 'idempotency-key': key }))).id).toBe(id);
  expect(await ok(store.admin.get('/store/demo'))).toEqual({ products: 0, orders: 0 });
  expect(await faultsInBooks(store)).toEqual([]);
});

describe('goes on from there', () => {
  it('and ships only what was not refunded', async () => {
    expect((await (await saleOf('one unit restocked')).do('shipments')).items).toMatchObject([{ quantity: 2 }]);
    for (const name of ['refund failed late', 'all goods refunded'])
      expect(await (await saleOf(name)).try('ship')).toBe('409 invalid_transition');
  });

  it.each([
    ['refund pending', 'succeeded', 2, { onHand: 10, reserved: 2, stock: 8 }],
    ['refund pending and then shipped', 'failed', 0, { onHand: 8, reserved: 0, stock: 8 }],
  ])('and follows to its end: %s, %s', async (name, status, openQuantity, inventory) => {
    const [sale, object] = [await saleOf(name), { ...orders[name].atStripe, status }];

    await ok(stripe.deliver(store.guest, { type: 'refund.updated', data: { object } }));

    expect([(await sale.read()).items[0].openQuantity, await sale.inventory()]).toEqual([openQuantity, inventory]);
    expect(await sale.owed()).toEqual(status === 'failed' ? [object.amount] : []);
  });

  it.each(['refund failed late', 'refund failed while pending'])('and restocks each unit once: %s', async (name) => {
    const sale = await saleOf(name);

    await sale.do('refunds', { restock: true, manual: true });

    expect([(await sale.read()).status, await sale.owed()]).toEqual(['refunded', []]);
    expect(await sale.inventory()).toEqual({ onHand: 10, reserved: 0, stock: 10 });
  });

  it('and lists a refund as owed when Stripe refuses it to the job that sends it', async () => {
    const sale = await saleOf('refund not sent');
    const [{ id, amount }] = await sale.refunds();
    const [{ reference }] = await store.admin.all(`${sale.path}/payments`);
    stripe.addPayment(reference, sale.order.total);
    stripe.faults.refund = 'refuse';

    await store.app.get(RefundSenderService).sendAndFollow({ id });

    expect([await sale.owed(), await sale.inventory()]).toEqual([[amount], { onHand: 10, reserved: 2, stock: 8 }]);
  });

  it('and takes back the units that the customer still has', async () => {
    const sale = await saleOf('shipped and one unit restocked');
    expect(await sale.try('returns', { items: sale.units(3), reason: 'Too small.' })).toBe('409 return_too_large');

    const { id } = await sale.approvedReturn(2);
    await ok(store.admin.post(`/returns/${id}/receive`, { restock: true, refund: true, shipping: true, manual: true }));

    expect(await sale.read()).toMatchObject({ status: 'refunded', refundedTotal: sale.order.total });
    expect([(await sale.inventory()).stock, await faultsInBooks(store)]).toEqual([10, []]);
  });
});
