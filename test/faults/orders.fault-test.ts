import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { io } from 'socket.io-client';
import { freePort } from '#core/common/free-port.js';
import { Settings } from '#core/config/settings.js';
import { examine } from '#operations/doctor.js';
import { brief, ok } from '#testing/client.js';
import { ADMIN } from '#testing/test-store.js';
import { launch } from '../support/command.js';
import { connect, createFolder, query } from '../support/database.js';
import { atOnce } from '../support/factories.js';
import { useMailServer } from '../support/mail-server.js';
import { scrape } from '../support/metrics.js';
import { useReceiver } from '../support/receiver.js';
import { eventually } from '../support/waiting.js';
import { startNginx, startPostgres, startRedis } from './servers.js';
import { send, Shoppers } from './shoppers.js';
import { startWire } from './wire.js';

const USUAL_RATE = 20;
const TOKEN = 'a token for the metrics';
/** Each try of a webhook leaves a later job, in case its worker dies. That one has nothing to do once it is delivered. */
const WORK_LEFT = `
  SELECT FROM graphile_worker.jobs WHERE task_identifier <> 'webhooks.send'
  UNION SELECT FROM webhook_deliveries WHERE status <> 'succeeded'`;
const STOCK = 1_000_000;
const [mail, hooks] = [useMailServer(), useReceiver()];
const instances = [];
let postgres, redis, nginx, wire, worker, shoppers, settings, ports, variants, authorization;

const sql = (text) => query(postgres.url, text);
const asAdmin = (path, body) => ok(send(nginx, `/api/v1${path}`, { body, headers: { authorization } }));
const isReady = (port) =>
  fetch(`http://127.0.0.1:${port}/health/ready`).then(
    (answer) => answer.ok,
    () => false,
  );

async function startInstance(at) {
  instances[at] = launch(settings.DATA_DIR, ['start'], { ...settings, PORT: ports[at] });
  await eventually(() => isReady(ports[at])).catch(() => {
    throw new Error(`An instance did not get ready: ${instances[at].stdout}${instances[at].stderr}`);
  });
}

function startWorker() {
  worker = launch(settings.DATA_DIR, ['worker'], settings);
}

beforeAll(async () => {
  ports = [await freePort(), await freePort()];
  [postgres, redis, nginx] = [await startPostgres(), await startRedis(), await startNginx(ports)];
  wire = await startWire(postgres.port);
  settings = {
    ...{ NODE_ENV: 'production', SECRET_KEY: randomUUID(), PUBLIC_URL: nginx.url, DATA_DIR: createFolder() },
    ...{ DATABASE_URL: wire.url, REDIS_URL: redis.url, SMTP_URL: mail.url, WEBHOOKS_ALLOW_PRIVATE: 'true' },
    ...{ ADMIN_EMAIL: ADMIN.email, ADMIN_PASSWORD: ADMIN.password, TRUST_PROXY: '1', RATE_LIMIT: 'off' },
    ...{ RUN_JOBS: 'false', JOB_LEASE_SECONDS: '3', JOB_CONCURRENCY: '30', MAX_CONCURRENT_REQUESTS: '25' },
    ...{ LOG_LEVEL: 'warn', METRICS_TOKEN: TOKEN },
  };
  // All three meet an empty database together.
  startWorker();
  await Promise.all([0, 1].map(startInstance));
  authorization = `Bearer ${(await ok(send(nginx, '/api/v1/auth/login', { body: ADMIN }))).accessToken}`;
  await asAdmin('/webhook-endpoints', { url: hooks.url, events: ['order.placed'] });
  const product = { name: 'Tea', status: 'active', variants: [{ price: 100, stock: STOCK }] };
  variants = await atOnce(3, async () => (await asAdmin('/products', product)).variants[0]);
  shoppers = new Shoppers(nginx, variants);
});
afterAll(() => nginx?.agent.destroy());

