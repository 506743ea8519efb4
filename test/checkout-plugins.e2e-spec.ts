import { randomUUID } from 'node:crypto';
import { Injectable, Module } from '@nestjs/common';
import {
  CustomFields,
  defineError,
  MoneyField,
  OrderCheck,
  OrderRecords,
  Orders,
  PaymentMethod,
  ShippingSource,
  TaxSource,
  TextField,
  UnitOfWork,
} from '../src/index.js';
import { testPaymentProvider } from '../src/testing/index.js';
import { brief, ok } from './support/client.js';
import { ADDRESS, atOnce, cart, createOrder, createVariant, stockOf } from './support/factories.js';
import { PASSWORD, useStore, withStore } from './support/store.js';
import { useStripe } from './support/stripe.js';

@CustomFields('order', { public: true, editableBy: 'customer' })
class GiftFields {
  @TextField({ max: 20, nullable: true }) greeting!: string | null;
}

@CustomFields('order')
class CostFields {
  @MoneyField({ nullable: true }) cost!: number | null;
}

@CustomFields('order', { public: true, editableBy: 'plugin' })
class DepotFields {
  @TextField({ max: 20 }) depot: string = 'none';
}

const OFFERS = [
  { code: 'express', name: 'Express', price: 900 },
  { code: 'slow', name: 'Slow', price: 300, days: 5 },
];
const rate = ({ postalCode }) => ({ name: 'City tax', percent: postalCode === '10001' ? 20 : 10 });
const WORKING = {
  offers: () => OFFERS,
  rates: ({ items, shippingAddress }) => ({ items: items.map(() => rate(shippingAddress)), shipping: null }),
};
const sources = { ...WORKING };
const seen = { carts: [], occasions: [] };
const NoBoxes = defineError(409, 'no_po_boxes', 'We do not ship to a PO box.');
const Embargo = defineError(451, 'embargo', 'We may not sell there.');

@Injectable()
class Rules {
  constructor(private readonly unitOfWork: UnitOfWork) {}

  @ShippingSource('courier', { timeoutMs: 1000 })
  offers(facts, signal) {
    seen.carts.push({ ...facts, inTransaction: this.unitOfWork.client !== undefined });
    return sources.offers(facts, signal);
  }

  @TaxSource()
  rates(facts) {
    return sources.rates(facts);
  }

  @OrderCheck(NoBoxes, Embargo)
  check({ shippingAddress }, occasion) {
    seen.occasions.push(occasion);
    if (shippingAddress.line1.startsWith('PO Box')) throw new NoBoxes();
    if (shippingAddress.country === 'AQ') throw new Embargo();
  }
}

/** Breaks the contract: it makes a new page each time, cannot close one, and trusts every webhook. */
@PaymentMethod({ name: 'careless', label: 'Careless Pay' })
class Careless {
  start = async () => ({ status: 'open', reference: randomUUID(), url: 'https://pay.example.com' });
  check = async () => ({ status: 'open' });
  close = this.check;
  findRefund = async () => undefined;
  sendRefund = async () => ({ status: 'succeeded' });
  readWebhook = async () => undefined;
}

function pluginOf(...providers) {
  @Module({ providers })
  class Plugin {}
  return { plugins: [Plugin] };
}

const stripe = useStripe();
const store = useStore(
  () => ({ ...stripe.settings, PAYMENT_INSTRUCTIONS: 'Account 1234' }),
  pluginOf(GiftFields, CostFields, DepotFields, Rules, { provide: 'careless', useFactory: () => new Careless() }),
);
let customer;
beforeAll(async () => (customer = await store.register()));
afterEach(() => Object.assign(sources, WORKING) && Object.assign(seen, { carts: [], occasions: [] }));

const bodyOf = async (fields = {}) => ({ ...cart([await createVariant(store), 2]), ...fields });
const at = (fields) => ({ shippingAddress: { ...ADDRESS, ...fields } });
const down = () => Promise.reject(new Error('connection refused'));

describe('payment providers', () => {
  testPaymentProvider(it, { store, name: 'manual' });
  testPaymentProvider(it, {
    store,
    name: 'stripe',
    pay: ({ reference }) => {
      const body = JSON.stringify(stripe.pay({ id: reference }));
      return { body: Buffer.from(body), headers: { 'stripe-signature': stripe.sign(body) } };
    },
  });

  it('fails every conformance test for one that breaks the contract', async () => {
    const tests = [];
    const pay = () => ({ body: Buffer.from('{}'), headers: {} });
    testPaymentProvider((_, run) => tests.push(run), { store, name: 'careless', pay });

    expect(tests).toHaveLength(6);
    for (const run of tests) await expect(run()).rejects.toThrow(/ must /);
  });

  it("lists a plugin's among the document's names, and offers it", async () => {
    expect(store.contract.document.components.schemas.PaymentProvider.enum).toEqual(['manual', 'stripe', 'careless']);
    expect((await ok(store.guest.get('/payments/providers'))).labels.careless).toBe('Careless Pay');
  });
});

