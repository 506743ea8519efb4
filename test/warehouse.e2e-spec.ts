import { randomUUID } from 'node:crypto';
import { brief, ok } from './support/client.js';
import { atOnce, cart } from './support/factories.js';
import { importFile } from './support/files.js';
import { useMailServer } from './support/mail-server.js';
import { useReceiver } from './support/receiver.js';
import { auditOf, faultsInBooks, Sale } from './support/sale.js';
import { ADMIN, useStore } from './support/store.js';

const [mail, receiver] = [useMailServer(), useReceiver()];
const store = useStore(() => ({ SMTP_URL: mail.url, WEBHOOKS_ALLOW_PRIVATE: 'true', RETURN_WINDOW_DAYS: '14' }));

const paid = async (lines, fields) => (await Sale.place(store, lines, fields)).pay();
const order = async (variant, quantity) =>
  new Sale(store, await ok(store.admin.post('/orders', cart([variant, quantity]))));
const count = ({ id }, onHand) => store.admin.post(`/variants/${id}/stock-counts`, { onHand });
const step = ({ id }, action, body = undefined) => store.admin.post(`/returns/${id}/${action}`, body);

async function shipped(lines, fields) {
  const sale = await paid(lines, fields);
  await sale.do('ship');
  return sale;
}

describe('stock', () => {
  it('leaves reserved units reserved in a count, and its ledger sums to what is for sale', async () => {
    const sale = await Sale.place(store, [{ quantity: 4 }]);

    expect(await count(sale.variants[0], 10)).toMatchObject({
      status: 201,
      body: { onHand: 10, reserved: 4, stock: 6 },
    });
    await ok(count(sale.variants[0], 12));
    await ok(count(sale.variants[0], 10));
    await sale.do('cancel');

    const ledger = await store.admin.all(`/variants/${sale.variants[0].id}/stock-movements?sort=createdAt`);
    expect(await sale.inventory()).toEqual({ onHand: 10, reserved: 0, stock: 10 });
    expect(ledger.map(({ delta }) => delta)).toEqual([10, -4, 2, -2, 4]);
  });

  it("does the same in the importer's count, and exports what is on hand", async () => {
    const sale = await Sale.place(store, [{ quantity: 4, sku: 'COUNTED' }]);
    const exported = await ok(store.admin.get('/product-export?format=csv'));

    await importFile(store.admin, 'Name,SKU,Stock\nItem A,COUNTED,7\n', { stockCount: true });
    expect(await sale.inventory()).toEqual({ onHand: 7, reserved: 4, stock: 3 });
    await importFile(store.admin, exported, { stockCount: true });
    expect(await sale.inventory()).toEqual({ onHand: 10, reserved: 4, stock: 6 });
  });

  it('tells staff which orders a count leaves short, and ships no unit that is not there', async () => {
    const oldest = await paid([{ quantity: 2 }]);
    const [variant] = oldest.variants;
    const [middle, newest] = [await (await order(variant, 3)).pay(), await order(variant, 1)];

    expect(await ok(count(variant, 3))).toEqual({ onHand: 3, reserved: 6, stock: 0 });

    expect(await ok(store.admin.get(`/variants/${variant.id}/short-orders`))).toMatchObject({
      shortfall: 3,
      items: [
        { orderId: middle.order.id, shortQuantity: 2 },
        { orderId: newest.order.id, shortQuantity: 1 },
      ],
    });
    expect((await mail.next(ADMIN.email, /short/)).text).toContain(`Order ${middle.order.number}: 2 short`);
    expect([await oldest.try('ship'), await middle.try('ship')]).toEqual(['200', '409 insufficient_stock']);
    expect((await store.admin.post(`${middle.path}/ship`)).body.detail).toContain(middle.order.items[0].name);
    await newest.do('cancel');
    await middle.do('refunds', { items: middle.units(2) });
    expect([await middle.inventory(), await middle.try('ship')]).toEqual([{ onHand: 1, reserved: 1, stock: 0 }, '200']);
  });

  it('takes backorders only where the shop allows them, shows them, and serves them first', async () => {
    const sale = await paid([{ stock: 2, quantity: 5, backorder: true }]);
    const [variant] = sale.variants;
    expect(sale.order.items).toMatchObject([{ backorderedQuantity: 3 }]);
    expect(await sale.inventory()).toEqual({ onHand: 2, reserved: 5, stock: 0 });
    expect((await mail.next(sale.order.email, /Your order/)).text).toContain('3 on backorder');

    await sale.do('shipments', { items: sale.units(2) });
    await ok(store.admin.post(`/variants/${variant.id}/stock-adjustments`, { delta: 4, reason: 'Delivery' }));

    expect(await sale.inventory()).toEqual({ onHand: 4, reserved: 3, stock: 1 });
    expect((await sale.do('ship')).items).toMatchObject([{ backorderedQuantity: 0, shippedQuantity: 5 }]);
    await ok(store.admin.patch(`/variants/${variant.id}`, { backorder: false }));
    expect(brief(await store.admin.post('/orders', cart([variant, 2])))).toBe('409 insufficient_stock');
  });

  it('follows the orders of a variant that is not tracked, which still ship once it is', async () => {
    const sale = await paid([{ stock: null, quantity: 3 }]);
    const [variant] = sale.variants;
    await sale.do('shipments', { items: sale.units(1) });

    expect(await sale.inventory()).toEqual({ onHand: null, reserved: 2, stock: null });
    expect([brief(await count(variant, 5)), brief(await count(variant, -1))]).toEqual([
      '409 stock_not_tracked',
      '422 validation_failed onHand:out_of_range',
    ]);
    await ok(store.admin.patch(`/variants/${variant.id}`, { trackStock: true }));
    expect([await sale.inventory(), await sale.try('ship')]).toEqual([{ onHand: 2, reserved: 2, stock: 0 }, '200']);
  });
});

