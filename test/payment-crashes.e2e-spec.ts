import { Client } from '#testing/client.js';
import { ok } from './support/client.js';
import { launch } from './support/command.js';
import { createFolder } from './support/database.js';
import { createOrder, hurry, lapse, stockOf } from './support/factories.js';
import { useStore, withStore } from './support/store.js';
import { useStripe } from './support/stripe.js';
import { eventually, holdLocks } from './support/waiting.js';

const stripe = useStripe();
// It only looks on. The process that is killed does the work, and a later one has to finish it.
const store = useStore(() => ({
  ...stripe.settings,
  RUN_JOBS: 'false',
  SECRET_KEY: 'shared',
  PUBLIC_URL: 'https://shop.example.com',
  JOB_LEASE_SECONDS: '1',
}));
afterEach(() => stripe.reset());

const sessionsOf = (order) => stripe.sessions.filter(({ metadata }) => metadata.tillhouse_order === order.id);
const sentFor = (session) => stripe.refunds.filter((refund) => refund.payment_intent === session.payment_intent);

/** Lets a process start on `work`, and kills it once `reached` says that it is between two steps. */
async function kill(work, reached, settings = {}) {
  const victim = launch(createFolder(), ['start'], { ...store.environment, ...settings });
  const cut = Promise.resolve(work(new Client(await victim.url(), store.contract, store.admin.tokens))).catch(
    () => undefined,
  );
  await reached();
  await victim.stop('SIGKILL');
  await cut;
  stripe.reset();
}

/** Waits for the next call on a route, which then hangs before or after Stripe has acted on it. */
function at(route, fault) {
  const seen = stripe.requests.length;
  stripe.faults[route] = fault;
  return () => eventually(() => stripe.requests.slice(seen).some((request) => request.route === route));
}

function afterRestart({ read }, wanted) {
  return withStore({ ...store.environment, RUN_JOBS: 'true' }, async (next) => {
    await hurry(store, 'refunds.send');
    const order = await eventually(async () => (wanted(await read()) ? read() : undefined));
    await next.settled();
    return order;
  });
}

async function started() {
  const made = await createOrder(store, store.admin);
  await ok(store.admin.post(`${made.path}/payments`));
  return { ...made, session: sessionsOf(made.order)[0] };
}

async function paid() {
  const made = await started();
  await ok(stripe.deliver(store.guest, stripe.pay(made.session)));
  return made;
}

describe('a payment survives a kill', () => {
  it.each([
    ['its record and its session', 'hang-before'],
    ['its session and the note of it', 'hang-after'],
  ])('between %s', async (_, fault) => {
    const { order, path } = await createOrder(store, store.admin);

    await kill((client) => client.post(`${path}/payments`), at('create', fault));

    const [recorded] = await store.admin.all(`${path}/payments`);
    expect(recorded.status).toBe('starting');
    const payment = await ok(store.admin.post(`${path}/payments`));
    expect([payment.id, sessionsOf(order).map(({ url }) => url)]).toEqual([recorded.id, [payment.url]]);
  });

  it.each([
    ['in the middle of its booking', 'orders', ['pending, open']],
    // The COMMIT travels with the jobs, so PostgreSQL may carry it out for a client that is dead.
    ['as its booking commits', 'graphile_worker._private_jobs', ['pending, open', 'paid, succeeded']],
  ])('%s, also when the webhook never comes again', async (_, table, outcomes) => {
    const made = await started();
    const gate = await holdLocks(store, `LOCK ${table} IN SHARE MODE`);

    await kill(
      (client) => stripe.deliver(client, stripe.pay(made.session)),
      () => gate.waiters(1),
    );
    await gate.release();
    // This waits for the dead client's transaction to end.
    await store.sql('SELECT FROM orders WHERE id = $1 FOR UPDATE', [made.order.id]);

    const [payment] = await store.admin.all(`${made.path}/payments`);
    expect(outcomes).toContain(`${(await made.read()).status}, ${payment.status}`);
    await lapse(store, made.order);
    const order = await afterRestart(made, ({ status }) => status !== 'pending');
    expect(order.history.map(({ status }) => status)).toEqual(['pending', 'paid']);
  });

  it('between the close of its session and the expiry of its order', async () => {
    const made = await started();

    await kill(() => lapse(store, made.order), at('expire', 'hang-after'), { RUN_JOBS: 'true' });

    expect([made.session.status, (await made.read()).status]).toEqual(['expired', 'pending']);
    await afterRestart(made, ({ status }) => status === 'expired');
    expect(await stockOf(store, made.variant)).toBe(10);
  });
});

describe('a refund is sent once after a kill', () => {
  it.each([
    ['its record and its sending', 'hang-before', 0],
    ['its sending and its booking', 'hang-after', 1],
  ])('between %s', async (_, fault, sent) => {
    const made = await paid();
    const body = { items: [{ variantId: made.variant.id, quantity: 1 }], restock: true };
    const refund = (client) => client.post(`${made.path}/refunds`, body, { 'idempotency-key': made.order.id });

    await kill(refund, at('refund', fault));
    expect([sentFor(made.session).length, (await made.read()).refundedTotal]).toEqual([sent, 0]);
    stripe.forgetKeys();

    await afterRestart(made, ({ refundedTotal }) => refundedTotal > 0);
    expect(await ok(refund(store.admin))).toMatchObject({ status: 'succeeded', amount: 1000 });
    expect([sentFor(made.session), await stockOf(store, made.variant)]).toMatchObject([[{ amount: 1000 }], 9]);
  });

  it.each([
    [
      'a cancel and its refund',
      () => [(made) => eventually(async () => (await made.read()).status === 'cancelled'), {}],
    ],
    ["a job's sending and its booking", () => [at('refund', 'hang-after'), { RUN_JOBS: 'true' }]],
  ])('between %s', async (_, moment) => {
    const made = await paid();
    const [reached, settings] = moment();

    await kill(
      (client) => client.post(`${made.path}/cancel`),
      () => reached(made),
      settings,
    );

    expect((await made.read()).refundedTotal).toBe(0);
    await afterRestart(made, ({ refundedTotal }) => refundedTotal === 2000);
    expect(sentFor(made.session)).toMatchObject([{ amount: 2000 }]);
  });
});
