import fc from 'fast-check';
import * as sums from '#operations/sums.js';
import { brief, ok } from './support/client.js';
import { atOnce, cart, createProduct, sum, times } from './support/factories.js';
import { faultsInBooks, Sale } from './support/sale.js';
import { OrderModel, VariantModel } from './support/shop-model.js';
import { useStore } from './support/store.js';
import { useStripe } from './support/stripe.js';

const stripe = useStripe();
const store = useStore(() => stripe.settings);

beforeAll(async () => {
  await ok(store.admin.post('/tax-rates', { name: 'Tax', country: 'US', percent: 7.25, appliesToShipping: true }));
  await ok(store.admin.post('/shipping-methods', { name: 'Post', price: 499 }));
  await ok(store.admin.post('/discounts', { code: 'ODD', percentOff: 13 }));
});

afterEach(() => stripe.reset());

const post = (path, body = undefined) => store.admin.post(path, body);
const deliver = (event) => ok(stripe.deliver(store.guest, event));
const offTheirSums = () =>
  store.sql(
    Object.values(sums)
      .map((query) => `(${query})`)
      .join(' UNION ALL '),
  );
const linesOf = (variants, quantities) => variants.map((variant, at) => [variant, quantities[at]]);
const NO_UNITS = [0, 0];

/** What Stripe has paid back of a sale, or is about to. */
function leftStripe({ session }) {
  const own = stripe.refunds.filter((one) => one.payment_intent === session?.payment_intent && one.status !== 'failed');
  return sum(own.map(({ amount }) => amount));
}

/** The body of a call that the model allows. One that it does not allow must get a 409, and gives nothing. */
async function attempt(allowed, call) {
  const answer = await call;
  expect(brief(answer)).toMatch(allowed ? /^20[01]$/ : /^409/);
  return allowed ? answer.body : undefined;
}

async function refund(order, body, units, { outcome }) {
  const fits = order.lines.every((line, at) => units[at] <= line.refundable) && (body.amount ?? 0) <= order.moneyLeft;
  const allowed = order.paid && fits && (sum(units) > 0 || order.moneyLeft > 0);
  const quote = await attempt(allowed, order.sale.post('refunds/quote', body));
  if (allowed && !body.items) expect(quote.amount).toBe(body.amount ?? order.moneyLeft);
  if (!allowed || quote.amount === 0) outcome = 'succeeded';

  stripe.refundStatus = outcome === 'pending' ? 'pending' : 'succeeded';
  stripe.refusesKey = outcome === 'withdrawn';
  if (outcome === 'refused') stripe.faults.refund = 'refuse';
  const call = order.sale.post('refunds', { ...body, manual: outcome === 'manual', expectedAmount: quote?.amount });
  let made = await attempt(allowed && outcome !== 'refused', call);
  if (outcome === 'withdrawn') made = await ok(post(`/refunds/${made.id}/cancel`));
  stripe.reset();
  if (!made) return false;

  expect(made.status).toBe({ pending: 'pending', withdrawn: 'failed' }[outcome] ?? 'succeeded');
  return order.addRefund(made, units, { restockOpen: body.restock, restockShipped: body.restock });
}

/** Books a refund of all that is left, which the store made by itself. */
async function addLastRefund(order, restock) {
  const made = (await order.sale.refunds()).at(-1);
  expect(made).toMatchObject({ amount: order.moneyLeft, status: 'succeeded' });
  return order.addRefund(
    made,
    order.lines.map((line) => line.refundable),
    restock,
  );
}