describe('shipments', () => {
  it('are several to an order, each with its own tracking, mail and audit entry', async () => {
    const sale = await paid([{ quantity: 3 }, { quantity: 1 }]);
    const tracking = { carrier: 'DHL', trackingNumber: 'ONE', trackingUrl: 'https://carrier.example.com/ONE' };

    const first = await sale.post('shipments', { items: sale.units(2), ...tracking });

    expect([first.status, first.headers.get('location')]).toEqual([201, `/api/v1/shipments/${first.body.id}`]);
    expect([await sale.state(), await sale.inventory()]).toEqual([
      'paid, paid, partially_shipped',
      { onHand: 8, reserved: 1, stock: 7 },
    ]);
    const { text } = await mail.next(sale.order.email, /Part of your order/);
    expect(text).toMatch(/DHL[^]*ONE[^]*carrier\.example\.com\/ONE[^]*2 x Item A/);
    expect(text).not.toContain('Item B');

    const second = await sale.do('shipments', { trackingNumber: 'TWO' });

    expect((await mail.next(sale.order.email, /^Your order .* shipped/)).text).toMatch(/TWO[^]*1 x Item A\n1 x Item B/);
    expect(await sale.read()).toMatchObject({ status: 'shipped', trackingNumber: 'TWO' });
    expect((await ok(store.guest.get(`${sale.path}/shipments`, sale.token))).items).toEqual([first.body, second]);
    expect([await auditOf(store, second), await auditOf(store, sale.order)]).toEqual([
      ['shipment.created'],
      ['order.paid', 'order.shipped'],
    ]);
    expect(mail.to(sale.order.email).filter(({ subject }) => /shipped/.test(subject))).toHaveLength(2);
  });

  it('are mailed without the units that were refunded', async () => {
    const sale = await paid([{ quantity: 3 }, {}]);
    await sale.do('refunds', { items: sale.units(1, 2) });

    await sale.do('ship');

    const { text } = await mail.next(sale.order.email, /shipped/);
    expect([text.includes('2 x Item A'), text.includes('Item B')]).toEqual([true, false]);
  });

  it('are refused before payment, beyond what is open, and for what is not in the order', async () => {
    const sale = await Sale.place(store);
    expect(await sale.try('shipments')).toBe('409 invalid_transition');
    await sale.pay();

    expect([
      await sale.try('shipments', { items: sale.units(3) }),
      await sale.try('shipments', { items: [...sale.units(2), { variantId: sale.variants[0].id, quantity: 1 }] }),
      await sale.try('shipments', { items: [{ lineId: randomUUID(), quantity: 1 }] }),
      await sale.try('shipments', { items: [{ quantity: 1 }] }),
      await sale.try('shipments', { trackingUrl: 'javascript:alert(1)' }),
    ]).toEqual([
      '409 shipment_too_large',
      '409 shipment_too_large',
      '422 validation_failed items.0.lineId:not_found',
      '422 validation_failed items.0.variantId:required',
      '422 validation_failed trackingUrl:invalid_format',
    ]);
    await sale.do('shipments');
    expect(await sale.try('shipments')).toBe('409 invalid_transition');
  });

  it('stop a cancel, and a refund of the rest ends the order', async () => {
    const sale = await paid();
    await sale.do('shipments', { items: sale.units(1) });

    expect(await sale.try('cancel')).toBe('409 invalid_transition');
    await sale.do('refunds', { items: sale.units(1), restock: true });
    expect([await sale.state(), await sale.try('complete')]).toEqual(['shipped, partially_refunded, shipped', '200']);
  });

  it('can have their tracking corrected, which the order, the search and the customer learn', async () => {
    const sale = await paid();
    const { id } = await sale.do('shipments', { carrier: 'DHL', trackingNumber: 'MISTYPED' });
    const correct = () => ok(store.admin.patch(`/shipments/${id}`, { trackingNumber: '00340434161094' }));

    expect([await correct(), await correct()]).toMatchObject(Array(2).fill({ carrier: 'DHL' }));

    expect(await store.admin.all('/orders?q=00340434161094')).toMatchObject([{ trackingNumber: '00340434161094' }]);
    expect(await store.admin.all('/orders?q=mistyped')).toEqual([]);
    expect((await mail.next(sale.order.email, /New tracking/)).text).toContain('00340434161094');
    expect(await auditOf(store, { id })).toEqual(['shipment.created', 'shipment.updated']);
  });
});

