import { once } from 'node:events';
import { connect as dial } from 'node:net';
import { freePort } from '#core/common/free-port.js';
import { brief } from '#testing/client.js';
import { ADMIN } from '#testing/test-store.js';
import { tally } from './support/client.js';
import { launch } from './support/command.js';
import { createDatabase, createFolder } from './support/database.js';
import { atOnce, cart, createVariant, times } from './support/factories.js';
import { scrape } from './support/metrics.js';
import { useStore, withStore } from './support/store.js';
import { eventually, holdLocks } from './support/waiting.js';

it.each([{ MAX_CONCURRENT_REQUESTS: '2' }, { DATABASE_POOL_SIZE: '1', DATABASE_ACQUIRE_TIMEOUT_MS: '4000' }])(
  'refuses what it could only queue, finishes what it took, and recovers, with %j',
  (limits) =>
    withStore({ ...limits, RUN_JOBS: 'false' }, async (store) => {
      const variant = await createVariant(store);
      const gate = await holdLocks(store, 'SELECT FROM variants FOR UPDATE');
      const taken = atOnce(2, () => store.admin.post('/orders', cart([variant, 1])));
      await gate.waiters(1);

      const refused = await eventually(async () => {
        const answer = await store.guest.get('/payments/providers');
        return answer.status !== 200 && answer;
      });

      expect([brief(refused), refused.headers.get('retry-after')]).toEqual([
        '503 service_unavailable',
        expect.stringMatching(/^[123]$/),
      ]);
      expect(brief(await store.guest.get('/health'))).toBe('200');
      await gate.release();
      expect(tally(await taken)).toEqual({ 201: 2 });
      expect(brief(await store.guest.get('/products'))).toBe('200');
      expect(await scrape(store.url)).toMatchObject({ http_requests_shed_total: 1, http_requests_in_flight: 0 });
    }),
);

describe('slow clients', () => {
  const store = useStore({ CLIENT_TIMEOUT_SECONDS: '2' });
  const POST = 'POST /api/v1/auth/login HTTP/1.1\r\nHost: shop\r\n';
  const open = (sent) => {
    const socket = dial(new URL(store.url).port, '127.0.0.1').on('error', () => undefined);
    socket.write(sent);
    return socket;
  };

  it.each([
    ['nothing', ''],
    ['half its headers', POST],
    ['half its body', `${POST}Content-Type: application/json\r\nContent-Length: 99\r\n\r\n{`],
  ])('hangs up on one that sends %s', async (_, sent) => {
    await once(open(sent).resume(), 'close');

    expect((await scrape(store.url)).http_requests_in_flight).toBe(0);
  });

  it('refuses uploads beyond their room, and goes on serving the rest', async () => {
    const head = `POST /api/v1/product-imports HTTP/1.1\r\nHost: shop\r\nAuthorization: Bearer ${store.admin.tokens.accessToken}\r\n`;
    const form = `Content-Type: multipart/form-data; boundary=x\r\nContent-Length: ${2 ** 26}\r\n\r\n`;
    const sockets = times(5, () => open(head + form));

    const [answer] = await Promise.race(sockets.map((socket) => once(socket, 'data')));

    expect([String(answer).split(' ')[1], brief(await store.guest.post('/auth/login', ADMIN))]).toEqual(['503', '200']);
    for (const socket of sockets) socket.destroy();
  });
});

it('serves from WEB_CONCURRENCY processes, sums their metrics, and replaces one that dies', async () => {
  const settings = {
    WEB_CONCURRENCY: '2',
    DATABASE_URL: await createDatabase({ empty: true }),
    PORT: await freePort(),
  };
  const command = launch(createFolder(), ['start'], settings);
  const url = await command.url();
  await eventually(() => command.stdout.match(/running jobs/g)?.length === 2);
  const ask = async () => (await fetch(`${url}/health/ready`, { headers: { connection: 'close' } })).status;

  expect(await atOnce(10, ask)).toEqual(Array(10).fill(200));
  expect(await scrape(url)).toMatchObject({
    'http_request_duration_seconds_count{method="GET",route="/health/ready",status="200"}': 10,
  });

  process.kill(Number(/"pid":(\d+)/.exec(command.stdout)[1]), 'SIGKILL');
  await eventually(() => command.stdout.match(/running jobs/g).length === 3);
  expect(await atOnce(4, ask)).toEqual(Array(4).fill(200));
  expect(command.stdout.match(/Password/g)).toHaveLength(1);
  expect((await command.stop()).status).toBe(0);
  await expect(ask()).rejects.toThrow();
});

it('lets a client that is refused early finish sending, so that it can read the refusal', () =>
  withStore({}, async ({ url }) => {
    const body = Buffer.alloc(3e7);
    const socket = dial({ host: '127.0.0.1', port: Number(new URL(url).port), allowHalfOpen: true });
    let answer = '';
    socket.on('data', (part) => (answer += part));
    socket.write(
      `POST /api/v1/product-imports HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Length: ${body.length}\r\n\r\n`,
    );
    await once(socket, 'end');

    await once(socket.end(body), 'close');

    expect(answer).toMatch(/^HTTP\/1.1 401 [^]*"code":"unauthenticated"/);
  }));