/** Each takes a step in the store and in the model, and gives something if the step was allowed. */
const STEPS = {
  async place({ variants, orders }, { sizes, flag }) {
    const allowed = variants.every((variant, at) => variant.canSell(sizes[at]));
    const body = { ...cart(...linesOf(variants, sizes)), ...(flag && { discountCode: 'ODD' }) };
    const placed = await attempt(allowed, post('/orders', body));
    if (!placed) return false;
    orders.push(Object.assign(new OrderModel(), { sale: new Sale(store, placed), total: placed.total }));
    orders.at(-1).setLines(variants, sizes);
    return true;
  },
  async correct({ variants, order }, { sizes }) {
    const fits = variants.every((variant, at) => variant.canSell(sizes[at] - order.lines[at].open));
    const call = store.admin.patch(order.sale.path, { items: cart(...linesOf(variants, sizes)).items });
    const changed = await attempt(fits && order.expected.status === 'pending', call);
    if (changed) Object.assign(order, { total: changed.total }).setLines(variants, sizes);
    return changed;
  },
  async pay({ order }) {
    if (order.expected.status !== 'pending') return attempt(false, order.sale.post('pay'));
    await order.sale.pay(stripe);
    return (order.paid = true);
  },
  async cancel({ order }) {
    const allowed = ['pending', 'paid'].includes(order.expected.status) && order.count('shipped') === 0;
    if (!(await attempt(allowed, order.sale.post('cancel')))) return false;
    order.cancel();
    await store.settled();
    if (order.paid && (order.moneyLeft > 0 || order.count('owed') > 0)) await addLastRefund(order);
    return true;
  },
  async ship({ order }, { units, flag }) {
    if (flag) units = order.lines.map((line) => line.open);
    const fits = order.lines.every((line, at) => units[at] <= Math.min(line.open, line.variant.onHand));
    const call = order.sale.post('shipments', flag ? {} : { items: order.sale.units(...units) });
    const parcel = await attempt(order.paid && fits && sum(units) > 0, call);
    if (parcel) order.lines.forEach((line, at) => line.ship(units[at]));
    return parcel;
  },
  async complete({ order }) {
    const completed = await attempt(order.expected.status === 'shipped', order.sale.post('complete'));
    return completed && (order.closedAs = 'completed');
  },
  refundUnits: ({ order }, step) =>
    refund(order, { items: order.sale.units(...step.units), restock: step.flag }, step.units, step),
  refundAmount: ({ order }, step) => refund(order, { amount: step.amount }, NO_UNITS, step),
  refundAll: ({ order }, step) =>
    refund(
      order,
      { restock: step.flag },
      order.lines.map((line) => line.refundable),
      step,
    ),
  async refundAtStripe({ order }, { amount }) {
    if (!order.paid || order.moneyLeft === 0) return false;
    await deliver(stripe.refundInDashboard(order.sale.session, Math.min(amount, order.moneyLeft)));
    if (amount >= order.moneyLeft) return addLastRefund(order, { restockOpen: true });
    return order.addRefund({ ...(await order.sale.refunds()).at(-1), amount, status: 'succeeded' }, NO_UNITS);
  },
  async settle({ order }, { pick, flag }) {
    const live = order.refunds.filter(({ reference, status }) => reference && status !== 'failed');
    const [one, status] = [live[pick % live.length], flag ? 'succeeded' : 'failed'];
    if (!one) return false;
    await deliver(stripe.settleRefund({ id: one.reference }, status));
    order.settle(one, status);
    return true;
  },
  async askReturn({ order }, { units }) {
    const allowed = order.lines.every((line, at) => units[at] <= line.returnable);
    const asked = await attempt(
      allowed,
      order.sale.post('returns', { items: order.sale.units(...units), reason: 'Too small.' }),
    );
    if (asked) order.lines.forEach((line, at) => (line.returning += units[at]));
    return asked && order.returns.push({ id: asked.id, units });
  },
  async rejectReturn({ order }) {
    const { id, units } = order.returns.pop() ?? {};
    if (id) order.lines.forEach((line, at) => (line.returning -= units[at]));
    return id && ok(post(`/returns/${id}/reject`));
  },
  async receiveReturn({ order }, { flag: restock, pick, outcome }) {
    const { id, units } = order.returns.shift() ?? {};
    if (!id) return false;
    const choices = { restock, refund: pick % 3 > 0 };
    await ok(post(`/returns/${id}/approve`));
    if (outcome === 'refused') stripe.faults.refund = 'refuse';
    const { refundId } = await ok(post(`/returns/${id}/receive`, choices));
    stripe.reset();

    const unpaid = order.lines.map((line, at) => line.receive(units[at], choices));
    expect(refundId !== null).toBe(choices.refund && sum(unpaid) > 0);
    if (!refundId) return true;
    const made = await ok(store.admin.get(`/refunds/${refundId}`));
    order.refunds.push({ ...made, units: unpaid });
    order.settle(order.refunds.at(-1), outcome === 'refused' && made.amount > 0 ? 'failed' : 'succeeded');
    return true;
  },
  count({ variants }, { pick, sizes }) {
    const variant = Object.assign(variants[pick % 2], { onHand: sizes[0] * sizes[1] - 1 });
    return ok(post(`/variants/${variant.id}/stock-counts`, { onHand: variant.onHand }));
  },
  async adjust({ variants }, { pick, sizes, flag }) {
    const [variant, delta] = [variants[pick % 2], flag ? sizes[0] : -sizes[0]];
    const call = post(`/variants/${variant.id}/stock-adjustments`, { delta, reason: 'Recount' });
    const moved = await attempt(variant.inventory.stock + delta >= 0, call);
    if (moved) variant.onHand += delta;
    return moved;
  },
};