/** Lets `fault` happen amid the orders, checks the books, and gives the answers that were not a success. */
async function amidOrders(fault) {
  shoppers.failures = [];
  shoppers.arrive(USUAL_RATE);
  try {
    await shoppers.served(10);
    await fault();
    await shoppers.served(20);
  } finally {
    await shoppers.leave();
  }
  await eventually(async () => (await sql(WORK_LEFT)).length === 0, 90_000);

  const accepted = [...shoppers.accepted];
  const stored = await sql('SELECT email, id FROM orders');
  const [{ sold, gone }] = await sql(
    `SELECT (SELECT sum(quantity)::int FROM order_lines) AS sold, (SELECT sum(${STOCK} - stock)::int FROM variants) AS gone`,
  );
  const mailed = new Set(mail.mails.flatMap(({ recipients }) => recipients));
  const hooked = new Set(hooks.received.map(({ body }) => JSON.parse(body).data.id));
  expect(stored.map(({ email, id }) => `${email},${id}`).sort()).toEqual(accepted.map(String).sort());
  expect(gone).toBe(sold);
  expect(accepted.filter(([email, id]) => !mailed.has(email) || !hooked.has(id))).toEqual([]);
  expect((await examine(new Settings(settings))).filter(({ level }) => level === 'failure')).toEqual([]);
  expect(await Promise.all(ports.map(isReady))).toEqual([true, true]);
  expect(shoppers.failures.filter(({ status, headers }) => status !== 503 || !headers['retry-after'])).toEqual([]);
  return shoppers.failures;
}

/** Stops orders at their stock, so that some are surely halfway when `fault` strikes. */
async function withOrdersHalfway(fault) {
  const client = (await connect(postgres.url)).on('error', () => undefined);
  await client.query('BEGIN; SELECT FROM variants ORDER BY id FOR UPDATE');
  await eventually(async () => (await sql(`SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock'`)).length >= 4);
  await fault().finally(() => client.end());
}

describe('amid a stream of orders', () => {
  it('an instance is killed, and the other takes its orders over', async () => {
    const failures = await amidOrders(async () => {
      await withOrdersHalfway(() => instances[0].stop('SIGKILL'));
      await shoppers.served(20);
      await startInstance(0);
    });

    expect(failures).toEqual([]);
  });

  it('the worker is killed with jobs in its hands', async () => {
    const failures = await amidOrders(async () => {
      const before = mail.connections;
      mail.hangs = true;
      await eventually(() => mail.connections > before + 2);
      await worker.stop('SIGKILL');
      mail.hangs = false;
      startWorker();
    });

    expect(failures).toEqual([]);
  });

  it.each([
    ['restarted', () => postgres.stop()],
    ['killed', () => postgres.kill()],
  ])('PostgreSQL is %s', async (_, fault) => {
    const failures = await amidOrders(async () => {
      await withOrdersHalfway(fault);
      await sleep(1000);
      await postgres.start();
    });

    expect(failures).not.toEqual([]);
  });

  it('PostgreSQL drops connections in the middle of a commit', async () => {
    const failures = await amidOrders(async () => {
      wire.cuts.push('before', 'after', 'before', 'after', 'after');
      await eventually(() => wire.cuts.length === 0);
    });

    expect(failures.length).toBeGreaterThanOrEqual(5);
  });

  it('Redis hangs, dies and comes back', async () => {
    const failures = await amidOrders(async () => {
      redis.child.kill('SIGSTOP');
      await shoppers.served(30);
      await redis.stop('SIGKILL');
      await shoppers.served(30);
      await redis.start();
      for (const port of ports)
        await eventually(async () => (await scrape(`http://127.0.0.1:${port}`, TOKEN)).redis_up);
    });

    expect(failures).toEqual([]);
  });

  it('the mail server goes away and comes back', async () => {
    const failures = await amidOrders(async () => {
      await mail.stop();
      await eventually(async () => (await asAdmin('/failed-jobs')).items.length === 20);
      await mail.start();
    });

    expect(failures).toEqual([]);
  });

  it('both instances are restarted in turn, and no request fails', async () => {
    const failures = await amidOrders(async () => {
      for (const at of [0, 1]) {
        expect((await instances[at].stop()).status).toBe(0);
        await startInstance(at);
      }
    });

    expect(failures).toEqual([]);
  });

  it('ten times the load arrives, and what is too much is refused', async () => {
    const failures = await amidOrders(async () => {
      shoppers.arrive(USUAL_RATE * 10);
      // The pause takes any machine past its capacity.
      await withOrdersHalfway(() => sleep(500));
      await sleep(3000);
      shoppers.arrive(USUAL_RATE);
    });

    expect(new Set(failures.map(({ body }) => body.detail))).toEqual(
      new Set(['The store is at its capacity. Try again.']),
    );
    for (const { pid } of instances)
      expect(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024).toBeLessThan(400);
  });
});

