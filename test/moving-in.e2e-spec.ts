import { Module } from '@nestjs/common';
import { type FileRow, type FileStart, ImportFormat, type ProductReader } from '../src/index.js';
import { ok } from './support/client.js';
import { cart, createProduct } from './support/factories.js';
import { importFile, workbook } from './support/files.js';
import { SAMPLES } from './support/platform-samples.js';
import { csv } from './support/reading.js';
import { useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

@ImportFormat({ name: 'acme', label: 'Acme Shop' })
class AcmeReader implements ProductReader {
  columns = { id: 'Acme Id', name: 'Label', cents: 'Cents', stock: 'Left' };
  recognizes = (start: FileStart) => start.has('Acme Id');
  read = (rows: FileRow[]) => rows.map((row) => ({ row, variants: [{ row, price: row.number('cents') }] }));
}

@Module({ providers: [AcmeReader] })
class AcmeModule {}

const store = useStore({}, { plugins: [AcmeModule] });
beforeEach(() => store.sql('TRUNCATE categories, products, orders CASCADE'));

const load = async (file, fields = {}) => {
  const result = await importFile(store.admin, file, fields);
  expect(result).toMatchObject({ status: 'succeeded' });
  return result;
};
const catalogue = () => store.admin.all('/products?status=any&sort=createdAt&limit=100');
const variants = async () => (await catalogue()).flatMap((product) => product.variants);
const UNCHANGED = {
  productsCreated: 0,
  productsUpdated: 0,
  variantsCreated: 0,
  variantsUpdated: 0,
  categoriesCreated: 0,
};

it.each(Object.keys(SAMPLES))('changes nothing when the export of %s comes again', async (name) => {
  const [file, options] = [csv(SAMPLES[name]), { weightUnit: 'kg', imageBaseUrl: 'https://example.com' }];
  const { counts } = await load(file, options);
  const before = await catalogue();

  expect(await load(file, options)).toMatchObject({ counts: UNCHANGED, changes: [], unknownSkus: [] });

  expect([before.length, await catalogue()]).toEqual([counts.products, before]);
});

it("reads a plugin's format, and holds what it gives to the store's limits", async () => {
  const { format, unreadColumns, problems } = await load('Acme Id,Label,Cents,Left,Bin\n1,Mug,450,3,A\n2,Cup,-5,,B');

  expect([format, unreadColumns, problems]).toMatchObject(['acme', ['Bin'], [{ row: 3 }]]);
  expect(await variants()).toMatchObject([{ price: 450, stock: 3 }, { price: null }]);
});

it('keeps the new products of a doubtful list as drafts, however often it comes, and leaves known ones on sale', async () => {
  await load('SKU,Name,Price\nA,Mug,1');
  const file = 'SKU,Name,Price,Visible,Units left\nA,Mug,2,yes,0\nB,Cup,3,yes,4';

  await load(file);
  const { draftReasons, unreadColumns } = await load(file);

  expect([draftReasons, unreadColumns]).toEqual([[expect.stringContaining('"Units left"')], ['Units left']]);
  expect(await catalogue()).toMatchObject([{ status: 'active', variants: [{ price: 200 }] }, { status: 'draft' }]);
  await load(file, { columns: { stock: 'Units left' } });
  expect((await catalogue())[1]).toMatchObject({ status: 'active', variants: [{ stock: 4 }] });
});

it('keeps counting stock whose formula has no value', async () => {
  await load('SKU,Name,Price,Stock\nA,Mug,1,5');
  await load(
    await workbook([
      ['SKU', 'Name', 'Price', 'Stock'],
      ...['Mug', 'Cup'].map((name, index) => ['AB'[index], name, 2, { formula: '2+2' }]),
    ]),
  );
  expect(await catalogue()).toMatchObject([
    { status: 'active', variants: [{ price: 200, stock: 5 }] },
    { status: 'draft' },
  ]);
});

describe('a file of SKUs', () => {
  const TEE = {
    name: 'Tee',
    variants: ['S', 'M'].map((sku) => ({ sku, options: { Size: sku }, price: 1000, stock: 5 })),
  };

  it('changes only the prices that it gives, and lists the SKUs that the store lacks', async () => {
    await createProduct(store, TEE);

    const result = await load('SKU;Price\nS;9,50\nM;\nXL;1,00\nS;1,00');

    expect(result).toMatchObject({
      format: 'update',
      unknownSkus: ['XL'],
      counts: { productsCreated: 0, variantsUpdated: 1 },
    });
    expect(await store.guest.all('/products?maxPrice=950')).toMatchObject([
      {
        name: 'Tee',
        variants: [
          { price: 950, stock: 5 },
          { price: 1000, stock: 5 },
        ],
      },
    ]);
  });

  it('sets stock once, and leaves the products to the file that brought them', async () => {
    await load('SKU,Name,Price,Stock\nA,Mug,1,5');
    await load('Artikelnummer;Bestand\nA;8');
    const order = await ok(store.admin.post('/orders', cart([(await variants())[0], 3])));
    for (const step of ['pay', 'ship']) await ok(store.admin.post(`/orders/${order.id}/${step}`));

    await load('Artikelnummer;Bestand\nA;8');
    await load('SKU,Name,Price\nA,Big mug,1');

    expect(await catalogue()).toMatchObject([{ name: 'Big mug', variants: [{ stock: 5 }] }]);
  });

  it("is what Shopify's inventory export is, unless the store has none of it", async () => {
    const own = await createProduct(store, { name: 'Our apron', variants: [{ sku: 'AP-S', price: 1000, stock: 1 }] });
    expect(await load(csv(SAMPLES.shopifyInventory))).toMatchObject({ unknownSkus: ['AP-M'], draftReasons: [] });
    expect(await catalogue()).toMatchObject([
      { name: 'Our apron', status: 'active', variants: [{ price: 1000, stock: 6 }] },
    ]);

    await store.sql('DELETE FROM products WHERE id = $1', [own.id]);
    expect((await load(csv(SAMPLES.shopifyInventory))).draftReasons).toHaveLength(1);
    expect(await catalogue()).toMatchObject([{ status: 'draft', variants: [{ stock: 6 }, {}] }, { status: 'draft' }]);
  });
});

it('builds category paths, keeps two of one name apart, and moves one that an earlier import left at the top', async () => {
  const hats = await ok(store.admin.post('/categories', { name: 'Hats' }));
  const file =
    'Type,Name,Regular price,Categories\nsimple,A,1,"Men > Shoes, Sale"\nsimple,B,1,Women > Shoes\nsimple,C,1,Men > Hats';

  await load(file);

  expect((await load(file)).counts).toMatchObject(UNCHANGED);
  const names = async (category) =>
    (await store.guest.all(`/products?category=${category}&sort=name`)).map(({ name }) => name).join();
  expect([await names('men'), await names('women'), await names('sale'), await names(hats.id)]).toEqual([
    'A,C',
    'B',
    'A',
    'C',
  ]);
});

it('previews old and new values and the first products, also on its page', async () => {
  await load('SKU,Name,Price,Stock,Category\nA,Mug,18,4,Kitchen\nB,Same,1,1,');

  const { id, changes, samples } = await load(
    'SKU,Name,Price,Stock,Category\nA,Mug,19.50,9,Table\nB,Same,1,1,\nC,Cup,3,,',
    { dryRun: true },
  );

  expect(changes.map(({ row, variant, field, from, to }) => [row, variant, field, from, to])).toEqual([
    [2, 'A', 'price', '18.00 USD', '19.50 USD'],
    [2, 'A', 'stock', '4', '9'],
    [2, null, 'categoryId', 'Kitchen', 'Table'],
  ]);
  expect(samples).toMatchObject([
    { name: 'Mug', category: 'Table', variants: [{ price: 1950, stock: 9 }] },
    { name: 'Cup', status: 'active', variants: [{ price: 300, stock: null }] },
  ]);
  const page = await (await Surfer.signedIn(store)).open(`/admin/imports/${id}`);
  expect([page.all('td').slice(1, 4), page.all('h3')]).toEqual([
    ['price', '18.00 USD', '19.50 USD'],
    ['Mug', 'Cup'],
  ]);
});

describe("an old shop's address", () => {
  async function slugAt(path) {
    const { status, headers } = await fetch(store.url + path, { redirect: 'manual', headers: { accept: 'text/html' } });
    return status === 301 ? decodeURIComponent(headers.get('location').replace('/products/', '')) : null;
  }

  it.each([
    ['/product-page/linen-apron', csv(SAMPLES.wix)],
    ['/shop/p/apron/', csv(SAMPLES.squarespace)],
    ['/product/linen-apron/17', csv(SAMPLES.square)],
    ['/kitchen/linen-apron.html?utm=1', csv(SAMPLES.magento)],
    ['/Linen-Apron/', csv(SAMPLES.bigcommerce)],
    ['/en/kitchen/11-5-linen-apron-123.html', csv(SAMPLES.prestashop)],
    ['/product/linen-apron', csv(SAMPLES.vendure)],
    ['/shop/kitchen/linen-apron/', 'Type,Name,Regular price\nsimple,Linen apron,1'],
    ['/collections/all/products/apron', 'Handle,Title,Variant Price\napron,Linen apron,1'],
    ['/products/sch%C3%BCrze%E2%84%A2', 'Handle,Title,Variant Price\nschürze™,Linen apron,1'],
    ['/p/77', 'title,price,link\nLinen apron,1,https://example.com/p/77'],
  ])('%s leads to the present slug while the product is active', async (path, file) => {
    await load(file);
    const [{ id }] = await catalogue();

    await ok(store.admin.patch(`/products/${id}`, { slug: 'renamed' }));
    expect(await slugAt(path)).toBe('renamed');
    await ok(store.admin.patch(`/products/${id}`, { status: 'draft' }));
    expect(await slugAt(path)).toBeNull();
  });

  it.each(['/', '/nothing', '/%', '/a%00b', `/${'a/'.repeat(5000)}`])(
    'leads nowhere if no file had it (%#)',
    async (path) => {
      await load(csv(SAMPLES.bigcommerce));
      expect(await slugAt(path)).toBeNull();
    },
  );
});
