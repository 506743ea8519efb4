import { Module } from '@nestjs/common';
import { PaymentMethod } from '#modules/payments/providers/payment-provider.js';
import { brief, ok } from './support/client.js';
import { ADDRESS, atOnce, cart, hurry, lapse } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { auditOf, faultsInBooks, Sale } from './support/sale.js';
import { ADMIN, useStore } from './support/store.js';
import { useStripe } from './support/stripe.js';
import { eventually } from './support/waiting.js';

/** A provider that gives its reference once, and whose webhook passes on any notice. */
@PaymentMethod({ name: 'terse', label: 'Terse Pay' })
class TerseProvider {
  start = async ({ id }) => ({ status: 'open', reference: `page-${id}`, url: 'https://pay.example.com/' });
  check = async () => ({ status: 'open' });
  close = async () => ({ status: 'cancelled' });
  readWebhook = async ({ body }) => JSON.parse(body);
}

@Module({ providers: [TerseProvider] })
class TerseModule {}

const [mail, stripe] = [useMailServer(), useStripe()];
const store = useStore(() => ({ ...stripe.settings, SMTP_URL: mail.url }), { modules: [TerseModule] });
const GERMANY = { ...ADDRESS, country: 'DE' };

beforeAll(async () => {
  await ok(store.admin.post('/shipping-methods', { name: 'Post', price: 500, countries: ['DE', 'FR'] }));
  await ok(store.admin.post('/shipping-methods', { name: 'Pick-up', price: 0, countries: ['US'] }));
  await ok(store.admin.post('/tax-rates', { name: 'VAT', country: 'DE', percent: 19, appliesToShipping: true }));
  await ok(store.admin.post('/tax-rates', { name: 'Low VAT', country: 'DE', percent: 7, taxClass: 'reduced' }));
});
afterEach(() => stripe.reset());

const paid = async (lines, fields) => (await Sale.place(store, lines, fields)).pay(stripe);
const deliver = (event) => ok(stripe.deliver(store.guest, event));
const settle = ({ reference }, status) => deliver(stripe.settleRefund({ id: reference }, status));
const sentFor = ({ session }) => stripe.refunds.filter((one) => one.payment_intent === session.payment_intent);
const staffMail = ({ order }, subject) => mail.next(ADMIN.email, new RegExp(`${order.number} ${subject}`));

