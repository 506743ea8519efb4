import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { io } from 'socket.io-client';
import { Settings } from '#core/config/settings.js';
import { backUp } from '#operations/back-up.js';
import { brief, ok } from '#testing/client.js';
import { tally } from '../support/client.js';
import { createFolder } from '../support/database.js';
import { atOnce, cart, createVariant } from '../support/factories.js';
import { importFile } from '../support/files.js';
import { useStore } from '../support/store.js';
import { holdLocks } from '../support/waiting.js';
import { startPgBouncer, startPostgres } from './servers.js';

const store = useStore(async () => {
  const postgres = await startPostgres();
  const { url } = await startPgBouncer(postgres);
  return { DATABASE_URL: url, DATABASE_DIRECT_URL: postgres.url, DATABASE_LOCK_TIMEOUT_MS: '2000', RATE_LIMIT: 'on' };
});

it('sells exactly its stock to a crowd, handles the events and tells of them', async () => {
  const variant = await createVariant(store, { stock: 8 });
  const socket = io(store.url, { forceNew: true });
  await socket.emitWithAck('watch', variant.productId);
  const heard = once(socket, 'stock.changed').finally(() => socket.close());

  const answers = await atOnce(30, () => store.admin.post('/orders', cart([variant, 1])));

  expect(tally(answers)).toEqual({ 201: 8, '409 insufficient_stock': 22 });
  expect(await heard).toMatchObject([{ productId: variant.productId }]);
  await store.settled();
  expect(readdirSync(join(store.environment.DATA_DIR, 'mail'))).toHaveLength(8);
});

it('imports, exports, reports and backs up', async () => {
  const settings = new Settings(store.environment);

  expect((await importFile(store.admin, 'Name,SKU,Price\nMug,M,1.00\n')).status).toBe('succeeded');
  expect(String(await ok(store.admin.get('/product-export')))).toContain('Mug');
  expect(brief(await store.admin.get('/reports/revenue'))).toBe('200');
  expect((await backUp(settings, join(createFolder(), 'a.zip'))).tables).not.toEqual([]);
  expect(store.logs.filter(({ level }) => level === 'error')).toEqual([]);
});

it('keeps the timeout on a lock', async () => {
  const variant = await createVariant(store);
  const gate = await holdLocks(store, 'SELECT FROM variants FOR UPDATE');

  const answer = await store.admin.post('/orders', cart([variant, 1]));

  await gate.release();
  expect(brief(answer)).toBe('503 service_unavailable');
});
