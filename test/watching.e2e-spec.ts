import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '#core/common/free-port.js';
import { ok } from '#testing/client.js';
import { PASSWORD } from '#testing/test-store.js';
import { atOnce, cart, createOrder, createVariant } from './support/factories.js';
import { scrape } from './support/metrics.js';
import { useReceiver } from './support/receiver.js';
import { useStore, withStore } from './support/store.js';
import { eventually, holdLocks } from './support/waiting.js';
const sentry = useReceiver();
const store = useStore(() => ({
  SENTRY_DSN: `${sentry.url.replace('//', '//publickey@')}/7`,
  SECRET_KEY: 'the secret key of this store',
  SLOW_QUERY_MS: '200',
}));

describe('/metrics', () => {
  it('counts requests by route pattern, orders and cache hits', async () => {
    const { variant } = await createOrder(store, store.admin);
    await store.admin.post('/orders', cart([variant, 99]));
    for (const id of [variant.id, variant.id, randomUUID()]) await store.guest.get(`/variants/${id}`);

    const figures = await scrape(store.url);

    expect(figures).toMatchObject({
      'http_request_duration_seconds_count{method="GET",route="/api/v1/variants/:id",status="200"}': 2,
      'http_request_duration_seconds_count{method="GET",route="/api/v1/variants/:id",status="404"}': 1,
      'cache_lookups_total{result="hit"}': 1,
      'cache_lookups_total{result="miss"}': 2,
      orders_placed_total: 1,
      transaction_retries_total: 0,
    });
    expect(Object.keys(figures).join()).not.toContain(variant.id);
  });

  it('shows the backlog of jobs with its age, and who waits for the pool', () =>
    withStore({ RUN_JOBS: 'false', DATABASE_POOL_SIZE: '1' }, async (own) => {
      const variant = await createVariant(own);
      const jobs = await own.sql(
        `UPDATE graphile_worker._private_jobs SET run_at = now() - interval '1 hour' RETURNING 1`,
      );
      const calm = await scrape(own.url);
      const gate = await holdLocks(own, 'SELECT FROM variants FOR UPDATE');
      const orders = atOnce(3, () => own.admin.post('/orders', cart([variant, 1])));
      await gate.waiters(1);
      const busy = await scrape(own.url);
      await gate.release();
      await orders;

      expect([calm['jobs{state="due"}'], Math.round(calm.job_oldest_due_seconds / 3600)]).toEqual([jobs.length, 1]);
      expect(busy['db_pool_connections{state="busy"}']).toBe(1);
      expect(busy.db_pool_waiting).toBeGreaterThanOrEqual(2);
      expect((await scrape(own.url)).db_pool_wait_seconds_sum).toBeGreaterThan(1);
    }));

  it.each([
    ['', [401, 401, 401]],
    ['sixteen letters!', [401, 401, 200]],
  ])('needs its own token in production, where METRICS_TOKEN is %j', (METRICS_TOKEN, expected) =>
    withStore({ NODE_ENV: 'production', SECRET_KEY: 's'.repeat(32), METRICS_TOKEN }, async (own) => {
      const status = async (token) =>
        (await fetch(`${own.url}/metrics`, { headers: { authorization: `Bearer ${token}` } })).status;

      expect(await Promise.all(['', own.admin.tokens.accessToken, 'sixteen letters!'].map(status))).toEqual(expected);
    }),
  );
});

it('sends a failure to Sentry with its request id, and no secret or refusal', async () => {
  await store.sql(`
    CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql
      AS $$ BEGIN RAISE 'injected: the secret key of this store, smtp://shop:hunter2@mail'; END $$;
    CREATE TRIGGER fail BEFORE INSERT ON users FOR EACH ROW EXECUTE FUNCTION fail()`);
  await store.guest.get(`/orders/${randomUUID()}`);

  const { body } = await store.admin.post('/users', { email: 'private@example.com', name: 'N', password: PASSWORD });

  await store.sql('DROP TRIGGER fail ON users');
  const sent = await eventually(() => sentry.received[0]);
  const event = JSON.parse(sent.body.split('\n')[2]);
  expect([sentry.received.length, sent.path]).toEqual([1, expect.stringMatching(/^\/api\/7\/envelope\/.*publickey/)]);
  expect([event.tags.requestId, event.exception.values[0].value]).toEqual([
    body.requestId,
    expect.stringContaining('injected: [hidden]'),
  ]);
  expect(event.exception.values[0].stacktrace.frames).not.toEqual([]);
  for (const secret of ['secret key', 'hunter2', PASSWORD, 'private@', store.admin.tokens.accessToken])
    expect(sent.body).not.toContain(secret);
});

it('logs a slow query without its values', async () => {
  const variant = await createVariant(store);
  const gate = await holdLocks(store, 'SELECT FROM variants FOR UPDATE');
  const answer = store.admin.post('/orders', cart([variant, 1]));
  await gate.waiters(1);
  await sleep(200);
  await gate.release();
  await ok(answer);

  const slow = store.logs.filter(({ msg }) => msg === 'a slow query');

  expect(slow).toContainEqual(expect.objectContaining({ statement: expect.stringMatching(/variants.*\$1/) }));
  expect(JSON.stringify(slow)).not.toContain(variant.id);
});

it("gives a job's log lines the id of the request that caused it", async () =>
  withStore({ SMTP_URL: `smtp://127.0.0.1:${await freePort()}` }, async (own) => {
    await ok(own.admin.post('/orders', cart([await createVariant(own), 1]), { 'x-request-id': 'the-cause' }));

    const line = await eventually(() => own.logs.find(({ job }) => job === 'mail.order-placed'));

    expect(line).toMatchObject({ msg: 'a job failed', requestId: 'the-cause' });
  }));
