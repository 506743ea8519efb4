import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import sharp from 'sharp';
import { ApiError, createClient } from '../src/client/index.js';
import { ok } from './support/client.js';
import { createFolder } from './support/database.js';
import { atOnce, cart, createProduct, createVariant, stockOf } from './support/factories.js';
import { useStore } from './support/store.js';

// Without a grace period, a second refresh with one token ends the sign-in.
const store = useStore({ REFRESH_GRACE_SECONDS: '0' });

/** A proxy on loopback, in front of the store. Each of its `faults` spoils one answer after the store has given it. */
const proxy = { url: '', requests: [], faults: [] };
const server = createServer(async (request, response) => {
  const { method, url, headers } = request;
  const body = await buffer(request);
  proxy.requests.push({
    line: `${method} ${url.replace(/^\/shop\/api\/v1|\?.*/g, '')}`,
    key: headers['idempotency-key'],
  });
  const fault = proxy.faults.shift();
  const answer = await fetch(store.url + url.slice('/shop'.length), {
    method,
    headers,
    body: body.length ? body : undefined,
  });
  const bytes = Buffer.from(await answer.arrayBuffer());
  if (fault) fault(response, bytes);
  else response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(bytes);
});
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  proxy.url = `http://127.0.0.1:${server.address().port}/shop/`;
});
beforeEach(() => void Object.assign(proxy, { requests: [], faults: [] }));
afterAll(() => void server.close().closeAllConnections());

const drop = (response) => response.destroy();
const stall = () => {};
const cutShort = (response, bytes) =>
  response.writeHead(200, { 'content-type': 'application/json' }).write(bytes.subarray(0, 9), () => response.destroy());