/** When a step has a chance. Those that are not here always have one. */
const CHANCES = {
  correct: (order) => order.expected.status === 'pending',
  pay: (order) => order.expected.status === 'pending',
  ship: (order) => order.paid && order.count('open') > 0,
  complete: (order) => order.expected.status === 'shipped',
  refundUnits: (order) => order.paid && order.count('refundable') > 0,
  settle: (order) => order.refunds.some(({ reference, status }) => reference && status !== 'failed'),
  askReturn: (order) => order.count('returnable') > 0,
  rejectReturn: (order) => order.returns.length > 0,
  receiveReturn: (order) => order.returns.length > 0,
};

async function expectAgreement(variants, order) {
  const [answer, refunds, off, ...inventories] = await Promise.all([
    order.sale.read(),
    order.sale.refunds(),
    offTheirSums(),
    ...variants.map(({ id }) => ok(store.admin.get(`/variants/${id}/inventory`))),
  ]);
  const standing = order.refunds.filter(({ status, provider }) => status !== 'failed' && provider === 'stripe');
  const owed = sum(refunds.map(({ owedAmount }) => owedAmount));

  expect(answer).toMatchObject(order.expected);
  expect([inventories, off]).toEqual([variants.map(({ inventory }) => inventory), []]);
  expect(leftStripe(order.sale)).toBe(sum(standing.map(({ amount }) => amount)));
  expect(owed).toBeLessThanOrEqual(order.moneyLeft);
  if (order.paid && order.count('owed') > 0 && order.refunds.every(({ units }) => units !== NO_UNITS))
    expect(owed).toBeGreaterThan(0);
}