describe('the units of a refund', () => {
  it('never ship after they were sold again, even if the refund fails', async () => {
    const first = await paid([{ stock: 1, quantity: 1 }]);
    const refund = await first.do('refunds', { restock: true });
    const second = await new Sale(store, await ok(store.admin.post('/orders', cart([first.variants[0], 1])))).pay();

    await settle(refund, 'failed');

    expect([await first.try('ship'), await first.try('shipments')]).toEqual(Array(2).fill('409 invalid_transition'));
    expect([await first.state(), await first.owed()]).toEqual(['paid, paid, nothing_to_ship', [1000]]);
    expect(await second.try('ship')).toBe('200');
    await first.do('refunds', { items: first.units(1), restock: true });
    expect([await first.state(), await first.owed()]).toEqual(['refunded, refunded, nothing_to_ship', []]);
    expect(await first.inventory()).toEqual({ onHand: 0, reserved: 0, stock: 0 });
  });

  it.each([
    ['Stripe has not finished it', () => (stripe.refundStatus = 'pending')],
    ['Stripe does not answer', () => (stripe.faults.refund = 'error')],
  ])('do not ship while %s', async (_, arrange) => {
    const sale = await paid();
    arrange();

    expect((await sale.do('refunds', { restock: true })).status).toBe('pending');

    expect(await sale.try('ship')).toBe('409 invalid_transition');
    expect(await sale.inventory()).toEqual({ onHand: 10, reserved: 0, stock: 10 });
  });

  it('are written off without restock, and a cancel does not bring them back', async () => {
    const sale = await paid([{ quantity: 3 }]);
    await sale.do('refunds', { items: sale.units(1) });
    expect(await sale.inventory()).toEqual({ onHand: 9, reserved: 2, stock: 7 });

    await sale.do('cancel');

    await store.settled();
    expect(await sale.inventory()).toEqual({ onHand: 9, reserved: 0, stock: 9 });
    expect([await sale.state(), sentFor(sale)]).toMatchObject([
      'cancelled, refunded, nothing_to_ship',
      [{ amount: 1000 }, { amount: 2000 }],
    ]);
  });

  it('leave a free item to ship', async () => {
    const sale = await paid([1500, 0].map((price) => ({ price, quantity: 1 })));
    await sale.do('refunds', { items: sale.units(1) });
    expect(await sale.state()).toBe('paid, refunded, unshipped');

    expect((await sale.do('shipments')).items).toMatchObject(sale.units(0, 1));
    expect(await sale.state()).toBe('shipped, refunded, shipped');
  });

  it('leave nothing to ship when only the shipping is not refunded', async () => {
    const sale = await paid([{}], { shippingAddress: { ...ADDRESS, country: 'FR' } });
    await sale.do('refunds', { items: sale.units(2) });

    expect(await sale.try('ship')).toBe('409 invalid_transition');
    expect(await sale.state()).toBe('paid, partially_refunded, nothing_to_ship');
    expect(await sale.do('refunds')).toMatchObject({ amount: 500, shippingTotal: 500, items: [] });
    expect((await sale.read()).status).toBe('refunded');
  });

  it('are the open ones first, and then the shipped ones', async () => {
    const sale = await paid([{ quantity: 3 }]);
    await sale.do('shipments', { items: sale.units(2) });

    await sale.do('refunds', { items: [{ variantId: sale.variants[0].id, quantity: 2 }], restock: true });

    expect(await sale.read()).toMatchObject({
      status: 'shipped',
      items: [{ openQuantity: 0, shippedQuantity: 2, refundedQuantity: 2, returnableQuantity: 1 }],
    });
    expect(await sale.inventory()).toEqual({ onHand: 9, reserved: 0, stock: 9 });
    expect(await sale.try('refunds', { items: sale.units(2) })).toBe('409 refund_too_large');
  });

  it('stay as they were when Stripe refuses it within the request', async () => {
    const sale = await paid();
    const before = await sale.read();
    stripe.faults.refund = 'refuse';

    expect(await sale.try('refunds', { restock: true })).toBe('409 refund_refused');

    expect([await sale.read(), await sale.owed()]).toEqual([before, []]);
    expect(await sale.inventory()).toEqual({ onHand: 10, reserved: 2, stock: 8 });
    expect(await sale.try('ship')).toBe('200');
  });

  it('carry only their own share of a discount, as their quote says', async () => {
    await ok(store.admin.post('/discounts', { code: 'SIX', amountOff: 600 }));
    const sale = await paid([{}, { price: 4000, quantity: 1 }], { discountCode: 'SIX' });
    const items = sale.units(1);

    expect([(await sale.do('refunds/quote', { items })).amount, await sale.refunds()]).toEqual([900, []]);
    expect(await sale.try('refunds', { items, expectedAmount: 1000 })).toBe('409 refund_amount_changed');
    expect((await sale.do('refunds', { items, expectedAmount: 900 })).amount).toBe(900);
    expect((await sale.do('refunds', { items: sale.units(0, 1) })).amount).toBe(3600);
  });
});