describe("nginx's config", () => {
  it('sends plain HTTP to HTTPS, compresses, and hides the metrics', async () => {
    const plain = await fetch(`http://127.0.0.1:${nginx.plainPort}/docs`, { redirect: 'manual' });
    const { headers } = await send(nginx, '/openapi.json', { headers: { 'accept-encoding': 'gzip' } });

    expect([plain.status, plain.headers.get('location')]).toEqual([308, 'https://127.0.0.1/docs']);
    expect([headers['content-encoding'], (await send(nginx, '/metrics')).status]).toEqual(['gzip', 404]);
  });

  it("passes on the client's real address, and logs no query", async () => {
    await ok(send(nginx, '/api/v1/auth/login', { body: ADMIN, headers: { 'x-forwarded-for': '203.0.113.9' } }));
    await send(nginx, '/account/reset-password?token=hunter2');
    const log = () => readFileSync(join(nginx.folder, 'access.log'), 'utf8');

    expect((await asAdmin('/auth/sessions')).items.map(({ ip }) => ip)).toEqual(['127.0.0.1', '127.0.0.1']);
    await eventually(() => log().includes('GET /account/reset-password '));
    expect(log()).not.toContain('hunter2');
  });

  it.each([['polling'], ['websocket']])('carries live events by %s', async (transport) => {
    const socket = io(nginx.url, { transports: [transport], ca: nginx.agent.options.ca, forceNew: true });
    await socket.emitWithAck('watch', variants[0].productId);
    const heard = once(socket, 'stock.changed');

    await asAdmin(`/variants/${variants[0].id}/stock-adjustments`, { delta: 1, reason: 'Found' });

    expect(await heard.finally(() => socket.close())).toMatchObject([{ productId: variants[0].productId }]);
  });

  it('passes on a refusal that the store gives before it has read the upload', async () => {
    const upload = {
      body: 'x'.repeat(3e7),
      headers: { authorization, 'content-type': 'multipart/form-data; boundary=x' },
    };

    const answers = await atOnce(5, () => send(nginx, `/api/v1/products/${variants[0].productId}/images`, upload));

    expect(answers.map(({ body }) => body.detail)).toEqual(Array(5).fill('The file is larger than 20 MiB.'));
  });

  it('leaves the limits to the store, and words its own errors as the store does', async () => {
    const order = (bytes) => ({ body: 'x'.repeat(bytes), headers: { 'idempotency-key': 'a' } });
    const tooLarge = [await send(nginx, '/api/v1/orders', order(2e6)), await send(nginx, '/api/v1/orders', order(7e7))];
    await Promise.all(instances.map((instance) => instance.stop()));
    const away = [
      await send(nginx, '/account/reset-password?token=hunter2'),
      await send(nginx, '/api/v1/orders', order(1)),
    ];

    expect(tooLarge.map(brief)).toEqual(Array(2).fill('413 payload_too_large'));
    expect(tooLarge[0].body.detail).not.toBe(tooLarge[1].body.detail);
    expect(away.map(brief)).toEqual(Array(2).fill('503 service_unavailable'));
    expect(readFileSync(join(nginx.folder, 'error.log'), 'utf8')).not.toContain('hunter2');
  });
});
