import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brief, ok } from './support/client.js';
import { launch, run } from './support/command.js';
import { createFolder } from './support/database.js';
import { cart, createProduct, createVariant, stockOf, sum, times } from './support/factories.js';
import { form, importFile, resultOf } from './support/files.js';
import { useStore, withStore } from './support/store.js';
import { holdLocks } from './support/waiting.js';

const store = useStore();
beforeEach(() => store.sql('TRUNCATE categories, products, orders CASCADE'));

const load = async (file, fields = {}) => {
  const result = await importFile(store.admin, file, fields);
  expect(result).toMatchObject({ status: 'succeeded' });
  return result;
};
const catalogue = (own = store) => own.admin.all('/products?status=any&sort=createdAt&limit=100');
const variants = async () => (await catalogue()).flatMap((product) => product.variants);
const tables = () =>
  Promise.all(
    ['products', 'variants', 'categories', 'stock_movements'].map((table) =>
      store.sql(`SELECT * FROM ${table} ORDER BY id`),
    ),
  );
const SHOPIFY =
  'Handle,Title,Type,Option1 Name,Option1 Value,Variant SKU,Variant Price,Variant Inventory Qty,Image Src\n';

it('fills an empty store as a job, with one audit entry, and says how it read the file', async () => {
  const editor = await store.register('editor');

  const accepted = await editor.post(
    '/product-imports',
    form('Article;Prix;Qté;Rayon\nBol;4,50;3;Thé\nTasse;gratuit;;THE'),
  );
  const result = await resultOf(editor, accepted.body);

  expect([accepted.status, accepted.body.status]).toEqual([202, 'queued']);
  expect(result).toMatchObject({
    ...{
      status: 'succeeded',
      progress: 100,
      format: 'list',
      columns: { name: 'Article', price: 'Prix', stock: 'Qté', category: 'Rayon' },
    },
    counts: { productsCreated: 2, variantsCreated: 2, categoriesCreated: 1 },
    problems: [{ row: 3, column: 'Prix', severity: 'warning' }],
  });
  const [bowl] = await store.guest.all('/products?q=bol&category=the&inStock=true&maxPrice=450');
  expect(await editor.all(`/variants/${bowl.variants[0].id}/stock-movements`)).toMatchObject([
    { delta: 3, userId: editor.user.id },
  ]);
  await store.settled();
  expect(await store.admin.all(`/audit-log?actorId=${editor.user.id}`)).toMatchObject([
    {
      action: 'products.imported',
      targetId: result.id,
      requestId: accepted.headers.get('x-request-id'),
      details: result.counts,
    },
  ]);
  expect((await editor.all('/product-imports'))[0].id).toBe(result.id);
});

it('changes nothing in a dry run, or when it fails', async () => {
  const dry = await load('Thing,Price\nMug,1', { dryRun: true, columns: { name: 'Thing' } });
  const failed = await importFile(store.admin, 'Thing,Price\nMug,1');

  expect(dry).toMatchObject({ dryRun: true, counts: { productsCreated: 1 } });
  expect(failed).toMatchObject({
    status: 'failed',
    problems: [{ severity: 'error', message: expect.stringContaining('"Thing", "Price"') }],
  });
  expect((await tables()).flat()).toEqual([]);
});

it.each([
  ['422 validation_failed file:required', () => form(undefined, { dryRun: true })],
  ['422 validation_failed columns:invalid_format', () => form('x', { columns: '{' })],
  ['422 validation_failed columns:invalid_format', () => form('x', { columns: { colour: 'Colour' } })],
  ['422 validation_failed encoding:invalid_choice', () => form('x', { encoding: 'runes' })],
  ['422 validation_failed dry:unknown_field', () => form('x', { dry: true })],
  ['413 payload_too_large', () => form(Buffer.alloc(64 * 2 ** 20 + 1))],
  ['415 unsupported_media_type', () => ({ file: 'x' })],
])('refuses an upload with %s', async (refusal, body) => {
  expect(brief(await store.admin.post('/product-imports', body()))).toBe(refusal);
});

