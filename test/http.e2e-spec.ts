import { brief, ok } from './support/client.js';
import { cart, createVariant } from './support/factories.js';
import { PASSWORD, useStore, withStore } from './support/store.js';
import { eventually } from './support/waiting.js';

const store = useStore({ CORS_ORIGINS: 'https://shop.example.com' });
async function linesOf(answer) {
  const id = (await answer).headers.get('x-request-id');
  await eventually(() => store.logs.some((line) => line.requestId === id && line.msg === 'request'));
  return store.logs.filter((line) => line.requestId === id);
}

describe('the request log', () => {
  it('has one line for a request that is served, refused by a guard, or matches no route', async () => {
    const { id } = store.admin.user;
    const customer = await store.register();
    const route = '/api/v1/users/:id';

    expect(await linesOf(store.admin.get(`/users/${id}`))).toMatchObject([
      { method: 'GET', route, status: 200, userId: id, durationMs: expect.any(Number), handler: 'UsersController.get' },
    ]);
    expect(await linesOf(store.guest.get(`/users/${id}`))).toMatchObject([{ route, status: 401, userId: null }]);
    expect(await linesOf(customer.get(`/users/${id}`))).toMatchObject([
      { route, status: 403, userId: customer.user.id },
    ]);
    expect(await linesOf(store.guest.get('/nothing'))).toMatchObject([
      { route: null, path: '/api/v1/nothing', status: 404 },
    ]);
  });

  it("keeps a caller's request id when it is harmless", async () => {
    const idFor = async (id) => (await store.guest.get('/health', { 'x-request-id': id })).headers.get('x-request-id');
    expect([await idFor('trace-1'), await idFor('a "b"')]).toEqual([
      'trace-1',
      expect.stringMatching(/^[\da-f-]{36}$/),
    ]);
  });

  it('holds no token, password or cookie', async () => {
    const client = await store.register();
    await client.post('/auth/login', Buffer.from(`{"password":"${PASSWORD}"`));
    await linesOf(client.get(`/users/me?token=${client.tokens.refreshToken}`, { cookie: 'id=crumbs' }));

    for (const secret of [PASSWORD, client.tokens.accessToken, client.tokens.refreshToken, 'crumbs']) {
      expect(JSON.stringify(store.logs)).not.toContain(secret);
    }
  });
});

it('shows no internals in a 500, and logs its stack but not its values', async () => {
  await store.sql(`ALTER TABLE users ADD CONSTRAINT inner_detail CHECK (name <> 'Breaks')`);

  const answer = await store.guest.post('/auth/register', {
    email: 'x@example.com',
    name: 'Breaks',
    password: PASSWORD,
  });

  expect(answer.body).toMatchObject({ status: 500, detail: 'Something went wrong on our side.' });
  expect(await linesOf(answer)).toMatchObject([
    { level: 'error', stack: expect.stringContaining('inner_detail') },
    { status: 500 },
  ]);
  expect(JSON.stringify(store.logs)).not.toContain('argon2');
});

it('sends security headers, and CORS headers to listed origins only', async () => {
  const from = async (origin) => (await store.guest.get('/products', { origin })).headers;
  const preflight = {
    origin: 'https://shop.example.com',
    'access-control-request-method': 'POST',
    'access-control-request-headers': 'idempotency-key',
  };

  expect(Object.fromEntries(await from('https://shop.example.com'))).toMatchObject({
    'access-control-allow-origin': 'https://shop.example.com',
    'access-control-expose-headers': expect.stringContaining('ETag'),
    'x-content-type-options': 'nosniff',
    'content-security-policy': expect.stringContaining("default-src 'self'"),
  });
  const stranger = await from('https://shop.example.com.example.org');
  expect([stranger.has('access-control-allow-origin'), stranger.has('x-powered-by')]).toEqual([false, false]);
  const { headers } = await fetch(`${store.url}/api/v1/orders`, { method: 'OPTIONS', headers: preflight });
  expect(headers.get('access-control-allow-headers')).toBe('idempotency-key');
});

it('keeps two apps in one process apart', async () => {
  const { DATABASE_URL } = store.environment;
  const variant = await createVariant(store);

  await withStore({ DATABASE_URL, SECRET_KEY: 'another secret', STORE_CURRENCY: 'EUR' }, async (other) => {
    expect(brief(await other.guest.as(store.admin.tokens).get('/users/me'))).toBe('401 invalid_token');
    expect(brief(await store.guest.as(other.admin.tokens).get('/users/me'))).toBe('401 invalid_token');
    expect((await ok(other.admin.post('/orders', cart([variant, 1])))).currency).toBe('EUR');
    expect(
      (await other.guest.get('/health', { origin: 'https://shop.example.com' })).headers.has(
        'access-control-allow-origin',
      ),
    ).toBe(false);
  });

  expect((await ok(store.admin.post('/orders', cart([variant, 1])))).currency).toBe('USD');
});

it('refuses an access token once it has expired', () =>
  withStore({ ACCESS_TOKEN_SECONDS: '1' }, async ({ admin, guest }) => {
    await eventually(async () => brief(await admin.get('/users/me')) === '401 invalid_token');
    expect(brief(await guest.post('/auth/refresh', { refreshToken: admin.tokens.refreshToken }))).toBe('200');
  }));