describe('a refund that fails', () => {
  it('is owed until its own line is paid', async () => {
    const sale = await paid([1000, 3000].map((price) => ({ price, quantity: 1 })));
    const [a, b] = [sale.units(1), sale.units(0, 1)];
    for (const items of [a, b]) await settle(await sale.do('refunds', { items, restock: true }), 'failed');
    expect(await sale.owed()).toEqual([1000, 3000]);

    await sale.do('refunds', { items: b, restock: true });
    expect(await sale.owed()).toEqual([1000]);
    await sale.do('refunds', { items: a, restock: true });

    expect([await sale.owed(), (await sale.read()).status]).toEqual([[], 'refunded']);
    expect([(await sale.inventory(0)).stock, (await sale.inventory(1)).stock]).toEqual([10, 10]);
  });

  it('is paid before any open unit is taken', async () => {
    const sale = await paid([{ quantity: 3 }]);
    await settle(await sale.do('refunds', { items: sale.units(1), restock: true }), 'failed');

    await sale.do('refunds', { items: sale.units(1), restock: true });

    expect((await sale.read()).items).toMatchObject([{ openQuantity: 2, refundedQuantity: 1 }]);
    expect(await sale.inventory()).toEqual({ onHand: 10, reserved: 2, stock: 8 });
  });

  it('is owed, if it was by amount, until later amounts cover it', async () => {
    const sale = await paid();
    await settle(await sale.do('refunds', { amount: 500 }), 'failed');

    await sale.do('refunds', { amount: 200 });
    expect(await sale.owed()).toEqual([300]);
    await sale.do('refunds', { amount: 300 });
    expect(await sale.owed()).toEqual([]);
  });

  it("is owed if it was a cancelled order's, and a second refusal answers 409", async () => {
    const sale = await paid();
    stripe.faults.refund = 'refuse';
    await sale.do('cancel');
    await store.settled();

    expect([await sale.try('refunds'), await sale.owed()]).toEqual(['409 refund_refused', [2000]]);
  });

  it.each([
    ['units', (sale) => ({ items: sale.units(1), restock: true })],
    ['an amount', () => ({ amount: 1000 })],
  ])('is owed if its order was cancelled while Stripe refused %s', async (_, bodyFor) => {
    const sale = await paid();
    stripe.onRequest = async (route) => {
      if (route !== 'refund') return;
      stripe.onRequest = undefined;
      await sale.do('cancel');
      await store.settled();
      // Stripe refunds no payment that is disputed.
      stripe.dispute(sale.session);
    };

    expect((await sale.do('refunds', bodyFor(sale))).status).toBe('failed');

    expect([await sale.owed(), (await sale.read()).refundedTotal]).toEqual([[1000], 1000]);
    expect(await sale.inventory()).toEqual({ onHand: 10, reserved: 0, stock: 10 });
  });

  it('late takes the order out of refunded, with an event and an audit entry', async () => {
    const sale = await paid();
    await sale.do('ship');
    await sale.do('complete');
    const send = () => sale.post('refunds', {}, { 'idempotency-key': sale.order.id });
    const refund = await ok(send());

    await settle(refund, 'failed');

    expect((await sale.read()).history.at(-1)).toMatchObject({ status: 'completed', note: 'A refund failed.' });
    expect(brief(await send())).toBe('409 refund_refused');

    expect(await auditOf(store, sale.order)).toEqual(
      ['paid', 'shipped', 'completed', 'refunded', 'reopened'].map((step) => `order.${step}`),
    );
    expect(await store.admin.all(`/audit-log?targetId=${sale.order.id}&action=order.reopened`)).toMatchObject([
      { changes: { status: { from: 'refunded', to: 'completed' } } },
    ]);
    expect(await auditOf(store, refund)).toEqual(['refund.created', 'refund.succeeded', 'refund.failed']);
  });
});

describe('withdrawing a refund', () => {
  const withdraw = ({ id }) => store.admin.post(`/refunds/${id}/cancel`);

  it('makes room for a manual one, and Stripe never pays when its key is mended', async () => {
    const sale = await paid();
    stripe.refusesKey = true;
    const stuck = await sale.do('refunds', { restock: true });
    expect([stuck.status, await sale.try('refunds', { manual: true })]).toEqual(['pending', '409 refund_too_large']);

    expect(await ok(withdraw(stuck))).toMatchObject({ status: 'failed', failure: expect.stringMatching(/Withdrawn/) });
    expect([await sale.owed(), brief(await withdraw(stuck))]).toEqual([[2000], '409 invalid_transition']);
    await sale.do('refunds', { manual: true, restock: true });
    stripe.reset();
    await hurry(store, 'refunds.send');

    await store.settled();
    expect([sentFor(sale), await sale.owed(), (await sale.read()).status]).toEqual([[], [], 'refunded']);
    expect((await sale.inventory()).stock).toBe(10);
  });

  it.each([
    ['Stripe has it', () => (stripe.refundStatus = 'pending')],
    ['Stripe has it and its answer was lost', () => (stripe.faults.refund = 'drop')],
  ])('is refused when %s', async (_, arrange) => {
    const sale = await paid();
    arrange();
    const refund = await sale.do('refunds');

    expect([refund.status, brief(await withdraw(refund))]).toEqual(['pending', '409 refund_already_sent']);
  });

  it('is refused while it is being sent', async () => {
    const sale = await paid();
    let answer;
    stripe.onRequest = async (route) => {
      if (route !== 'refund') return;
      stripe.onRequest = undefined;
      answer = brief(await withdraw((await sale.refunds())[0]));
    };

    expect([(await sale.do('refunds')).status, answer]).toEqual(['succeeded', '409 refund_already_sent']);
  });
});