it('agrees with a simple model after each of any steps', async () => {
  const names = [...Object.keys(STEPS), ...times(3, () => Object.keys(CHANCES)).flat()];
  const size = fc.integer({ min: 1, max: 5 });
  const step = fc.record({
    // The first that has a chance is taken, or else the first, to see it refused.
    choices: fc.array(fc.constantFrom(...names), { minLength: 3, maxLength: 3 }),
    units: fc.constantFrom([1, 0], [0, 1], [1, 1], [2, 0], [0, 2], [3, 1]),
    sizes: fc.tuple(size, size),
    amount: fc.constantFrom(1, 333, 1001, 50_000),
    outcome: fc.constantFrom('succeeded', 'succeeded', 'pending', 'manual', 'refused', 'withdrawn'),
    ...{ which: fc.nat(99), pick: fc.nat(99), flag: fc.boolean() },
  });
  const taken = new Set();

  const agrees = fc.asyncProperty(fc.noBias(fc.array(step, { minLength: 30, maxLength: 30 })), async (steps) => {
    const goods = [
      { price: 1999, stock: 12 },
      { price: 333, stock: 6, backorder: true },
    ];
    const variants = (await createProduct(store, { variants: goods })).variants.map((one) => new VariantModel(one));
    const orders = [];
    await STEPS.place({ variants, orders }, { sizes: [5, 4], flag: true });
    await STEPS.pay({ order: orders[0] });
    await STEPS.place({ variants, orders }, { sizes: [2, 3] });

    for (const one of steps) {
      const order = one.which % 3 > 0 ? orders[0] : orders.at(-1);
      const name = one.choices.find((choice) => CHANCES[choice]?.(order) ?? true) ?? one.choices[0];
      if (await STEPS[name]({ variants, orders, order }, one)) taken.add(name);
      await expectAgreement(variants, order);
    }
    // Whatever has happened, what is left can be refunded to the cent, and then nothing is owed.
    for (const order of orders.filter(({ paid }) => paid)) {
      await STEPS.refundAll({ order }, { outcome: 'succeeded' });
      await expectAgreement(variants, order);
      const refunds = (await order.sale.refunds()).filter(({ status }) => status !== 'failed');
      const tax = sum(refunds.map(({ taxTotal }) => taxTotal));
      expect([order.moneyLeft, tax]).toEqual([0, (await order.sale.read()).taxTotal]);
    }
  });
  await fc.assert(agrees, { seed: 13, numRuns: 6, endOnFailure: true });

  expect([taken, await faultsInBooks(store)]).toEqual([new Set(Object.keys(STEPS)), []]);
}, 120_000);

it('adds up when shipping, refunding, returning and cancelling race', async () => {
  const { variants } = await createProduct(store, { variants: times(2, () => ({ price: 1000, stock: 100 })) });
  const seenBefore = store.logs.length;

  const races = await atOnce(8, async (index) => {
    const lines = linesOf(index % 2 ? variants : variants.toReversed(), [3, 3]);
    const sale = await new Sale(store, await ok(post('/orders', cart(...lines)))).pay(stripe);
    const one = { items: sale.units(1, 1) };
    const calls = [
      () => sale.post('shipments', one),
      () => sale.post('refunds', { ...one, restock: true }),
      () => sale.post('cancel'),
      () => sale.post('refunds', { amount: 700 }),
      () => sale.post('ship'),
      () => sale.post('returns', { ...one, reason: 'Too small.' }),
      () => sale.post('refunds', { restock: true }),
    ];
    // Half of the orders have a return to receive, twice at once.
    if (index >= 4) {
      await sale.do('shipments', one);
      const { id } = await sale.approvedReturn(1, 1);
      calls.unshift(...Array(2).fill(() => post(`/returns/${id}/receive`, { restock: true, refund: true })));
    }
    return { sale, calls: [...calls.slice(index % 4), ...calls.slice(0, index % 4)] };
  });
  const answers = await Promise.all(races.flatMap(({ calls }) => calls.map((call) => call())));

  await store.settled();
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200, 201, 409]));
  for (const { sale } of races) {
    // Each unit was restocked by the refund, the return or the cancel that took it, and by no other.
    const { status, total, refundedTotal, items } = await sale.read();
    const parcels = (await store.admin.all(`${sale.path}/shipments`)).flatMap((parcel) => parcel.items);
    expect([refundedTotal, leftStripe(sale)]).toEqual([total, total]);
    expect(items).toMatchObject(Array(2).fill({ openQuantity: 0, refundedQuantity: 3 }));
    expect(sum(parcels.map(({ quantity }) => quantity))).toBe(sum(items.map((item) => item.shippedQuantity)));
    expect(status === 'cancelled' ? parcels : status).toEqual(status === 'cancelled' ? [] : 'refunded');
  }
  for (const line of [0, 1])
    expect(await races[0].sale.inventory(line)).toEqual({ onHand: 100, reserved: 0, stock: 100 });
  // A deadlock that was retried would not show in an answer.
  expect(store.logs.slice(seenBefore).filter(({ level, msg }) => level !== 'info' && msg !== 'a slow query')).toEqual(
    [],
  );
  expect(await faultsInBooks(store)).toEqual([]);
});
