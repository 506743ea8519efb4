import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import S3rver from 's3rver';
import sharp from 'sharp';
import { brief, ok } from './support/client.js';
import { createFolder } from './support/database.js';
import { createProduct } from './support/factories.js';
import { form } from './support/files.js';
import { useStore, withStore } from './support/store.js';

const picture = (width = 60, height = 40) => sharp({ create: { width, height, channels: 3, background: 'teal' } });
const S3 = { S3_ACCESS_KEY_ID: 'S3RVER', S3_SECRET_ACCESS_KEY: 'S3RVER' };

describe.each(['disk', 'S3'])('on %s', (place) => {
  const directory = createFolder();
  const s3 = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory,
    configureBuckets: [{ name: 'shop' }],
  });
  const store = useStore(async () =>
    place === 'S3' ? { ...S3, S3_URL: `http://127.0.0.1:${(await s3.run()).port}/shop` } : { DATA_DIR: directory },
  );
  afterAll(() => place === 'S3' && s3.close());

  const folder = join(directory, place === 'S3' ? 'shop' : 'uploads');
  const files = () => (existsSync(folder) ? readdirSync(folder).filter((name) => /(\.webp|_object)$/.test(name)) : []);
  const upload = (file, fields = {}) => store.admin.post(`/products/${product.id}/images`, form(file, fields));
  const fetchFile = (url) => store.guest.get(new URL(url).pathname);
  let product;
  beforeEach(async () => (product = await createProduct(store)));
  afterEach(async () => {
    await ok(store.admin.delete(`/products/${product.id}`));
    await store.settled();
    expect(files()).toEqual([]);
  });

  it.each(['jpeg', 'png', 'webp', 'avif'])('takes a %s by its content', async (format) => {
    expect(await ok(upload(await picture().toFormat(format).toBuffer()))).toMatchObject({ width: 60, height: 40 });
    expect(files()).toHaveLength(2);
  });

  it('turns a photo upright, strips its metadata, and serves it and its thumbnail for good', async () => {
    const photo = await picture(1200, 600)
      .withMetadata({ orientation: 6 })
      .withExifMerge({ IFD0: { Copyright: 'Home address' } })
      .jpeg()
      .toBuffer();

    const image = await ok(upload(photo, { alt: 'Théière' }));

    const [full, thumbnail] = [await fetchFile(image.url), await fetchFile(image.thumbnailUrl)];
    expect([photo.includes('Home address'), full.body.includes('Home address')]).toEqual([true, false]);
    expect([image, await sharp(thumbnail.body).metadata()]).toMatchObject([
      { alt: 'Théière', width: 600, height: 1200 },
      { width: 200, height: 400 },
    ]);
    expect(Object.fromEntries(full.headers)).toMatchObject({
      'cache-control': 'public, max-age=31536000, immutable',
      'cross-origin-resource-policy': 'cross-origin',
    });
  });

  it('orders, describes and deletes images', async () => {
    const png = await picture().png().toBuffer();
    const [a, b, c] = [await ok(upload(png)), await ok(upload(png)), await ok(upload(png))];

    await ok(store.admin.patch(`/products/${product.id}/images/${c.id}`, { position: 0, alt: 'Front' }));
    await ok(store.admin.delete(`/products/${product.id}/images/${a.id}`));

    await store.settled();
    expect((await ok(store.guest.get(`/products/${product.id}`))).images).toEqual([{ ...c, alt: 'Front' }, b]);
    expect([
      brief(await fetchFile(a.url)),
      brief(await fetchFile(b.url)),
      brief(await store.guest.get('/images/..%2Fsecret-key')),
    ]).toEqual(['404 not_found', '200', '404 not_found']);
  });

  it.each([
    ['415 unsupported_media_type', () => '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'],
    ['415 unsupported_media_type', () => picture().gif().toBuffer()],
    [
      '422 validation_failed file:invalid_format',
      async () => (await picture(900, 900).png().toBuffer()).subarray(0, 300),
    ],
    ['422 validation_failed file:too_large', () => picture(8000, 7000).png({ compressionLevel: 1 }).toBuffer()],
    ['413 payload_too_large', () => Buffer.alloc(20 * 2 ** 20 + 1)],
  ])('refuses a file with %s', async (refusal, file) => {
    expect([brief(await upload(await file())), files()]).toEqual([refusal, []]);
  });

  it('leaves no file when the database refuses the image', async () => {
    await store.sql(`ALTER TABLE products ADD CONSTRAINT none CHECK (images::text = '[]')`);

    const answer = await upload(await picture().png().toBuffer());

    await store.sql('ALTER TABLE products DROP CONSTRAINT none');
    expect([brief(answer), files()]).toEqual(['500 internal_error', []]);
  });
});

it('answers 503 while S3 is away', async () => {
  const s3 = new S3rver({ address: '127.0.0.1', port: 0, silent: true, directory: createFolder() });
  const { port } = await s3.run();
  await s3.close();

  await withStore({ ...S3, S3_URL: `http://127.0.0.1:${port}/shop` }, async (store) => {
    const answer = await store.admin.post(
      `/products/${(await createProduct(store)).id}/images`,
      form(await picture().png().toBuffer()),
    );
    expect(brief(answer)).toBe('503 storage_unavailable');
  });
});

it('tells a busy S3 and a cut answer from a missing bucket and a missing file', async () => {
  let answer;
  const s3 = createServer((_, response) => answer(response));
  await once(s3.listen(0, '127.0.0.1'), 'listening');
  const refuse = (status, code) => (response) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);
  const cut = (response) => response.writeHead(200, { 'content-length': 100 }).write('RIFF', () => response.destroy());

  await withStore({ ...S3, S3_URL: `http://127.0.0.1:${s3.address().port}/shop` }, async (store) => {
    const statuses = [];
    for (answer of [refuse(429, 'SlowDown'), cut, refuse(404, 'NoSuchBucket'), refuse(404, 'NoSuchKey')])
      statuses.push((await fetch(`${store.url}/api/v1/images/${randomUUID()}.webp`)).status);
    expect(statuses).toEqual([503, 503, 500, 404]);
  }).finally(() => s3.close().closeAllConnections());
});
