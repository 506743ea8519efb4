import { brief, ok } from './support/client.js';
import { atOnce, createProduct } from './support/factories.js';
import { useStore } from './support/store.js';

const namesIn = async (client, query) =>
  (await client.all(`/products?${new URLSearchParams(query)}`)).map(({ name }) => name);

describe('filters and sorts', () => {
  const store = useStore();
  let fruit;
  beforeAll(async () => {
    fruit = await ok(store.admin.post('/categories', { name: 'Fruit' }));
    await createProduct(store, {
      name: 'banana',
      categoryId: fruit.id,
      variants: [
        { price: 100, stock: 0 },
        { price: 900, stock: 1 },
      ],
    });
    await createProduct(store, { name: 'Éclair', variants: [{ price: 500, stock: 0 }] });
    await createProduct(store, { name: 'Fig', categoryId: fruit.id, variants: [{ price: null }] });
    await createProduct(store, { name: 'Apple', variants: [{ price: 0, stock: 2 }] });
    await createProduct(store, { name: 'Draft', status: 'draft' });
  });

  it.each([
    ['', 'Apple Fig Éclair banana'],
    ['sort=createdAt', 'banana Éclair Fig Apple'],
    ['sort=name', 'Apple banana Éclair Fig'],
    ['sort=-name', 'Fig Éclair banana Apple'],
    ['sort=price', 'Apple banana Éclair Fig'],
    ['sort=-price', 'Éclair banana Apple Fig'],
    ['category=fruit', 'Fig banana'],
    ['category=no-such', ''],
    ['maxPrice=0', 'Apple'],
    ['minPrice=0', 'Apple Éclair banana'],
    ['minPrice=101&maxPrice=899', 'Éclair'],
    ['inStock=true', 'Apple Fig banana'],
    ['inStock=false', 'Éclair'],
    ['category=fruit&inStock=true&q=ban', 'banana'],
  ])('?%s gives %s', async (query, expected) => {
    expect((await namesIn(store.guest, `limit=1&${query}`)).join(' ')).toBe(expected);
  });

  it('takes a category by id', async () => {
    expect(await namesIn(store.guest, { category: fruit.id })).toEqual(['Fig', 'banana']);
  });

  it('shows other statuses to staff alone', async () => {
    expect(await namesIn(store.admin, { status: 'draft' })).toEqual(['Draft']);
    expect(await namesIn(store.admin, { status: 'any' })).toHaveLength(5);
    expect(brief(await store.guest.get('/products?status=draft'))).toBe('401 unauthenticated');
  });

  it('follows edits of names, SKUs and prices', async () => {
    const { variants } = await ok(store.admin.patch('/products/fig', { name: 'Date' }));
    await ok(store.admin.patch(`/variants/${variants[0].id}`, { price: 50, sku: 'PALM' }));

    expect(await namesIn(store.guest, { sort: 'price' })).toEqual(['Apple', 'Date', 'banana', 'Éclair']);
    expect([await namesIn(store.guest, { q: 'palm date' }), await namesIn(store.guest, { q: 'fig' })]).toEqual([
      ['Date'],
      [],
    ]);
  });
});