describe('a refund by amount', () => {
  it("moves no unit, spreads its tax over the order's rates, and lowers the revenue by the rest", async () => {
    const lines = [{ price: 4500 }, { price: 5000, taxClass: 'reduced' }].map((line) => ({ ...line, quantity: 1 }));
    const sale = await paid(lines, { shippingAddress: GERMANY });
    expect(sale.order.total).toBe(5950 + 5350);

    const refund = await sale.do('refunds', { amount: 1130, note: 'For the delay' });

    expect(refund).toMatchObject({ status: 'succeeded', amount: 1130, taxTotal: 95 + 35, items: [] });
    expect(refund.taxes).toMatchObject([
      { percent: 19, total: 595, taxTotal: 95 },
      { percent: 7, total: 535, taxTotal: 35 },
    ]);
    expect(await sale.read()).toMatchObject({ refundedTotal: 1130, items: Array(2).fill({ openQuantity: 1 }) });
    expect((await mail.next(sale.order.email, /Refund/)).text).toMatch(/11\.30 USD[^]*For the delay/);
    const { items: customers } = await ok(store.admin.get('/reports/top-customers?limit=100'));
    expect(customers.find(({ email }) => email === sale.order.email).revenue).toBe(9500 - 950);
    const rest = await sale.do('refunds');
    expect([rest.amount, rest.taxTotal]).toEqual([sale.order.total - 1130, sale.order.taxTotal - 130]);
  });

  it('is refused beyond what is left, in words that people use, and beside units', async () => {
    const sale = await paid();
    await sale.do('refunds', { amount: 1500 });

    const { body } = await sale.post('refunds', { amount: 501 });

    expect(body).toMatchObject({
      code: 'refund_too_large',
      errors: [{ message: expect.stringContaining('5.00 USD') }],
    });
    expect([
      await sale.try('refunds', { amount: 0 }),
      await sale.try('refunds', { amount: 1, items: sale.units(1) }),
      await sale.try('refunds', { amount: 1, restock: true }),
    ]).toEqual(
      ['amount:out_of_range', 'items:conflict', 'restock:conflict'].map((one) => `422 validation_failed ${one}`),
    );
  });

  it('of all the money leaves the goods to ship', async () => {
    const sale = await paid();
    await sale.do('refunds', { amount: 2000 });

    expect([await sale.state(), await sale.try('ship')]).toEqual(['paid, refunded, unshipped', '200']);
  });
});

it('lists a manual refund as still to be sent until staff tick it off', async () => {
  const sale = await paid();
  const byCard = await sale.do('refunds', { amount: 100 });
  const manual = await sale.do('refunds', { amount: 200, manual: true });
  expect(await sale.refunds('unsent=true')).toMatchObject([{ id: manual.id, status: 'succeeded', sent: false }]);

  await atOnce(2, () => ok(store.admin.post(`/refunds/${manual.id}/mark-sent`)));

  expect([await sale.refunds('unsent=true'), sentFor(sale).length]).toEqual([[], 1]);
  expect(await auditOf(store, manual)).toEqual(['refund.created', 'refund.succeeded', 'refund.sent']);
  expect(brief(await store.admin.post(`/refunds/${byCard.id}/mark-sent`))).toBe('409 invalid_transition');
});

describe('a refund that begins at Stripe', () => {
  it('is money alone, is booked once, and is mailed to staff', async () => {
    const sale = await paid();
    const event = stripe.refundInDashboard(sale.session, 700);

    await atOnce(3, () => deliver(event));
    await deliver(stripe.settleRefund(event.data.object, 'succeeded'));

    expect(await sale.refunds()).toMatchObject([
      { amount: 700, status: 'succeeded', beganAtProvider: true, items: [] },
    ]);
    expect(await sale.read()).toMatchObject({ status: 'paid', refundedTotal: 700, items: [{ openQuantity: 2 }] });
    expect((await staffMail(sale, 'was made at Stripe')).text).toContain('7.00 USD');
    await store.settled();
    expect(mail.to(ADMIN.email).filter(({ subject }) => subject.includes(sale.order.number))).toHaveLength(1);
  });

  it('refunds every unit and restocks the open ones, if it is all the money that is left', async () => {
    const sale = await paid([{ quantity: 3 }]);
    await sale.do('shipments', { items: sale.units(1) });
    await sale.do('refunds', { amount: 400 });

    await deliver(stripe.refundInDashboard(sale.session));

    expect(await sale.read()).toMatchObject({
      status: 'refunded',
      refundedTotal: 3000,
      items: [{ refundedQuantity: 3 }],
    });
    expect(await sale.inventory()).toEqual({ onHand: 9, reserved: 0, stock: 9 });
  });

  it('is booked when its news comes before that of the payment', async () => {
    const sale = await (await Sale.place(store)).openPaymentPage(stripe);
    const payment = stripe.pay(sale.session);

    await deliver(stripe.refundInDashboard(sale.session));
    await deliver(payment);

    await eventually(async () => (await sale.read()).status === 'refunded');
  });

  it('counts for nothing when the news of its failure comes first', async () => {
    const sale = await paid();
    const created = stripe.refundInDashboard(sale.session);

    await deliver(stripe.settleRefund(created.data.object, 'failed'));
    await deliver(created);

    expect([await sale.state(), await sale.owed()]).toEqual(['paid, paid, unshipped', []]);
  });

  it('takes the place of one that the store could not send', async () => {
    const sale = await paid();
    stripe.refusesKey = true;
    await sale.do('refunds', { restock: true });

    await deliver(stripe.refundInDashboard(sale.session));
    stripe.reset();
    await hurry(store, 'refunds.send');

    await store.settled();
    expect([sentFor(sale).length, await sale.owed(), (await sale.read()).status]).toEqual([1, [], 'refunded']);
    expect((await sale.inventory()).stock).toBe(10);
  });

  it("is not mistaken for the store's own, whose news may come before its answer", async () => {
    const sale = await paid();
    stripe.faults.refund = 'drop';
    const refund = await sale.do('refunds', { amount: 300 });

    await deliver({ ...stripe.settleRefund(sentFor(sale)[0], 'succeeded'), type: 'refund.created' });

    expect(await sale.refunds()).toMatchObject([{ id: refund.id, status: 'succeeded', beganAtProvider: false }]);
  });
});

