import { brief, ok } from './support/client.js';
import { createProduct, times } from './support/factories.js';
import { importFile } from './support/files.js';
import { useStore, withStore } from './support/store.js';

const store = useStore();
const path = (q, more = '') => `/products?sort=relevance&q=${encodeURIComponent(q)}${more}`;
const search = async (q, client = store.guest, more = '') =>
  (await ok(client.get(path(q, more)))).items.map(({ name }) => name);
const add = (name, { sku, barcode, options, ...fields } = {}) =>
  createProduct(store, { name, variants: [{ price: 100, sku, barcode, options }], ...fields });

beforeAll(async () => {
  const outdoors = await ok(store.admin.post('/categories', { name: 'Outdoors' }));
  const lamps = await ok(store.admin.post('/categories', { name: 'Lighting', parentId: outdoors.id }));
  await add("Men's T-Shirt", { sku: 'KT-204-B', barcode: '4006381333931', options: { Colour: 'Navy' } });
  await add('Linen Shirt', { options: { Colour: 'Black' }, attributes: { Brand: ['North Loom'] } });
  await add('Shirt', { sku: 'KT2-04B' });
  await add('Pleated Skirt', { description: '<p class="hidden">Goes with any shirt.</p>', descriptionFormat: 'html' });
  await add('Stoneware Teapot');
  await add('Headlamp 300lm', { categoryId: lamps.id });
  await add('Pocket Knife');
  await add('Crème Brûlée Dishes');
  await add('Чайник зелёный');
  await add('有机乌龙茶礼盒');
  await add('宇治抹茶ラテ');
  await add('เสื้อยืดผ้าฝ้าย');
  await add('Unreleased Zeppelin', { status: 'draft', tags: ['confidential'] });
});

it.each([
  ['shirt linen', 'Linen Shirt'],
  ['stoneware tea', 'Stoneware Teapot'],
  ['pocket k', 'Pocket Knife'],
  ['knives', 'Pocket Knife'],
  ['creme dish', 'Crème Brûlée Dishes'],
  ['taepot', 'Stoneware Teapot'],
  ['knfe', 'Pocket Knife'],
  ['ztonewre', 'Stoneware Teapot'],
  ['teaptos', 'Stoneware Teapot'],
  ['чайнек', 'Чайник зелёный'],
  ['tshirt', "Men's T-Shirt"],
  ['mens t shirts', "Men's T-Shirt"],
  ['men', "Men's T-Shirt"],
  ['head lamp', 'Headlamp 300lm'],
  ['head la', 'Headlamp 300lm'],
  ['pocketknives', 'Pocket Knife'],
  ['pocketkni', 'Pocket Knife'],
  ['cremedish', 'Crème Brûlée Dishes'],
  ['300 lm', 'Headlamp 300lm'],
  ['shirt northloom', 'Linen Shirt'],
  ['black shirt', 'Linen Shirt'],
  ['navy shirt', "Men's T-Shirt"],
  ['cheap pocket knife', 'Pocket Knife'],
  ['where do i get a teapot', 'Stoneware Teapot'],
  ['outdoor', 'Headlamp 300lm'],
  ['ligthing', 'Headlamp 300lm'],
  ['shirt', 'Shirt'],
  ['kt-204-b', "Men's T-Shirt"],
  ['KT2-04B', 'Shirt'],
  ['4006381333931', "Men's T-Shirt"],
  ['400638', "Men's T-Shirt"],
  ['乌龙', '有机乌龙茶礼盒'],
  ['盒', '有机乌龙茶礼盒'],
  ['ラテ 抹茶', '宇治抹茶ラテ'],
  ['ผ้าฝ้าย', 'เสื้อยืดผ้าฝ้าย'],
])('puts first for %s: %s', async (q, name) => {
  expect((await search(q))[0]).toBe(name);
});

it.each(['xqzvw', 'qq zzzzzz', '龙乌', 'hidden', "' OR 1=1 --", '\\ & | ! :* ()', 'z'.repeat(500), 'zq '.repeat(160)])(
  'finds nothing for nonsense (%#)',
  async (q) => {
    expect(await search(q)).toEqual([]);
  },
);

it('guesses no typo while the word itself is found, and none under another sort', async () => {
  expect(await search('skirt')).toEqual(['Pleated Skirt']);
  expect((await search('kt204b')).toSorted()).toEqual(["Men's T-Shirt", 'Shirt']);
  expect(await store.guest.all('/products?q=taepot&sort=name')).toEqual([]);
});

it('weighs name, code, option, attribute, tag, category and description in that order', async () => {
  const { id } = await ok(store.admin.post('/categories', { name: 'Walnut' }));
  await add('G', { description: 'Of walnut.' });
  await add('E', { tags: ['walnut'] });
  await add('C', { options: { Wood: 'Walnut' } });
  await add('A long walnut shelf for the hall');
  await add('F', { categoryIds: [id] });
  await add('B', { sku: 'WALNUT-1' });
  await add('D', { attributes: { Wood: ['Walnut'] } });

  expect((await search('walnut')).map((name) => name[0]).join('')).toBe('ABCDEFG');
  expect(await search('walnut', store.guest, '&tag=walnut')).toEqual(['E']);
  expect((await ok(store.guest.get('/product-facets?q=wallnut&sort=relevance'))).total).toBe(7);
});