describe('shipping and tax sources', () => {
  it('prices a quote, an order and a staff order alike, outside the transaction', async () => {
    const body = await bodyOf();
    const quote = await ok(customer.post('/orders/quote', body));
    const express = { id: expect.any(String), source: 'courier', ...OFFERS[0] };
    expect(quote).toMatchObject({ shippingTotal: 300, taxTotal: 200, total: 2500, shippingMethods: [{}, express] });

    const chosen = { ...body, shippingMethodId: quote.shippingMethods[1].id, email: 'guest@example.com' };
    const totals = { shippingMethod: express, total: 3100, items: [{ taxRate: { name: 'City tax', percent: 10 } }] };
    expect(await ok(customer.post('/orders', chosen, { 'idempotency-key': randomUUID() }))).toMatchObject(totals);
    expect(await ok(store.admin.post('/staff-orders', chosen))).toMatchObject(totals);
    const facts = { items: [{ quantity: 2, unitPrice: 1000 }], subtotal: 2000, inTransaction: false };
    expect(seen.carts).toMatchObject([
      facts,
      { ...facts, customerId: customer.user.id },
      { ...facts, customerId: null },
    ]);
  });

  it("stands beside the store's own methods, and gives way to a code for free shipping", async () => {
    await ok(store.admin.post('/shipping-methods', { name: 'Post', price: 500, countries: ['DE'] }));
    await ok(store.admin.post('/discounts', { code: 'FREE', freeShipping: true }));
    const offers = async (fields) =>
      (await ok(customer.post('/orders/quote', await bodyOf(fields)))).shippingMethods.map(
        (one) => `${one.name} ${one.price}`,
      );

    expect(await offers(at({ country: 'DE' }))).toEqual(['Slow 300', 'Post 500', 'Express 900']);
    expect(await offers({ discountCode: 'FREE' })).toEqual(['Slow 0', 'Express 0']);
    expect(await offers({ shippingAddress: undefined })).toEqual([]);
  });

  it('refuses a cart that no one offers to ship', async () => {
    sources.offers = () => [];
    expect(brief(await customer.post('/orders', await bodyOf()))).toBe('409 shipping_unavailable');
  });

  it.each([
    ['offers', down],
    ['offers', () => undefined],
    ['offers', () => [null]],
    ['offers', () => [OFFERS[0], OFFERS[0]]],
    ...[undefined, null, NaN, -1, 4.9, '490', 1e30].map((price) => ['offers', () => [{ ...OFFERS[0], price }]]),
    ['rates', down],
    ['rates', () => null],
    ['rates', () => ({ items: [], shipping: null })],
    ['rates', () => ({ items: new Array(1), shipping: null })],
    ['rates', () => ({ items: [null] })],
    ...[undefined, NaN, -1, 101].map((percent) => [
      'rates',
      () => ({ items: [{ name: 'VAT', percent }], shipping: null }),
    ]),
  ])('answers 503 for a bad answer from %s (%#)', async (source, answer) => {
    sources[source] = answer;
    expect(brief(await customer.post('/orders/quote', await bodyOf()))).toBe('503 pricing_unavailable');
  });

  it('gives up on a source that hangs, aborts its signal, and takes no stock', async () => {
    const variant = await createVariant(store);
    let signal;
    sources.offers = (_, given) => new Promise(() => (signal = given));
    const { body } = await customer.post('/orders', cart([variant, 1]));

    expect(body).toMatchObject({ status: 503, detail: 'Shipping by courier cannot be worked out now. Try again.' });
    expect([signal.aborted, await stockOf(store, variant)]).toEqual([true, 10]);
    expect(store.logs).toContainEqual(
      expect.objectContaining({ source: 'courier', error: expect.stringContaining('1000 ms') }),
    );
  });

  it('answers a repeat while the source is down, and keeps a key that met an outage', async () => {
    const [body, key] = [await bodyOf(), { 'idempotency-key': randomUUID() }];
    sources.rates = down;
    expect(brief(await customer.post('/orders', body, key))).toBe('503 pricing_unavailable');
    sources.rates = WORKING.rates;
    const [order, ...twins] = await atOnce(3, () => ok(customer.post('/orders', body, key)));
    expect(twins).toEqual([order, order]);

    sources.rates = down;
    seen.carts = [];
    expect(await ok(customer.post('/orders', body, key))).toEqual(order);
    expect(brief(await customer.post('/orders', { ...body, note: 'Other' }, key))).toBe('422 idempotency_key_reused');
    expect(seen.carts).toEqual([]);
  });

  it('does not use rates for a cart whose price changed meanwhile', async () => {
    const variant = await createVariant(store);
    sources.rates = async (facts) => {
      await ok(store.admin.patch(`/variants/${variant.id}`, { price: 5000 }));
      return WORKING.rates(facts);
    };
    expect(brief(await customer.post('/orders', cart([variant, 1])))).toBe('503 pricing_unavailable');
    expect(await ok(customer.post('/orders', cart([variant, 1])))).toMatchObject({ subtotal: 5000, taxTotal: 500 });
  });

  it('prices a correction, also of the postal code alone, and keeps the tax of a paid order', async () => {
    const { path, read } = await createOrder(store, customer);
    sources.offers = down;
    expect(brief(await store.admin.patch(path, at({ postalCode: '10001' })))).toBe('503 pricing_unavailable');
    expect(brief(await store.admin.patch(path, at({ name: 'Other Name' })))).toBe('200');
    sources.offers = WORKING.offers;
    await ok(store.admin.patch(path, at({ postalCode: '10001' })));
    expect(await read()).toMatchObject({ taxTotal: 400, total: 2700, shippingMethod: { code: 'slow' } });

    await ok(store.admin.post(`${path}/pay`));
    expect(brief(await store.admin.patch(path, at({ postalCode: '62701' })))).toBe('409 tax_would_change');
    expect(brief(await store.admin.patch(path, at({ postalCode: '10001', line1: '2 Main St' })))).toBe('200');
    expect(seen.carts.filter((facts) => facts.inTransaction)).toEqual([]);
  });

  it('asks again when a correction names a line with another quantity', async () => {
    const { order, path } = await createOrder(store, customer);
    const correct = (item) => store.admin.patch(path, { items: [{ ...item, quantity: 3 }] });

    expect(await ok(correct({ lineId: order.items[0].id }))).toMatchObject({ subtotal: 3000, taxTotal: 300 });
    expect(seen.carts.at(-1).items).toMatchObject([{ variantId: order.items[0].variantId, quantity: 3 }]);
    expect(brief(await correct({ lineId: randomUUID() }))).toBe('422 validation_failed items.0.lineId:not_found');
    expect(brief(await correct({}))).toBe('422 validation_failed items.0.variantId:required');
  });

  it('does not start with two tax sources', async () => {
    class Second {
      @TaxSource()
      rates(facts) {
        return WORKING.rates(facts);
      }
    }
    await expect(withStore({}, () => undefined, pluginOf(Rules, Second))).rejects.toThrow('only one');
  });
});