const answerWith =
  (status, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end('From the proxy');

const connect = (options = {}) => createClient({ baseUrl: proxy.url, ...options });
const lines = () => proxy.requests.map(({ line }) => line);
const expired = ({ tokens }) => ({ ...tokens, accessToken: 'expired' });
const orderOf = (variant) => ({ body: { ...cart([variant, 1]), email: 'guest@example.com' } });

it('loads with nothing installed but its own files and openapi-fetch', async () => {
  const folder = await createFolder();
  const installed = join(folder, 'node_modules');
  mkdirSync(installed);
  cpSync('package.json', join(installed, 'tillhouse/package.json'));
  cpSync('dist/src/client', join(installed, 'tillhouse/dist/src/client'), { recursive: true });
  cpSync('node_modules/openapi-fetch', join(installed, 'openapi-fetch'), { recursive: true });
  const program = join(folder, 'program.mjs');
  writeFileSync(program, `console.log(Object.keys(await import('tillhouse/client')).join())`);

  expect(String(execFileSync(process.execPath, [program]))).toBe('ApiError,createClient\n');
});

it.each([
  [{ baseUrl: 'shop.example.com' }, /baseUrl must be/],
  [{ retries: -1 }, /retries must be/],
  [{ timeoutMs: Infinity }, /timeoutMs must be/],
])('refuses the options %j', (options, message) => {
  expect(() => connect(options)).toThrow(message);
});

it('uploads a file, with an API key', async () => {
  const { key } = await ok(store.admin.post('/api-keys', { name: 'Uploads', roles: ['editor'] }));
  const { id } = await createProduct(store);
  const png = sharp({ create: { width: 8, height: 6, channels: 3, background: 'teal' } }).png();

  const { data } = await connect({ apiKey: key }).POST('/api/v1/products/{idOrSlug}/images', {
    params: { path: { idOrSlug: id } },
    body: { file: new Blob([await png.toBuffer()]), alt: 'Teal' },
  });

  expect(data).toMatchObject({ alt: 'Teal', width: 8 });
});

describe('paging', () => {
  it('keeps the filters, and reads a page only when it is needed', async () => {
    for (const name of ['Paged c', 'Paged a', 'Other', 'Paged b']) await ok(store.admin.post('/categories', { name }));
    const seen = [];

    for await (const { slug } of connect().paginate('/api/v1/categories', {
      params: { query: { q: 'paged', limit: 2 } },
    }))
      seen.push(`${slug} after ${proxy.requests.length}`);

    expect(seen).toEqual(['paged-a after 1', 'paged-b after 1', 'paged-c after 2']);
  });

  it('throws the problem of a page that is refused', async () => {
    const error = await connect()
      .paginate('/api/v1/users')
      .next()
      .catch((thrown) => thrown);

    expect(error).toBeInstanceOf(ApiError);
    expect(error).toMatchObject({ status: 401, problem: { code: 'unauthenticated' } });
  });
});

describe('tokens', () => {
  it('refreshes once for many calls at once, and hands over the new tokens', async () => {
    const [user, stored] = [await store.register(), []];
    const client = connect({ tokens: expired(user), onTokens: (tokens) => void stored.push(tokens) });

    const answers = await atOnce(8, () => client.POST('/api/v1/tasks', { body: { title: 'Once' } }));

    expect(answers.map(({ response }) => response.status)).toEqual(Array(8).fill(201));
    expect(lines().filter((line) => line === 'POST /auth/refresh')).toHaveLength(1);
    expect(stored).toHaveLength(1);
    expect(await store.guest.as(stored[0]).all('/tasks')).toHaveLength(8);
  });

  it('does not order as a guest when the sign-in turns out to have ended', async () => {
    const [user, variant, stored] = [await store.register(), await createVariant(store), []];
    await ok(user.post('/auth/logout'));
    const client = connect({ tokens: user.tokens, onTokens: (tokens) => void stored.push(tokens) });

    const { error } = await client.POST('/api/v1/orders', orderOf(variant));

    expect([error.code, stored, await stockOf(store, variant)]).toEqual(['invalid_token', [undefined], 10]);
    expect((await client.GET('/api/v1/products')).response.status).toBe(200);
  });

  it('throws when a refresh fails, and stays signed in', async () => {
    const client = connect({ tokens: expired(await store.register()) });
    proxy.faults = [undefined, answerWith(502)];

    await expect(client.GET('/api/v1/users/me')).rejects.toMatchObject({ name: 'ApiError', status: 502 });
    await client.GET('/api/v1/users/me');

    expect(lines().filter((line) => line === 'POST /auth/refresh')).toHaveLength(2);
  });

  it('signs in although it holds dead tokens, and does not refresh for a wrong password', async () => {
    const { user } = await store.register();
    const client = connect({ tokens: { accessToken: 'dead', refreshToken: 'dead' } });
    const login = (password) => client.POST('/api/v1/auth/login', { body: { email: user.email, password } });

    expect((await login('wrong')).error.code).toBe('invalid_credentials');
    client.setTokens((await login('seven blue teapots')).data);

    expect((await client.GET('/api/v1/users/me')).data.id).toBe(user.id);
    expect(lines()).not.toContain('POST /auth/refresh');
  });
});

describe('retries', () => {
  it('places one order under one key, however its answers are lost', async () => {
    const variant = await createVariant(store);
    proxy.faults = [drop, cutShort, answerWith(503, { 'retry-after': '0' })];
    const client = connect();

    const { data } = await client.POST('/api/v1/orders', orderOf(variant));

    expect([data.status, await stockOf(store, variant)]).toEqual(['pending', 9]);
    expect(proxy.requests).toEqual(Array(4).fill({ line: 'POST /orders', key: expect.stringMatching(/^\w{32}$/) }));
    expect((await client.POST('/api/v1/orders', orderOf(variant))).data.id).not.toBe(data.id);
  });

  it("keeps the caller's own key, and the user that the call began with", async () => {
    const [first, second, variant] = [await store.register(), await store.register(), await createVariant(store)];
    const client = connect({ tokens: first.tokens });
    proxy.faults = [(response) => (client.setTokens(second.tokens), drop(response))];

    const { data } = await client.POST('/api/v1/orders', {
      ...orderOf(variant),
      params: { header: { 'Idempotency-Key': 'mine' } },
    });

    expect([data.customerId, await stockOf(store, variant)]).toEqual([first.user.id, 9]);
    expect(proxy.requests.map(({ key }) => key)).toEqual(['mine', 'mine']);
  });

  it('sends a write only once where the route honours no key, even if it is given one', async () => {
    const user = await store.register();
    proxy.faults = [drop, answerWith(503)];
    const client = connect({ tokens: user.tokens });
    const create = () =>
      client.POST('/api/v1/tasks', { body: { title: 'Once' }, headers: { 'Idempotency-Key': 'ignored' } });

    await expect(create()).rejects.toThrow('fetch failed');
    expect((await create()).response.status).toBe(503);

    expect(await user.all('/tasks')).toHaveLength(2);
  });

  it('repeats a POST that the document calls safe, without a key', async () => {
    proxy.faults = [drop];

    const { data } = await connect().POST('/api/v1/orders/quote', orderOf(await createVariant(store)));

    expect([data.total, proxy.requests]).toEqual([1000, Array(2).fill({ line: 'POST /orders/quote' })]);
  });

  it('repeats a read that stalls, and gives the last answer when the tries are used up', async () => {
    proxy.faults = [stall, answerWith(502)];

    const { response } = await connect({ retries: 1, timeoutMs: 2000 }).GET('/api/v1/products');

    expect([response.status, lines()]).toEqual([502, ['GET /products', 'GET /products']]);
  });

  it.each([
    [404, {}],
    [429, { 'retry-after': '600' }],
  ])('does not repeat after %i %j', async (status, headers) => {
    proxy.faults = [answerWith(status, headers)];

    expect((await connect().GET('/api/v1/products')).response.status).toBe(status);
  });

  it('stops when the caller aborts', async () => {
    const controller = new AbortController();
    proxy.faults = [() => controller.abort(new Error('Left the page'))];

    await expect(connect().GET('/api/v1/products', { signal: controller.signal })).rejects.toThrow('Left the page');
    expect(lines()).toEqual(['GET /products']);
  });
});