describe('returns', () => {
  const ask = (sale, ...units) =>
    store.guest.post(`${sale.path}/returns`, { items: sale.units(...units), reason: 'Too small.' }, sale.token);

  it('are asked for by a guest, approved and received, with a mail at each step', async () => {
    const sale = await shipped([{ quantity: 3 }]);
    const { email, number } = sale.order;

    const { status, body: asked } = await ask(sale, 1);

    expect([status, asked.status]).toEqual([201, 'requested']);
    expect((await mail.next(email, /Return requested/)).text).toContain('1 x Item A');
    expect((await mail.next(ADMIN.email, new RegExp(`return for order ${number}`))).text).toContain('Too small.');
    expect(brief(await step(asked, 'receive'))).toBe('409 invalid_transition');
    await ok(step(asked, 'approve', { note: 'Send it to our shop.' }));
    expect((await mail.next(email, /Return approved/)).text).toContain('Send it to our shop.');
    const received = await ok(step(asked, 'receive', { restock: true, refund: true }));
    await Promise.all([mail.next(email, /Return received/), mail.next(email, /Refund/)]);

    expect(await sale.refunds()).toMatchObject([{ id: received.refundId, returnId: asked.id, amount: 1000 }]);
    expect(await sale.state()).toBe('shipped, partially_refunded, partially_returned');
    expect(await ok(store.guest.get(`/returns/${asked.id}`, sale.token))).toMatchObject({ status: 'received' });
    expect(await auditOf(store, asked)).toEqual(['return.requested', 'return.approved', 'return.received']);
    for (const action of ['approve', 'reject', 'receive'])
      expect(brief(await step(asked, action))).toBe('409 invalid_transition');
  });

  it("are sent to the store's address, unless staff say otherwise", async () => {
    await ok(
      store.admin.patch('/store', {
        address: { name: 'Test Shop', line1: '9 Depot Rd', city: 'Leeds', country: 'GB' },
      }),
    );
    const sale = await shipped();
    const approvalWith = async (decision) => {
      await ok(step(await ok(ask(sale, 1)), 'approve', decision));
      return (await mail.next(sale.order.email, /Return approved/)).text;
    };

    expect(await approvalWith({})).toContain('9 Depot Rd');
    expect(await approvalWith({ note: 'Send it to the maker.' })).not.toContain('9 Depot Rd');
  });

  it('do not call a refund by transfer done before it is sent', async () => {
    const sale = await shipped();
    await ok(step(await sale.approvedReturn(1), 'receive', { restock: true, refund: true }));

    const timeline = await store.admin.all(`${sale.path}/timeline`);
    expect(timeline.find(({ type }) => type === 'refund.succeeded').text).toContain('yet to send');
  });

  it.each([
    [false, false, 8, 'shipped, paid, returned'],
    [true, false, 10, 'shipped, paid, returned'],
    [false, true, 8, 'refunded, refunded, returned'],
    [true, true, 10, 'refunded, refunded, returned'],
  ])('take restock %s and refund %s as two choices', async (restock, refund, stock, state) => {
    const sale = await shipped();

    await ok(step(await sale.approvedReturn(2), 'receive', { restock, refund }));

    expect([await sale.inventory(), await sale.state()]).toEqual([{ onHand: stock, reserved: 0, stock }, state]);
    expect((await sale.read()).items).toMatchObject([{ shippedQuantity: 2, returnedQuantity: 2 }]);
  });

  it('are for units that have shipped and are not yet refunded or in a return', async () => {
    const sale = await paid([{ quantity: 4 }]);
    expect(brief(await ask(sale, 1))).toBe('409 return_too_large');
    await sale.do('shipments', { items: sale.units(3) });
    await sale.do('refunds', { items: sale.units(2) });

    expect(brief(await ask(sale, 3))).toBe('409 return_too_large');
    const asked = await ok(ask(sale, 2));
    expect(brief(await ask(sale, 1))).toBe('409 return_too_large');
    await ok(step(asked, 'reject', { note: 'It was worn.' }));
    expect((await mail.next(sale.order.email, /Return rejected/)).text).toContain('It was worn.');
    expect(brief(await ask(sale, 2))).toBe('201');
  });

  it('refund their own units, and leave the open ones to ship', async () => {
    const sale = await paid([{ quantity: 3 }]);
    await sale.do('shipments', { items: sale.units(1) });

    await ok(step(await sale.approvedReturn(1), 'receive', { restock: true, refund: true }));

    expect((await sale.read()).items).toMatchObject([{ openQuantity: 2, returnedQuantity: 1, refundedQuantity: 1 }]);
    expect(await sale.inventory()).toEqual({ onHand: 10, reserved: 2, stock: 8 });
  });

  it.each(['before', 'after'])('pay and restock a unit once, if staff refund it %s it arrives', async (when) => {
    const sale = await shipped([{ quantity: 1 }]);
    const approved = await sale.approvedReturn(1);
    const refund = () => sale.do('refunds', { items: sale.units(1), restock: true });

    if (when === 'before') await refund();
    await ok(step(approved, 'receive', { restock: true, refund: when === 'before' }));
    if (when === 'after') await refund();

    expect([(await sale.refunds()).length, (await sale.inventory()).stock]).toEqual([1, 10]);
  });

  it('close to the customer after the window, and stay open to staff', async () => {
    const sale = await shipped();
    const age = (days) =>
      store.sql(`UPDATE shipments SET created_at = now() - $2 * interval '24 hours' WHERE order_id = $1`, [
        sale.order.id,
        days,
      ]);

    await age(13.9);
    expect(brief(await ask(sale, 1))).toBe('201');
    await age(14.1);
    expect(brief(await ask(sale, 1))).toBe('409 return_window_closed');
    expect(await sale.try('returns', { items: sale.units(1), reason: 'Goodwill' })).toBe('201');
  });

  it('are hidden from other people, as parcels are, and decided by staff alone', async () => {
    const [owner, stranger] = await atOnce(2, () => store.register());
    const [sale, other] = [await shipped([{}], { buyer: owner }), await Sale.place(store)];
    const body = { items: sale.units(1), reason: 'Too small.' };
    const { id } = await ok(owner.post(`${sale.path}/returns`, body));
    const [parcel] = await owner.all(`${sale.path}/shipments`);

    for (const path of [
      `/returns/${id}`,
      `${sale.path}/returns`,
      `/shipments/${parcel.id}`,
      `${sale.path}/shipments`,
    ]) {
      const answers = [owner.get(path), stranger.get(path), store.guest.get(path), store.guest.get(path, other.token)];
      expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([200, 404, 401, 401]);
    }
    expect(brief(await stranger.post(`${sale.path}/returns`, body))).toBe('404 not_found');
    expect(brief(await owner.post(`/returns/${id}/approve`))).toBe('403 forbidden');
  });
});

