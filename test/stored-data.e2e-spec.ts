import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Webhook } from 'standardwebhooks';
import { Settings } from '#core/config/settings.js';
import { examine } from '#operations/doctor.js';
import { restore } from '#operations/restore.js';
import { ok } from '#testing/client.js';
import { PASSWORD } from '#testing/test-store.js';
import { createDatabase, createFolder } from './support/database.js';
import { createOrder, hurry } from './support/factories.js';
import { useReceiver } from './support/receiver.js';
import { totp } from './support/second-factor.js';
import { useStore, withStore } from './support/store.js';
import { eventually } from './support/waiting.js';

// Data that a release stored opens in every later one. Never change these archives; docs/testing.md says how to add one.
const FOLDER = fileURLToPath(new URL('releases', import.meta.url));
const receiver = useReceiver();

describe.each(readdirSync(FOLDER))('the archive of release %s', (release) => {
  const { settings, secrets, image, answers } = JSON.parse(readFileSync(join(FOLDER, release, 'store.json'), 'utf8'));
  let manifest;
  const store = useStore(async () => {
    const place = { ...settings, DATABASE_URL: await createDatabase({ empty: true }), DATA_DIR: createFolder() };
    manifest = await restore(new Settings(place), join(FOLDER, release, 'store.zip'));
    return { ...place, RUN_JOBS: 'false' };
  });

  it('has rows in every table', () => {
    expect(manifest.tables.filter(({ rows }) => rows === 0)).toEqual([]);
  });

  it('has the storefront only if it had it before', async () => {
    expect((await ok(store.guest.get('/store'))).storefront).toBe(answers['/store']?.storefront ?? false);
  });

  it.each(Object.keys(answers))('answers %s as it did', async (path) => {
    expect(await ok(store.admin.get(path))).toMatchObject(answers[path]);
  });

  it('still serves its image, and honours its key, second factor and order link', async () => {
    const login = (code) =>
      store.guest.post('/auth/login', { email: 'customer@example.com', password: PASSWORD, code });

    expect((await ok(store.guest.get(image.path))).toString('base64')).toBe(image.base64);
    expect(
      [
        await store.guest.as({ accessToken: secrets.apiKey }).get('/users'),
        await login(undefined),
        await login(totp(secrets.secondFactor, Math.floor(Date.now() / 30_000) + 1)),
        await store.guest.get(`/orders/${secrets.order.id}`, { 'order-token': secrets.order.token }),
      ].map(({ status }) => status),
    ).toEqual([200, 403, 200, 200]);
  });

  it('runs its waiting job, signs it with the old secret, and goes on selling', async () => {
    await ok(store.admin.patch(`/webhook-endpoints/${secrets.webhook.id}`, { url: `${receiver.url}/${release}` }));
    await hurry(store, 'webhooks.send');

    await withStore({ ...store.environment, RUN_JOBS: 'true' }, async (working) => {
      const { body, headers } = await eventually(() => receiver.received.find(({ path }) => path === `/${release}`));
      expect(new Webhook(secrets.webhook.secret).verify(body, headers).type).toBe('post.published');
      expect((await createOrder(working, working.admin)).order.number).toBe('1003');
    });
    expect((await examine(new Settings(store.environment))).filter(({ level }) => level === 'failure')).toEqual([]);
  });
});
