import sharp from 'sharp';
import { ok } from './support/client.js';
import { hurry } from './support/factories.js';
import { importFile } from './support/files.js';
import { useReceiver } from './support/receiver.js';
import { useStore, withStore } from './support/store.js';
import { Surfer } from './support/surfer.js';
import { eventually } from './support/waiting.js';

const oldShop = useReceiver();
const store = useStore({ WEBHOOKS_ALLOW_PRIVATE: 'true' });
const PICTURE = await sharp({ create: { width: 8, height: 6, channels: 3, background: 'teal' } })
  .png()
  .toBuffer();

const asked = (path) => oldShop.received.filter((request) => request.path === path).length;
const redirect = (response, location) => response.writeHead(302, { location }).end();
const ANSWERS = {
  '/good': (response) => response.end(PICTURE),
  '/moved': (response) => redirect(response, '/good'),
  '/busy': (response) => (asked('/busy') < 2 ? response.writeHead(503).end() : response.end(PICTURE)),
  '/down': (response) => response.destroy(),
  '/gone': (response) => response.writeHead(404).end(),
  '/huge': (response) => response.end(Buffer.alloc(20 * 2 ** 20 + 1)),
  '/loop': (response) => redirect(response, '/loop'),
  '/page': (response) => response.end('<html></html>'),
  '/scheme': (response) => redirect(response, 'data:text/plain,x'),
};

beforeEach(async () => {
  oldShop.received.length = 0;
  oldShop.behave = (response, { url }) => ANSWERS[url](response);
  await store.sql('TRUNCATE products CASCADE');
});

const listOf = (urls) => `Name,Price,Image\nMug,1,${urls.join(' ')}`;

/** Retries are made due as they come. */
function finished(own, { id }) {
  return eventually(async () => {
    await own.sql('UPDATE image_fetch_items SET due_at = now() WHERE due_at > now()');
    await hurry(own, 'image-fetches.run');
    const fetch = await ok(own.admin.get(`/image-fetches/${id}`));
    return fetch.status === 'finished' && fetch;
  });
}

it('makes uploads of the pictures, in their places, which the same file does not undo', async () => {
  const file = [
    'Handle,Title,Option1 Value,Variant Price,Image Src,Image Alt Text,Variant Image',
    `mug,Mug,Red,1,${oldShop.url}/moved,Front,${oldShop.url}/busy`,
    `mug,,,,${oldShop.url}/busy,Back,`,
  ].join('\n');
  await importFile(store.admin, file);
  const before = await ok(store.guest.get('/products/mug'));
  expect(oldShop.received).toEqual([]);

  const started = await store.admin.post('/image-fetches');
  const fetch = await finished(store, started.body);

  expect([started.status, started.body.progress, fetch]).toMatchObject([
    202,
    0,
    { total: 2, fetched: 2, failed: 0, progress: 100 },
  ]);
  const { images, variants } = await ok(store.guest.get('/products/mug'));
  expect(images).toMatchObject(
    before.images.map(({ id, alt }) => ({ id, alt, width: 8, url: expect.stringContaining(`/images/${id}.webp`) })),
  );
  expect(variants[0].imageId).toBe(images[1].id);
  expect(await sharp(await ok(store.guest.get(`/images/${images[0].id}.webp`))).metadata()).toMatchObject({
    format: 'webp',
  });
  expect((await importFile(store.admin, file)).counts).toMatchObject({ productsUpdated: 0, variantsUpdated: 0 });
  await store.settled();
  expect(await store.admin.all('/audit-log?action=images.fetched')).toMatchObject([
    { targetId: fetch.id, details: { fetched: 2 } },
  ]);
});

it('lists what fails, tries again only what may pass, and leaves those addresses', async () => {
  const urls = ['down', 'gone', 'huge', 'loop', 'page', 'scheme'].map((name) => `${oldShop.url}/${name}`);
  await importFile(store.admin, listOf(urls));
  const admin = await Surfer.signedIn(store);

  await (await admin.open('/admin/imports-of-pictures')).submit('Fetch the pictures');
  const [running] = await store.admin.all('/image-fetches');
  expect((await ok(store.admin.post('/image-fetches'))).id).toBe(running.id);
  const { failures } = await finished(store, running);

  expect(failures.map(({ tries, reason }) => [tries, reason])).toEqual([
    [4, 'socket hang up'],
    [1, 'The server answered 404.'],
    [1, 'The file is larger than 20 MiB.'],
    [1, 'The address redirects more than 5 times.'],
    [1, 'The file is not a JPEG, PNG, WebP or AVIF image.'],
    [1, 'The address is not a web address.'],
  ]);
  expect((await ok(store.guest.get('/products/mug'))).images.map(({ url }) => url)).toEqual(urls);
  expect((await admin.open(admin.url)).all('td')).toContain('The server answered 404.');
});

it('asks no private address, by number or by name, unless that is allowed', () =>
  withStore({}, async (guarded) => {
    await importFile(
      guarded.admin,
      listOf([`${oldShop.url}/good`, `${oldShop.url.replace('127.0.0.1', 'localhost')}/good`]),
    );

    const { failures } = await finished(guarded, await ok(guarded.admin.post('/image-fetches')));

    expect(failures).toMatchObject(
      Array(2).fill({ tries: 1, reason: expect.stringContaining('The address is private') }),
    );
    expect(oldShop.received).toEqual([]);
  }));