it('follows a refund that goes back to requires_action, whatever old news comes again', async () => {
  const sale = await paid();
  await sale.do('ship');
  const refund = await sale.do('refunds');
  const success = stripe.settleRefund({ id: refund.reference }, 'succeeded');
  const setback = stripe.settleRefund({ id: refund.reference }, 'requires_action');

  for (const event of [setback, success]) await deliver(event);

  expect(await sale.refunds()).toMatchObject([{ status: 'pending', requiresAction: true }]);
  expect([await sale.state(), await sale.try('refunds')]).toEqual(['shipped, paid, shipped', '409 refund_too_large']);
  await staffMail(sale, 'waits for the customer');
  await settle(refund, 'succeeded');
  await deliver(setback);
  expect(await sale.refunds()).toMatchObject([{ status: 'succeeded', requiresAction: false }]);
  expect((await sale.read()).status).toBe('refunded');
});

describe('a dispute', () => {
  it.each([
    ['needs_response', 'won', 'won'],
    ['needs_response', 'lost', 'lost'],
    ['warning_needs_response', 'warning_closed', 'won'],
  ])('that goes from %s to %s is booked once, shown and mailed to staff', async (first, last, status) => {
    const sale = await paid();
    const disputes = () => store.admin.all(`/disputes?orderId=${sale.order.id}`);
    const opened = stripe.dispute(sale.session, first);

    await atOnce(3, () => deliver(opened));

    expect(await disputes()).toMatchObject([{ status: 'open', amount: 2000, reason: 'product_not_received' }]);
    expect((await sale.read()).disputeStatus).toBe('open');
    expect((await staffMail(sale, 'is disputed')).text).toContain('20.00 USD');

    for (const event of [stripe.settleDispute(opened.data.object, last), opened]) await deliver(event);

    const [dispute, ...more] = await disputes();
    expect([dispute.status, more, (await sale.read()).disputeStatus]).toEqual([status, [], status]);
    await staffMail(sale, `was ${status}`);
    expect(await auditOf(store, dispute)).toEqual(['dispute.opened', 'dispute.closed']);
  });

  it('keeps the units on the order when Stripe refuses a refund for it, and does not stop a parcel', async () => {
    const sale = await paid();
    await deliver(stripe.dispute(sale.session));

    expect(await sale.try('refunds')).toBe('409 refund_refused');
    expect(await sale.do('ship')).toMatchObject({ status: 'shipped', disputeStatus: 'open' });
  });
});

describe("a provider's news", () => {
  async function started() {
    const sale = await Sale.place(store);
    const { id: paymentId } = await sale.do('payments', { provider: 'terse' });
    const tell = (update) => ok(store.guest.post('/payments/terse/webhook', { type: 'payment', paymentId, update }));
    return { sale, paymentId, tell };
  }

  it('without a reference pays the order, or lets it expire', async () => {
    const [good, unpaid] = await atOnce(2, started);

    await good.tell({ status: 'succeeded' });
    await lapse(store, unpaid.sale.order);

    expect((await good.sale.read()).status).toBe('paid');
    await eventually(async () => (await unpaid.sale.read()).status === 'expired');
  });

  it('with another reference is ignored, and logged', async () => {
    const { sale, paymentId, tell } = await started();

    await tell({ status: 'succeeded', reference: 'another page' });

    expect((await sale.read()).status).toBe('pending');
    expect(store.logs).toContainEqual(expect.objectContaining({ level: 'warn', paymentId, reference: 'another page' }));
  });
});

it('leaves books in which the doctor finds nothing', async () => {
  await store.settled();
  expect(await faultsInBooks(store)).toEqual([]);
});
