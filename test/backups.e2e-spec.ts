import { readdirSync, readFileSync, writeFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { Settings } from '#core/config/settings.js';
import { writeArchive } from '#operations/archive-writer.js';
import { Archive } from '#operations/archive.js';
import { backUp } from '#operations/back-up.js';
import { examine } from '#operations/doctor.js';
import { restore } from '#operations/restore.js';
import { ok } from '#testing/client.js';
import { run } from './support/command.js';
import { createDatabase, createFolder, query } from './support/database.js';
import { atOnce, cart, createOrder, createProduct, createVariant, stockOf } from './support/factories.js';
import { form, workbook } from './support/files.js';
import { useMailServer } from './support/mail-server.js';
import { enableSecondFactor } from './support/second-factor.js';
import { useStore, withStore } from './support/store.js';
import { eventually } from './support/waiting.js';
const SECRET_KEY = 'the key of the first store';
const mail = useMailServer();
const store = useStore(() => ({ SECRET_KEY, SMTP_URL: mail.url, WEBHOOKS_ALLOW_PRIVATE: 'true' }));
const file = join(createFolder(), 'the store.zip');
let guarded;

const emptyPlace = async (more = {}) => ({
  SECRET_KEY,
  DATABASE_URL: await createDatabase({ empty: true }),
  DATA_DIR: createFolder(),
  ...more,
});
const traces = async ({ DATABASE_URL, DATA_DIR }) => [
  ...(await query(DATABASE_URL, `SELECT tablename FROM pg_tables WHERE schemaname IN ('public', 'graphile_worker')`)),
  ...readdirSync(DATA_DIR),
];

/** The archive again, with right checksums, after `change` has had its way with the manifest and the entries. */
async function rewritten(change) {
  const path = join(createFolder(), 'rewritten.zip');
  await Archive.use(file, (archive) =>
    writeArchive(path, async (add) => {
      const entries = {};
      for (const name in archive.manifest.digests) entries[name] = await archive.bytes(name);
      change(archive.manifest, entries);
      for (const name in entries) await add(name, [entries[name]]);
      return archive.manifest;
    }),
  );
  return path;
}

beforeAll(async () => {
  guarded = await mail.verify(await store.register());
  await enableSecondFactor(guarded);
  await ok(store.admin.post('/webhook-endpoints', { url: 'http://127.0.0.1:9/', events: ['post.published'] }));
  await createProduct(store, { name: 'Ünïcode 茶', description: 'A tab\t, a line\n\\.\n and \\N.' });
  await createOrder(store, store.admin);
  await store.settled();
  await backUp(new Settings(store.environment), file);
});

it('moves a store into an embedded database and out again, with its numbers, uploads and waiting jobs', () =>
  withStore({ ...store.environment, DATABASE_URL: undefined, RUN_JOBS: 'false' }, async (first) => {
    const { order, variant } = await createOrder(first, first.guest);
    const picture = await sharp({ create: { width: 9, height: 9, channels: 3, background: 'teal' } })
      .png()
      .toBuffer();
    const image = await ok(first.admin.post(`/products/${variant.productId}/images`, form(picture)));
    const [folder, last] = [createFolder(), await emptyPlace({ SMTP_URL: mail.url })];

    const outcomes = [
      await run(folder, ['backup', 'one.zip'], first.environment),
      await run(folder, ['restore', 'one.zip'], { SECRET_KEY }),
      await run(folder, ['backup', 'two.zip'], { SECRET_KEY }),
      await run(folder, ['restore', 'two.zip'], last),
    ];

    expect(outcomes.map(({ status, stderr }) => [status, stderr])).toEqual(Array(4).fill([0, '']));
    expect(statSync(join(folder, 'one.zip')).mode & 0o077).toBe(0);
    await withStore(last, async (moved) => {
      for (const path of ['/products', `/orders/${order.id}`, new URL(image.url).pathname])
        expect(await ok(moved.admin.get(path))).toEqual(await ok(first.admin.get(path)));
      expect((await createOrder(moved, moved.admin)).order.number).toBe(String(Number(order.number) + 1));
      await mail.next(order.email, new RegExp(order.number));
    });
  }));

it('gives back every row as it was', async () => {
  const [place, again] = [await emptyPlace(), join(createFolder(), 'again.zip')];
  const { digests, sequences } = await restore(new Settings(place), file);

  expect(await backUp(new Settings(place), again)).toMatchObject({ digests, sequences });
});

it('holds one moment of a store that goes on selling', async () => {
  const [variant, path, place] = [await createVariant(store, { stock: 9999 }), `${file}.busy`, await emptyPlace()];
  let selling = true;
  const sales = atOnce(4, async () => {
    while (selling) await ok(store.admin.post('/orders', cart([variant, 1])));
  });
  await eventually(async () => (await stockOf(store, variant)) < 9999);

  await backUp(new Settings(store.environment), path).finally(() => (selling = false));

  await sales;
  await restore(new Settings(place), path);
  const [{ stock, sold }] = await query(
    place.DATABASE_URL,
    'SELECT stock, (SELECT count(*) FROM order_lines WHERE variant_id = $1) AS sold FROM variants WHERE id = $1',
    [variant.id],
  );
  expect([stock + sold, stock > (await stockOf(store, variant))]).toEqual([9999, true]);
  expect((await examine(new Settings(place))).filter(({ level }) => level === 'failure')).toEqual([]);
});

it('refuses a database in use', async () => {
  await store.settled();
  const orders = await store.admin.all('/orders');

  await expect(restore(new Settings(store.environment), file)).rejects.toThrow('The database is in use');

  expect(await store.admin.all('/orders')).toEqual(orders);
});

const damaged = (change) => () => {
  writeFileSync(`${file}.bad`, change(readFileSync(file)));
  return `${file}.bad`;
};
const flipIn = (name) => damaged((bytes) => ((bytes[bytes.indexOf(name) + name.length + 40] ^= 1), bytes));

it.each([
  ['no file', () => `${file}.absent`, 'There is no file'],
  ['another kind of file', damaged(() => 'name,price\n'), 'is no Tillhouse backup'],
  [
    'another ZIP file',
    async () =>
      damaged(
        (
          (book) => () =>
            book
        )(await workbook([['Name']])),
      )(),
    'manifest.sha256 is missing',
  ],
  ['half an archive', damaged((bytes) => bytes.subarray(0, bytes.length / 2)), 'is damaged'],
  ['a wrong bit in a table', flipIn('tables/orders.copy'), 'is damaged'],
  ['a wrong bit in the manifest', flipIn('manifest.json'), 'is damaged'],
  ['a newer format', () => rewritten((manifest) => manifest.format++), 'newer release'],
  ['a newer migration', () => rewritten(({ migrations }) => migrations.push('Later9999999999999')), 'newer release'],
])('refuses %s before it changes anything', async (_, make, reason) => {
  const place = await emptyPlace();

  await expect(restore(new Settings(place), await make())).rejects.toThrow(reason);

  expect(await traces(place)).toEqual([]);
});

it('can be tried again after it failed halfway', async () => {
  const settings = new Settings(await emptyPlace());
  const orphans = await rewritten((_, entries) => (entries['tables/variants.copy'] = Buffer.alloc(0)));

  await expect(restore(settings, orphans)).rejects.toThrow('foreign key');

  expect(await restore(settings, file)).toMatchObject({ format: 1 });
});

it('runs the migrations that came after the backup', async () => {
  class Later9999999999999 {
    up = (runner) => runner.query(`UPDATE products SET name = 'Migrated'`);
  }
  const place = await emptyPlace();

  await restore(new Settings(place), file, { migrations: [Later9999999999999] });

  expect(await query(place.DATABASE_URL, 'SELECT DISTINCT name FROM products')).toEqual([{ name: 'Migrated' }]);
});

it('stops under another SECRET_KEY, says what would be lost, and goes on without it when told to', async () => {
  const place = await emptyPlace({ SECRET_KEY: 'another key' });

  const refused = await run(place.DATA_DIR, ['restore', file], place);

  expect(refused.stderr).toMatch(/second factors \(1\) and webhook secrets \(1\).*Set SECRET_KEY.*--without-secrets/);
  expect([refused.status, await traces(place)]).toEqual([1, []]);
  expect((await run(place.DATA_DIR, ['restore', file, '--without-secrets'], place)).status).toBe(0);
  await withStore(place, async (restored) => {
    expect((await restored.login(guarded.user.email)).user.id).toBe(guarded.user.id);
    expect(await restored.admin.all('/webhook-endpoints')).toMatchObject([{ active: false }]);
  });
});

it('says why it cannot back up, and leaves no file', async () => {
  const folder = createFolder();

  expect((await run(folder, ['backup', 'a.zip'])).stderr).toMatch(/^error: There is no store in/);
  expect((await run(folder, ['backup', 'no/a.zip'], store.environment)).stderr).toBe(
    'error: Cannot write no/a.zip (ENOENT).\n',
  );
  expect((await run(folder, ['backup', 'a.zip'], { DATABASE_URL: store.environment.DATABASE_URL })).stderr).toContain(
    'SECRET_KEY',
  );
  expect(readdirSync(folder)).toEqual([]);
});