describe('order checks', () => {
  it('refuses with a documented error of its own, and leaves nothing behind', async () => {
    const { path, variant, read } = await createOrder(store, customer);
    const body = { ...cart([variant, 1]), ...at({ line1: 'PO Box 7' }), email: 'guest@example.com' };

    expect(brief(await store.guest.post('/orders', body))).toBe('409 no_po_boxes');
    expect(brief(await store.admin.post('/staff-orders', { ...body, ...at({ country: 'AQ' }) }))).toBe('451 embargo');
    expect(brief(await store.admin.patch(path, at({ line1: 'PO Box 7' })))).toBe('409 no_po_boxes');
    await ok(store.admin.patch(path, { note: 'Not checked' }));
    expect(seen.occasions).toEqual(['checkout', 'checkout', 'staff_order', 'correction']);
    expect([await stockOf(store, variant), (await read()).shippingAddress]).toEqual([8, ADDRESS]);
    expect(await store.sql('SELECT FROM order_lines WHERE variant_id = $1', [variant.id])).toHaveLength(1);
  });
});

describe("an order's custom fields", () => {
  const shown = { greeting: 'Hello', depot: 'none' };

  it('takes from each writer only what is theirs', async () => {
    const body = await bodyOf({ email: 'guest@example.com' });
    const refusals = (send) =>
      Promise.all(
        [{ greeting: 7 }, { cost: 5 }, { depot: 'A' }].map(async (customFields) => brief(await send(customFields))),
      );
    const refused = (field, code) => `422 validation_failed customFields.${field}:${code}`;
    const [wrong, readOnly] = [refused('greeting', 'invalid_type'), refused('depot', 'read_only')];
    const { path } = await createOrder(store, customer);

    for (const route of ['/orders', '/orders/quote'])
      expect(await refusals((customFields) => customer.post(route, { ...body, customFields }))).toEqual([
        wrong,
        refused('cost', 'unknown_field'),
        readOnly,
      ]);
    expect(await refusals((customFields) => store.admin.post('/staff-orders', { ...body, customFields }))).toEqual([
      wrong,
      '201',
      readOnly,
    ]);
    expect(await refusals((customFields) => store.admin.patch(path, { customFields }))).toEqual([
      wrong,
      '200',
      readOnly,
    ]);
    const named = (schema) =>
      Object.keys(store.contract.document.components.schemas[schema].properties.customFields.properties);
    expect(['NewOrder', 'NewStaffOrder', 'Order'].map(named)).toEqual([
      ['greeting'],
      ['greeting', 'cost'],
      ['greeting', 'cost', 'depot'],
    ]);
  });

  it('shows the private ones to admins alone, exports them, and erases them with the account', async () => {
    const buyer = await store.register();
    const { order, path } = await createOrder(store, buyer, { customFields: { greeting: 'Hello' } });
    const all = { ...shown, cost: 1250 };
    expect(order.customFields).toEqual(shown);
    expect((await ok(store.admin.patch(path, { customFields: { cost: 1250 } }))).customFields).toEqual(all);
    for (const step of ['pay', 'ship', 'complete'])
      expect((await ok(store.admin.post(`${path}/${step}`))).customFields).toEqual(all);
    expect([await ok(buyer.get(path)), ...(await buyer.all('/orders'))].map((one) => one.customFields)).toEqual([
      shown,
      shown,
    ]);
    expect(String(await ok(store.admin.get(`/order-export?q=${order.number}`)))).toMatch(
      /,"customFields.greeting","customFields.cost","customFields.depot"\r?\n.*,"Hello",12.50,"none"\r?\n$/,
    );

    await ok(buyer.post('/auth/close-account', { password: PASSWORD }));
    await store.settled();
    await store.app.get(Orders).setCustomFields(order.id, DepotFields, { depot: 'late' });
    expect(await store.sql('SELECT custom_fields FROM orders WHERE id = $1', [order.id])).toEqual([
      { custom_fields: {} },
    ]);
  });
});