it('does each call that moves stock or money once for one Idempotency-Key', async () => {
  const sale = await Sale.place(store, [{ quantity: 6 }]);
  const variant = `/variants/${sale.variants[0].id}`;
  async function thrice(path, body = undefined) {
    const headers = { 'idempotency-key': randomUUID() };
    const send = () => ok(store.admin.post(path, body, headers));
    const answers = [...(await atOnce(2, send)), await send()];
    expect([path, ...answers]).toEqual([path, ...Array(3).fill(answers[0])]);
    return { ...answers[0], headers };
  }

  const { headers } = await thrice(`${variant}/stock-adjustments`, { delta: 50, reason: 'Delivery' });
  expect((await sale.inventory()).onHand).toBe(60);
  const other = await store.admin.post(`${variant}/stock-adjustments`, { delta: 5, reason: 'Delivery' }, headers);
  expect(brief(other)).toBe('422 idempotency_key_reused');
  const counted = await thrice(`${variant}/stock-counts`, { onHand: 20 });
  await thrice(`${sale.path}/payments`);
  await thrice(`${sale.path}/pay`);
  await thrice(`${sale.path}/shipments`, { items: sale.units(2) });
  await ok(store.admin.post(`${variant}/stock-counts`, { onHand: 20 }, counted.headers));
  const refund = await thrice(`${sale.path}/refunds`, { items: sale.units(1), restock: true });
  await thrice(`/refunds/${refund.id}/mark-sent`);
  await thrice(`${sale.path}/refunds`, { amount: 100 });
  await thrice(`${sale.path}/ship`);
  const asked = await thrice(`${sale.path}/returns`, { items: sale.units(1), reason: 'Too small.' });
  await thrice(`/returns/${asked.id}/approve`);
  await thrice(`/returns/${asked.id}/receive`, { restock: true, refund: true });
  const taken = await thrice('/staff-orders', { ...cart([sale.variants[0], 2]), email: 'caller@example.com' });
  await thrice(`/orders/${taken.id}/cancel`);

  expect(await sale.inventory()).toEqual({ onHand: 16, reserved: 0, stock: 16 });
  expect((await sale.refunds()).map(({ amount }) => amount)).toEqual([1000, 100, 980]);
});