describe('paging', () => {
  const store = useStore({ RUN_JOBS: 'false' });
  beforeAll(async () => {
    await atOnce(25, () => createProduct(store, { name: 'Tie' }));
    // Ties, and times that differ only below a millisecond.
    await store.sql(
      `UPDATE products SET created_at = timestamptz '2027-01-01' + length(slug) * interval '1 microsecond'`,
    );
  });

  it.each(['name', '-name', 'price', '-price', 'createdAt', '-createdAt'])(
    'by %s repeats and drops no row',
    async (sort) => {
      const byCursor = await store.guest.all(`/products?sort=${sort}&limit=4`);
      const pages = await atOnce(7, (index) => ok(store.guest.get(`/products?sort=${sort}&limit=4&page=${index + 1}`)));

      expect(new Set(byCursor.map(({ id }) => id)).size).toBe(25);
      expect(pages.flatMap(({ items }) => items)).toEqual(byCursor);
      expect(pages[6]).toMatchObject({ total: 25, totalCapped: false, nextCursor: null });
    },
  );

  it('refuses the cursor of another order, and a cursor with a page', async () => {
    const { nextCursor, items } = await ok(store.guest.get('/products'));

    expect(items).toHaveLength(20);
    expect(brief(await store.guest.get(`/products?sort=name&cursor=${nextCursor}`))).toBe(
      '422 validation_failed cursor:invalid_format',
    );
    expect(brief(await store.guest.get(`/products?page=2&cursor=${nextCursor}`))).toBe(
      '422 validation_failed page:conflict',
    );
  });

  it('counts and numbers pages up to row 10,000, and searches and sorts by index', async () => {
    await store.sql(`INSERT INTO products (slug, name, sort_name, search, status, min_price)
      SELECT 'n' || n, 'n', 'n', ('n' || n)::tsvector, 'active', n FROM generate_series(1, 10000) n; ANALYZE products`);

    expect(await ok(store.guest.get('/products?limit=100&page=100'))).toMatchObject({
      total: 10_000,
      totalCapped: true,
    });
    expect(brief(await store.guest.get('/products?limit=100&page=101'))).toBe(
      '422 validation_failed page:out_of_range',
    );
    for (const [query, index, ...values] of [
      ['q=n7777', 'products_search_idx', "'n7777':*"],
      ['sort=price', 'products_cheapest_idx'],
      ['sort=-price', 'products_dearest_idx'],
    ]) {
      const [statement] = await store.statementsOf(() => ok(store.guest.get(`/products?${query}`)));
      const plan = await store.sql(`EXPLAIN ${statement}`, [20, 'active', ...values]);
      expect(JSON.stringify(plan)).toContain(index);
    }
  });
});

describe('search', () => {
  const store = useStore();
  const NAMES = {
    creme: 'Crème Brûlée Dish',
    teapot: 'Чайник ЗЕЛЁНЫЙ',
    coffee: 'Ελληνικός Καφές',
    tea: '有机乌龙茶礼盒',
    latte: '宇治抹茶ラテ',
    cotton: '100% cotton',
    thousand: '1000 cottons',
    snake: 'snake_case mug',
    snakes: 'snakeXcase mug',
    irish: `O'Brien 12" record`,
    street: 'Straße sign',
  };
  beforeAll(async () => {
    for (const [key, name] of Object.entries(NAMES))
      await createProduct(store, {
        name,
        variants: [{ sku: `Z9-${key.length}${name.length}-${key.at(-1)}`, price: 1 }],
      });
    await createProduct(store, {
      name: 'By code',
      variants: [{ sku: 'AB-1234/XL', barcode: '2000000000015', price: 1 }],
    });
  });

  it.each([
    ['creme BRULEE', 'creme'],
    ['dish crè', 'creme'],
    ['creme mug'],
    ['rulee'],
    ['зеленый ЧАЙ', 'teapot'],
    ['ΚΑΦΕΣ ελλην', 'coffee'],
    ['乌龙', 'tea'],
    ['茶', 'tea', 'latte'],
    ['龙乌'],
    ['ラテ 抹茶', 'latte'],
    ['100%', 'cotton'],
    ['%', 'cotton'],
    ['snake_', 'snake'],
    ['_', 'snake'],
    ["o'brien", 'irish'],
    ['12"', 'irish'],
    ['strasse', 'street'],
    ["' OR 1=1 --"],
    ['\\ & | ! :* ()'],
  ])('for %s finds the right products', async (...[q, ...keys]) => {
    expect(await namesIn(store.guest, { q, sort: 'createdAt' })).toEqual(keys.map((key) => NAMES[key]));
  });

  it.each(['AB-1234/XL', 'ab-12', '2000000000015'])('finds a product by its code %s', async (q) => {
    expect(await namesIn(store.guest, { q })).toEqual(['By code']);
  });
});