it.each([
  ['a list', 'SKU,Name,Price,Stock\nA,Mug,1,5\nA,Jug,2,5\n,Cup,3,5\n,Cup,4,5', ['A', null, null, null]],
  [
    'Shopify',
    `${SHOPIFY}a,A,T,Size,S,X,1,5,https://example.com/a\na,,,,S,,2,5\na,,,,S,,3,5\nb,A,T,Size,S,X,4,5`,
    ['X', null, null, null],
  ],
  [
    'WooCommerce',
    'ID,Type,SKU,Name,Regular price,Stock,Parent\n1,variable,,A,,,\n2,variation,X,A,1,5,id:1\n3,variation,,A,2,5,id:1\n4,simple,X,A,3,5,\n5,simple,,A,4,5,',
    ['X', null, null, null],
  ],
])('changes nothing when %s comes again, with repeated and missing SKUs, even after a sale', async (_, file, skus) => {
  await load(file);
  const stored = await variants();
  expect(stored.map(({ sku, price }) => [sku, price])).toEqual(skus.map((sku, index) => [sku, 100 + index * 100]));
  await ok(store.admin.post('/orders', cart(...stored.map((variant) => [variant, 1]))));
  const before = await tables();

  const { counts } = await load(file);

  expect(await tables()).toEqual(before);
  expect(counts).toMatchObject({ productsCreated: 0, productsUpdated: 0, variantsCreated: 0, variantsUpdated: 0 });
});

it('moves stock only where the figure is new, or in a full count', async () => {
  const file = (price, stock) => `SKU,Name,Price,Stock\nA,Mug,${price},${stock}`;
  await load(file(1, 10));
  const [mug] = await variants();
  const order = await ok(store.admin.post('/orders', cart([mug, 7])));
  for (const step of ['pay', 'ship']) await ok(store.admin.post(`/orders/${order.id}/${step}`));
  const after = async (...args) => load(...args).then(() => stockOf(store, mug));

  expect(await after(file(2, 10))).toBe(3);
  expect(await after(file(2, 10), { stockCount: true })).toBe(10);
  expect([await after(file(2, 12)), await after(file(2, '')), await after(file(2, 4))]).toEqual([12, null, 4]);
  expect(sum((await store.admin.all(`/variants/${mug.id}/stock-movements`)).map(({ delta }) => delta))).toBe(4);
  expect((await variants())[0].price).toBe(200);
});

it('updates what an edited list changed, in any row order, and leaves what it does not mention', async () => {
  await load('SKU,Name,Price\nA,Mug,1\n,Cup,2\n,Cup,3\n,Jug,4\nG,Gone,5');
  const before = await catalogue();
  await ok(store.admin.patch(`/products/${before[0].id}`, { status: 'draft', description: 'Ours' }));

  const { counts } = await load('SKU,Name,Price\n,Cup,3\nJ,Jug,4\n,Cup,2.50\nA,Big mug,1\nN,New,6');

  expect(counts).toMatchObject({ productsCreated: 1, productsUpdated: 3 });
  expect(await catalogue()).toMatchObject([
    { id: before[0].id, name: 'Big mug', slug: 'mug', status: 'draft', description: 'Ours' },
    { id: before[1].id, variants: [{ price: 250 }] },
    before[2],
    { id: before[3].id, variants: [{ sku: 'J' }] },
    before[4],
    { name: 'New' },
  ]);
  expect(await store.admin.all('/products?status=any&q=big')).toHaveLength(1);
});

it('lets a SKU move to a new variant, and adds variants and images to a product', async () => {
  await load(`${SHOPIFY}a,A,T,Size,S,X,1,1,https://example.com/1`);
  const [old] = await variants();

  await load(`${SHOPIFY}a,A,T,Size,S,Y,1,1,https://example.com/2\na,,,,M,Z,2,2\nb,B,T,Size,S,X,3,3`);

  expect(await catalogue()).toMatchObject([
    {
      images: [{ url: 'https://example.com/2', thumbnailUrl: null }],
      variants: [
        { id: old.id, sku: 'Y' },
        { sku: 'Z', stock: 2 },
      ],
    },
    { variants: [{ sku: 'X', stock: 3 }] },
  ]);
});