it('sends a webhook for each parcel, step of a return and refund', async () => {
  const events = `shipment.created shipment.updated order.shipped order.updated return.requested return.approved
    return.received refund.created refund.succeeded order.refunded`.split(/\s+/);
  await store.settled();
  await ok(store.admin.post('/webhook-endpoints', { url: receiver.url, events }));
  const sale = await paid();

  await ok(store.admin.patch(sale.path, { email: 'corrected@example.com' }));
  const parcels = [await sale.do('shipments', { items: sale.units(1) }), await sale.do('shipments')];
  await ok(store.admin.patch(`/shipments/${parcels[0].id}`, { carrier: 'DHL' }));
  const received = await ok(step(await sale.approvedReturn(2), 'receive', { refund: true }));

  await store.settled();
  const sent = receiver.received.map(({ body }) => JSON.parse(body)).map(({ type, data }) => `${type} ${data.id}`);
  const ids = { shipment: parcels[0].id, order: sale.order.id, return: received.id, refund: received.refundId };
  const expected = events.map((type) => `${type} ${ids[type.split('.')[0]]}`);
  expect(sent.sort()).toEqual([...expected, `shipment.created ${parcels[1].id}`].sort());
});

it('leaves books in which the doctor finds nothing, until a record goes missing', async () => {
  const sale = await shipped();
  await store.settled();
  expect(await faultsInBooks(store)).toEqual([]);

  await store.sql('DELETE FROM shipments WHERE order_id = $1', [sale.order.id]);

  expect(await faultsInBooks(store)).toEqual([expect.stringContaining(`do not add up: 1 (${sale.order.number})`)]);
});