it('follows each kind of edit at once', async () => {
  const category = await ok(store.admin.post('/categories', { name: 'Pottery' }));
  const { id, variants } = await add('Vase', { categoryId: category.id });
  const finds = async (...queries) => Promise.all(queries.map(async (q) => (await search(q)).length));
  expect(await finds('vase', 'amphora', 'pottery', 'ceramics', 'ochre')).toEqual([1, 0, 1, 0, 0]);

  await ok(store.admin.patch(`/products/${id}`, { name: 'Amphora' }));
  await ok(store.admin.patch(`/categories/${category.id}`, { name: 'Ceramics' }));
  await ok(store.admin.patch(`/variants/${variants[0].id}`, { options: { Glaze: 'Ochre' } }));
  expect(await finds('vase', 'amphroa', 'pottery', 'ceramics', 'ochre')).toEqual([0, 1, 0, 1, 1]);

  await ok(store.admin.post('/product-updates', { filter: { ids: [id] }, addTags: ['antique'] }));
  expect(await finds('antique')).toEqual([1]);
  await ok(store.admin.post('/product-updates', { filter: { ids: [id] }, status: 'draft' }));
  expect(await finds('amphora')).toEqual([0]);
});

it("shows a guest nothing of a draft's words", async () => {
  for (const q of ['zeppelin', 'zepelin', 'zepp', 'confidential']) {
    expect(await search(q)).toEqual([]);
    expect(await ok(store.guest.get(`/search-suggestions?q=${q}`))).toEqual({
      queries: [],
      products: [],
      categories: [],
    });
    expect(await ok(store.guest.get(`/product-facets?sort=relevance&q=${q}`))).toMatchObject({
      total: 0,
      categories: [],
    });
    expect(await search(q, store.admin, '&status=any')).toEqual(['Unreleased Zeppelin']);
  }
  expect(brief(await store.guest.get('/product-facets?status=draft'))).toBe('401 unauthenticated');
});

it('suggests completions, products and categories', async () => {
  const suggest = (q) => ok(store.guest.get(`/search-suggestions?q=${q}&limit=1`));

  expect(await suggest('Stoneware te')).toMatchObject({
    queries: ['stoneware teapot'],
    products: [{ slug: 'stoneware-teapot', price: 100, image: null }],
  });
  expect((await suggest('outd')).categories).toMatchObject([{ slug: 'outdoors' }]);
  expect((await suggest('')).products).toEqual([]);
});

it('takes synonyms both ways, as phrases too, and audits them', async () => {
  expect(await search('torch')).toEqual([]);
  const { id } = await ok(store.admin.post('/synonyms', { words: ['torch', 'headlamp', 'Flash light'] }));
  for (const q of ['torches', 'flash light', 'flashlight']) expect(await search(q)).toEqual(['Headlamp 300lm']);

  await ok(store.admin.patch(`/synonyms/${id}`, { words: ['pocket knife', 'jackknife'] }));
  expect([await search('torch'), await search('jackknife')]).toEqual([[], ['Pocket Knife']]);
  await ok(store.admin.delete(`/synonyms/${id}`));
  expect(await search('jackknife')).toEqual([]);
  expect(brief(await store.admin.post('/synonyms', { words: ['one', '?'] }))).toBe(
    '422 validation_failed words:invalid_format',
  );
  await store.settled();
  expect((await store.admin.all('/audit-log')).filter(({ action }) => action.startsWith('synonym.'))).toHaveLength(3);
});

it("counts shoppers' searches that find nothing, though answers are cached", async () => {
  await store.sql('TRUNCATE search_misses');
  for (const q of ['Kayak', 'Kayak', 'kayak', 'someone@example.com', 'teapot']) await search(q);
  await ok(store.guest.get('/products?q=canoe'));
  await search('teapot', store.guest, '&maxPrice=1');
  await search('raft', store.admin);

  const misses = await store.admin.all('/search-misses');
  expect(misses).toMatchObject([
    { query: 'kayak', count: 3 },
    { query: 'canoe', count: 1 },
  ]);
  await ok(store.admin.delete(`/search-misses/${misses[0].id}`));
  expect(await store.admin.all('/search-misses')).toHaveLength(1);
});

it('pages by cursor and by number without repeats, and ranks the best of too many', async () => {
  const rows = times(2600, (at) => (at < 30 ? `Bolt ${'M8 '.repeat(at % 2)}${at},For metal` : `Nut ${at},For metal`));
  await importFile(store.admin, ['Name,Description', ...rows, 'Metal sheet,', 'Metal,'].join('\n'));

  const byCursor = await store.guest.all(path('bolts', '&limit=7'));
  expect([byCursor.length, new Set(byCursor.map(({ id }) => id)).size]).toEqual([30, 30]);
  expect(await ok(store.guest.get(path('bolts', '&limit=7&page=2')))).toMatchObject({
    items: byCursor.slice(7, 14),
    total: 30,
    totalCapped: false,
  });
  expect(await ok(store.guest.get(path('metal', '&limit=2&page=1')))).toMatchObject({
    items: [{ name: 'Metal' }, { name: 'Metal sheet' }],
    total: 2500,
    totalCapped: true,
  });
});

it('indexes at its start what was stored without an index, and takes plurals in its own language', async () => {
  await add('Hut');
  await ok(store.admin.patch('/store', { language: 'de' }));
  await store.sql('TRUNCATE search_documents, search_words');

  await withStore(store.environment, async ({ guest }) => {
    expect([await search('taepot', guest), await search('Hüte', guest)]).toEqual([['Stoneware Teapot'], ['Hut']]);
  });
});