describe('the Orders service', () => {
  const [orders, records, unitOfWork] = [Orders, OrderRecords, UnitOfWork].map((type) => () => store.app.get(type));

  it("acts inside a plugin's unit of work, wholly or not at all", async () => {
    const { order, path, read } = await createOrder(store, customer);
    const { id } = order;
    const work = async () => {
      await orders().markPaid(id);
      await orders().setCustomFields(id, DepotFields, { depot: 'north' });
      await orders().addNote(id, 'Picked.');
      const shipment = await orders().ship(id, { carrier: 'DHL' });
      await orders().complete(id);
      return [shipment, await orders().refund(id, { amount: 100 })];
    };
    await expect(unitOfWork().run(() => work().then(down))).rejects.toThrow('connection refused');
    expect(await read()).toMatchObject({ status: 'pending', customFields: { depot: 'none' } });

    const [shipment, refund] = await unitOfWork().run(work);
    await store.settled();
    expect(await read()).toMatchObject({ status: 'completed', refundedTotal: 100, customFields: { depot: 'north' } });
    expect(await records().getShipment(shipment.id)).toMatchObject({ orderId: id, carrier: 'DHL' });
    expect([refund.status, (await records().getRefund(refund.id)).status]).toEqual(['pending', 'succeeded']);
    expect(await records().getPayment(refund.paymentId)).toMatchObject({ orderId: id, accepted: true });
    expect(await store.admin.all(`${path}/timeline`)).toContainEqual(expect.objectContaining({ note: 'Picked.' }));
    expect((await orders().get(id, 'public')).customFields).not.toHaveProperty('cost');
  });

  it('acts once under a key, and refuses as the API does', async () => {
    const { order, variant, read } = await createOrder(store, customer);
    const codeOf = (call) => call.catch((error) => error.kind.code);
    expect(await codeOf(orders().ship(order.id))).toBe('invalid_transition');
    expect(await codeOf(orders().cancel('no id'))).toBe('not_found');
    await orders().markPaid(order.id);
    expect(await codeOf(orders().refund(order.id, { amount: -1 }))).toBe('validation_failed');
    expect(await codeOf(orders().refund(order.id, { amount: order.total + 1 }))).toBe('refund_too_large');

    const refunds = await atOnce(2, () => orders().refund(order.id, { amount: 100 }, 'event 1'));
    expect(refunds[1].id).toBe(refunds[0].id);
    await atOnce(2, () => orders().cancel(order.id, { note: 'Fraud' }, 'event 1'));
    await store.settled();
    expect(await read()).toMatchObject({ status: 'cancelled', refundedTotal: order.total });
    expect(await stockOf(store, variant)).toBe(10);
  });
});