it("updates the store's own item under its SKU and name, and gives no other item that SKU or ISBN", async () => {
  const own = await createProduct(store, {
    name: 'Tee',
    isbn: '0306406152',
    variants: [
      { sku: 'S', price: 1 },
      { sku: 'M', price: 1 },
      { sku: 'L', price: 1 },
    ],
  });

  const { problems } = await load('SKU,Name,Price,ISBN\nS,Tee,5,0306406152\nM,TEE,6,\nL,Lamp,7,0306406152');

  expect(await catalogue()).toMatchObject([
    { id: own.id, variants: [{ price: 500 }, { price: 600 }, { sku: 'L', price: 1 }] },
    { name: 'Lamp', isbn: null, variants: [{ sku: null, price: 700 }] },
  ]);
  expect(problems.filter(({ row }) => row === 4).map(({ column }) => column)).toEqual(['SKU', 'ISBN']);
});

it('lets orders go on, even for its own variants that do not change, and shows its progress', async () => {
  await load('SKU,Name,Price,Stock\nA,Same,1,9\nB,Changed,1,9');
  const [same, changed] = await variants();
  const gate = await holdLocks(store, 'SELECT FROM variants WHERE id = $1 FOR UPDATE', [changed.id]);
  const running = await ok(
    store.admin.post('/product-imports', form('SKU,Name,Price,Stock\nA,Renamed,1,9\nB,Changed,2,9\nC,New,1,9')),
  );
  await gate.waiters(1);

  expect(brief(await store.admin.post('/orders', cart([same, 1])))).toBe('201');
  // Long enough for several updates of the progress, none of which may wait for the import.
  await store.sql('SELECT pg_sleep(1.2)');
  expect(
    await store.sql(`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`),
  ).toHaveLength(1);
  expect([(await ok(store.admin.get(`/product-imports/${running.id}`))).status, (await catalogue()).length]).toEqual([
    'running',
    2,
  ]);

  await gate.release();
  await resultOf(store.admin, running);
  expect(await variants()).toMatchObject([{ stock: 8 }, { price: 200 }, { sku: 'C' }]);
});

it('leaves nothing when its worker is killed, and is finished by the next', () =>
  withStore({ RUN_JOBS: 'false', SECRET_KEY: 'shared' }, async (web) => {
    const variant = await createVariant(web, { sku: 'OLD' });
    const gate = await holdLocks(web, 'SELECT FROM variants WHERE id = $1 FOR UPDATE', [variant.id]);
    const file = `SKU,Name,Price,Category\nOLD,Test product,2,C\n${times(2500, (index) => `S${index},Item,1,C`).join('\n')}`;
    const queued = await ok(web.admin.post('/product-imports', form(file)));
    const environment = { DATABASE_URL: web.environment.DATABASE_URL, SECRET_KEY: 'shared', JOB_LEASE_SECONDS: '2' };
    const doomed = launch(createFolder(), ['worker'], environment);
    await gate.waiters(1);

    await doomed.stop('SIGKILL');
    await gate.release();

    expect([await catalogue(web), await web.admin.all('/categories')]).toMatchObject([
      [{ variants: [{ price: 1000 }] }],
      [],
    ]);
    const worker = launch(createFolder(), ['worker'], environment);
    expect((await resultOf(web.admin, queued)).counts).toMatchObject({ productsCreated: 2500, variantsUpdated: 1 });
    await worker.stop();
  }));

it('has commands to import and export', async () => {
  const folder = createFolder();
  const command = (...words) => run(folder, words, { DATABASE_URL: store.environment.DATABASE_URL });
  writeFileSync(join(folder, 'my list.csv'), 'Thing,Cost\nMug,soon');

  const [refused, dry] = [
    await command('import', 'my list.csv'),
    await command('import', 'my list.csv', '--dry-run', '--column', 'name=Thing'),
  ];
  expect(await catalogue()).toEqual([]);
  const done = await command('import', 'my list.csv', '--column', 'name=Thing', '--column', 'price=Cost');
  await command('export', 'out.csv');

  expect(refused).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: The name column.*"Thing", "Cost"\.\n$/),
  });
  expect(dry.stdout).toContain('nothing was changed');
  expect(done.stdout).toMatch(/price = Cost\n.*row 2, Cost: "soon" is not a price.*Products: 1 \(1 new/s);
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toContain('"mug","Mug"');
});
