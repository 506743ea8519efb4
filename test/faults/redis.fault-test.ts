import { Module } from '@nestjs/common';
import { once } from 'node:events';
import { io } from 'socket.io-client';
import { CustomFields, TextField } from '../../src/index.js';
import { ok } from '../../src/testing/client.js';
import { tally } from '../support/client.js';
import { cart, createProduct, createVariant, times } from '../support/factories.js';
import { scrape } from '../support/metrics.js';
import { useStore, withStore } from '../support/store.js';
import { eventually } from '../support/waiting.js';
import { startRedis } from './servers.js';

let redis;
const store = useStore(async () => {
  redis = await startRedis();
  return { REDIS_URL: redis.url, SECRET_KEY: 'shared', CACHE_TTL_SECONDS: '600', RATE_LIMIT: 'on' };
});
const other = useStore(() => ({ ...store.environment, RUN_JOBS: 'false' }));

const nameAt = async ({ guest }, { id }) => (await ok(guest.get(`/products/${id}`))).name;

async function guessPasswords(email) {
  const answers = [];
  for (const { guest } of times(12, (at) => (at % 2 ? store : other)))
    answers.push(await guest.post('/auth/login', { email, password: 'a wrong guess' }));
  return tally(answers);
}

async function hearsOfStock() {
  const { id, productId } = await createVariant(store);
  const socket = io(other.url, { forceNew: true });
  await socket.emitWithAck('watch', productId);
  const heard = once(socket, 'stock.changed');
  await ok(store.admin.post('/orders', cart([{ id }, 1])));
  return (await heard.finally(() => socket.close()))[0].variants[0].stock;
}

describe('with Redis', () => {
  it('shares one cache, and drops from it for both instances before the write is answered', async () => {
    const product = await createProduct(store, { name: 'Cached' });
    await nameAt(store, product);
    await store.sql(`UPDATE products SET name = 'Unseen'`);
    expect(await nameAt(other, product)).toBe('Cached');

    await ok(store.admin.patch(`/products/${product.id}`, { name: 'Edited' }));

    expect(await nameAt(other, product)).toBe('Edited');
  });

  it('counts sign-ins there, and not in PostgreSQL', async () => {
    expect(await guessPasswords('one@example.com')).toEqual({ '401 invalid_credentials': 10, '429 rate_limited': 2 });
    expect(await store.sql('SELECT FROM rate_limit_windows')).toEqual([]);
  });

  it('carries live events, without NOTIFY', async () => {
    const statements = await store.statementsOf(async () => expect(await hearsOfStock()).toBe(9));

    expect(statements).not.toContainEqual(expect.stringContaining("pg_notify('tillhouse'"));
  });
});

it('does not serve a custom field from Redis once a new release has made it private', async () => {
  function pluginsWith(options) {
    @CustomFields('product', options)
    class Fields {
      @TextField({ max: 20 }) supplier: string = 'Kiln';
    }
    @Module({ providers: [Fields] })
    class Plugin {}
    return { plugins: [Plugin] };
  }
  const { id } = await createProduct(store);
  const read = async ({ guest }) => (await ok(guest.get(`/products/${id}`))).customFields;

  expect(await withStore(other.environment, read, pluginsWith({ public: true }))).toEqual({ supplier: 'Kiln' });
  expect(await withStore(other.environment, read, pluginsWith({ public: false }))).toEqual({});
});

describe('when Redis is away', () => {
  it('reads from the database, limits sign-ins, sells, and tells of it', async () => {
    const product = await createProduct(store, { name: 'Cached' });
    await nameAt(other, product);
    await redis.stop('SIGKILL');

    await ok(store.admin.patch(`/products/${product.id}`, { name: 'Edited' }));

    expect(await nameAt(other, product)).toBe('Edited');
    expect(await guessPasswords('two@example.com')).toEqual({ '401 invalid_credentials': 10, '429 rate_limited': 2 });
    expect(await hearsOfStock()).toBe(9);
    expect((await scrape(store.url)).redis_up).toBe(0);
  });

  it('starts without it, and finds it again', () =>
    withStore(store.environment, async (late) => {
      await redis.start();

      expect(await eventually(async () => (await scrape(late.url)).redis_up)).toBe(1);
    }));
});
