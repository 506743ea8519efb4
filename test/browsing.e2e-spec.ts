import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import sharp from 'sharp';
import { SalesService } from '#modules/catalog/sales/sales.service.js';
import { brief, ok } from './support/client.js';
import { cart, createProduct } from './support/factories.js';
import { form, importFile } from './support/files.js';
import { useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';
import { holdLocks } from './support/waiting.js';

const store = useStore();
beforeEach(() => store.sql('TRUNCATE categories, products, orders, old_slugs CASCADE'));

const post = (path, body, headers) => ok(store.admin.post(path, body, headers));
const patch = (path, body) => ok(store.admin.patch(path, body));
const read = (path) => ok(store.admin.get(path));
const category = (name, parent = undefined) => post('/categories', { name, parentId: parent?.id });
const namesIn = async (query) => (await store.admin.all(`/products?${query}`)).map(({ name }) => name);
const picture = () =>
  sharp({ create: { width: 6, height: 4, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();

describe('categories', () => {
  it('form a tree in order, without circles even from two moves at once', async () => {
    const [home, garden] = [await category('Home'), await category('Garden')];
    const [tools, seeds] = [await category('Tools', garden), await category('Seeds', garden)];
    const below = async () =>
      (await store.guest.all(`/categories?parentId=${garden.id}&sort=position`)).map(({ name }) => name);
    const move = (one, parent) => store.admin.patch(`/categories/${one.id}`, { parentId: parent.id });

    expect(await below()).toEqual(['Tools', 'Seeds']);
    await patch(`/categories/${tools.id}`, { position: 5 });
    expect(await below()).toEqual(['Seeds', 'Tools']);
    for (const parent of [garden, seeds])
      expect(brief(await move(garden, parent))).toBe('422 validation_failed parentId:conflict');
    expect(brief(await move(home, { id: randomUUID() }))).toBe('422 validation_failed parentId:not_found');
    expect(brief(await store.admin.delete(`/categories/${garden.id}`))).toBe('409 category_in_use');
    expect((await Promise.all([move(home, tools), move(garden, home)])).map(({ status }) => status).sort()).toEqual([
      200, 422,
    ]);
  });

  it('cover their descendants and further products in lists and discounts, and reports count once', async () => {
    const [garden, featured] = [await category('Garden'), await category('Featured')];
    const tools = await category('Tools', await category('Shed', garden));
    const spade = await createProduct(store, { name: 'Spade', categoryId: tools.id, categoryIds: [featured.id] });
    const other = await createProduct(store, { name: 'Other' });
    const items = cart([spade.variants[0], 1], [other.variants[0], 1]);

    for (const { id, slug } of [garden, featured]) {
      expect(await namesIn(`category=${slug}`)).toEqual(['Spade']);
      await post('/discounts', { code: slug, percentOff: 10, categoryIds: [id] });
      expect((await post('/orders/quote', { ...items, discountCode: slug })).discountTotal).toBe(100);
    }
    await post(`/orders/${(await post('/orders', cart([spade.variants[0], 1]))).id}/pay`);
    expect((await read('/reports/revenue-by-category')).items).toEqual([
      { category: 'Tools', units: 1, revenue: 1000 },
    ]);
    expect(brief(await store.admin.delete(`/categories/${featured.id}`))).toBe('409 category_in_use');
    expect(brief(await store.admin.patch(`/products/${other.id}`, { categoryIds: [randomUUID()] }))).toBe(
      '422 validation_failed categoryIds:not_found',
    );
  });

  it('have one picture, whose files go when it does', async () => {
    await category('Garden');
    const upload = async () => post('/categories/garden/image', form(await picture(), { alt: 'A lawn' }));
    const statusOf = async ({ url }) =>
      store.settled().then(async () => (await store.guest.get(new URL(url).pathname)).status);
    const [first, second] = [await upload(), await upload()];

    expect([(await read('/categories/garden')).image, await statusOf(first), await statusOf(second)]).toEqual([
      second,
      404,
      200,
    ]);
    await ok(store.admin.delete('/categories/garden/image'));
    expect([(await read('/categories/garden')).image, await statusOf(second)]).toEqual([null, 404]);
  });
});

describe('facets', () => {
  const [SIZES, COLOURS, BRANDS] = [
    ['S', 'M', 'L'],
    ['Red', 'Blue'],
    ['Acme', 'A:B'],
  ];

  it('count what the list gives when that value is chosen, and options hold on one variant', async () => {
    const top = await category('Top');
    const categories = [top, await category('Left', top), await category('Right', top), await category('Apart')];
    const ids = categories.map(({ id }) => id);
    const variant = fc.record({
      options: fc.record(
        { Size: fc.constantFrom(...SIZES), Colour: fc.constantFrom(...COLOURS) },
        { requiredKeys: ['Size'] },
      ),
      price: fc.constantFrom(100, 200, 300, null),
      stock: fc.constantFrom(0, 0, 3, null),
    });
    const product = fc.record({
      ...{ categoryId: fc.constantFrom(null, ...ids), categoryIds: fc.subarray(ids, { maxLength: 2 }) },
      attributes: fc.record({ Brand: fc.subarray(BRANDS, { minLength: 1 }) }, { requiredKeys: [] }),
      ...{
        status: fc.constantFrom('active', 'active', 'active', 'draft'),
        variants: fc.array(variant, { minLength: 1, maxLength: 4 }),
      },
    });
    const made = [];
    for (const one of fc.sample(product, { seed: 1, numRuns: 25 })) made.push(await createProduct(store, one));
    await patch(`/variants/${made[0].variants[0].id}`, { archived: true });
    const products = await store.guest.all('/products');

    const among = (values = [], own = []) => values.length === 0 || values.some((value) => own.includes(value));
    const chosen = ({ variants }, { Size, Colour }) =>
      variants.filter(({ options }) => among(Size, [options.Size]) && among(Colour, [options.Colour]));
    const matching = (filter) =>
      products.filter((one) => {
        const { category: id, Brand, Size = [], Colour = [], maxPrice, inStock } = filter;
        const variants = chosen(one, filter);
        const priced = variants.filter(({ price }) => maxPrice === undefined || (price !== null && price <= maxPrice));
        const hasOption = Size.length + Colour.length > 0;
        const available = (inStock && hasOption ? priced : variants).some(({ stock }) => stock !== 0);
        return (
          among(id && (id === top.id ? ids.slice(0, 3) : [id]), [one.categoryId, ...one.categoryIds]) &&
          among(Brand, one.attributes.Brand) &&
          (priced.length > 0 || (!hasOption && maxPrice === undefined)) &&
          (inStock ?? available) === available
        );
      });
    const filters = fc.record(
      {
        ...{ category: fc.constantFrom(...ids), maxPrice: fc.constantFrom(100, 200), inStock: fc.boolean() },
        ...{ Size: fc.subarray(SIZES), Colour: fc.subarray(COLOURS), Brand: fc.subarray(BRANDS) },
      },
      { requiredKeys: [] },
    );

    for (const filter of [{}, ...fc.sample(filters, { seed: 1, numRuns: 50 })]) {
      const { Size = [], Colour = [], Brand = [], ...plain } = filter;
      const query = new URLSearchParams([
        ...Object.entries(plain),
        ...Size.map((value) => ['option', `Size:${value}`]),
        ...Colour.map((value) => ['option', `Colour:${value}`]),
        ...Brand.map((value) => ['attribute', `Brand:${value}`]),
      ]);
      const count = (changes) => matching({ ...filter, ...changes }).length;
      const expected = (name, values) =>
        values.map((value) => ({ value, count: count({ [name]: [value] }) })).filter((one) => one.count);
      const facets = await ok(store.guest.get(`/product-facets?${query}`));
      const valuesOf = (name) =>
        [...facets.options, ...facets.attributes].find((one) => one.name === name)?.values ?? [];
      const prices = matching({ ...filter, maxPrice: undefined })
        .flatMap((one) => chosen(one, filter))
        .filter(({ price, stock }) => price !== null && !(stock === 0 && filter.inStock && Size.length + Colour.length))
        .map(({ price }) => price);

      expect([filter, await store.guest.all(`/products?${query}`)]).toEqual([filter, matching(filter)]);
      expect([filter, facets]).toMatchObject([
        filter,
        {
          total: count({}),
          categories: categories.map(({ id }) => ({ id, count: count({ category: id }) })).filter((one) => one.count),
          price: prices.length ? { min: Math.min(...prices), max: Math.max(...prices) } : { min: null, max: null },
          stock: { inStock: count({ inStock: true }), soldOut: count({ inStock: false }) },
        },
      ]);
      for (const [name, values] of Object.entries({ Size: SIZES, Colour: COLOURS, Brand: BRANDS }))
        expect([filter, new Set(valuesOf(name))]).toEqual([filter, new Set(expected(name, values))]);
    }
  });

  it("list values in the shop's order, which staff can change", async () => {
    const withValues = (name, ...values) =>
      createProduct(store, { variants: values.map((value) => ({ price: 1, options: { [name]: value } })) });
    const order = async () =>
      (await read('/product-facets')).options.map(({ values }) => values.map(({ value }) => value).join());
    const { id } = await withValues('Cup', 'Grande', 'Venti');
    await withValues('Cup', 'Tall', 'Grande');
    for (const size of ['L', 'S', 'M']) await withValues('Size', size);
    expect(await order()).toEqual(['Tall,Grande,Venti', 'S,M,L']);

    const options = [{ name: 'Cup', values: ['Venti', 'Grande'] }];
    expect((await ok(store.admin.put(`/products/${id}/option-order`, { options }))).options).toEqual(options);
    expect((await order())[0]).toBe('Tall,Venti,Grande');
  });

  it.each([
    ['option=Size', 'option:invalid_format'],
    [[...'abcdefghijk'].map((name) => `attribute=${name}:1`).join('&'), 'attribute:too_many'],
    ['ids=1,2', 'ids:invalid_format'],
  ])('refuse %s', async (query, fault) => {
    expect(brief(await store.guest.get(`/product-facets?${query}`))).toBe(`422 validation_failed ${fault}`);
  });
});

describe('products', () => {
  it('are filtered by tag and ids, and keep their metadata from the public', async () => {
    const tagged = await createProduct(store, { name: 'Tagged', tags: ['gift'], metadata: { cost: '3' } });
    const plain = await createProduct(store, { name: 'Plain' });

    expect([await namesIn('tag=gift'), await namesIn(`ids=${plain.id},${randomUUID()}`)]).toEqual([
      ['Tagged'],
      ['Plain'],
    ]);
    expect(tagged.metadata).toEqual({ cost: '3' });
    for (const path of ['/products', '/products/tagged', '/products?q=tagged&sort=relevance'])
      expect(JSON.stringify(await ok(store.guest.get(path)))).not.toContain('metadata');
  });

  it("let a variant show one of the product's images, until that is deleted", async () => {
    const [{ id, variants }, other] = [await createProduct(store), await createProduct(store)];
    const image = await post(`/products/${id}/images`, form(await picture()));

    expect(await patch(`/variants/${variants[0].id}`, { imageId: image.id })).toMatchObject({ imageId: image.id });
    expect(brief(await store.admin.patch(`/variants/${other.variants[0].id}`, { imageId: image.id }))).toBe(
      '422 validation_failed imageId:not_found',
    );
    const page = await (await Surfer.signedIn(store)).open(`/admin/variants/${variants[0].id}`);
    for (const imageId of ['', image.id]) {
      await page.submit('Save', { imageId });
      expect((await read(`/variants/${variants[0].id}`)).imageId).toBe(imageId || null);
    }
    await ok(store.admin.delete(`/products/${id}/images/${image.id}`));
    expect((await read(`/variants/${variants[0].id}`)).imageId).toBeNull();
  });

  it('get every missing variant from lists of values', async () => {
    const { id } = await createProduct(store, { variants: [{ price: 5, options: { Colour: 'Red', Size: 'M' } }] });
    const options = [
      { name: 'Size', values: ['S', 'M'] },
      { name: 'Colour', values: ['Red', 'Sky blue'] },
    ];
    const make = (more) =>
      store.admin.post(`/products/${id}/variant-combinations`, {
        options,
        price: 9,
        stock: 2,
        skuPrefix: 'T',
        ...more,
      });

    const { variants } = await ok(make());
    expect(variants.map(({ sku, price, stock }) => `${sku} ${price} ${stock}`)).toEqual([
      'T-S-RED 9 2',
      'T-S-SKY-BLUE 9 2',
      'null 5 null',
      'T-M-SKY-BLUE 9 2',
    ]);
    expect((await ok(make())).variants).toEqual(variants);
    const many = [...'abcdefghij'].map((name) => ({ name, values: ['1', '2'] }));
    expect(brief(await make({ options: many }))).toBe('422 validation_failed options:too_many');
  });

  it('are related by what is bought together, then by category, and sort by sales', async () => {
    const { id: categoryId } = await category('Tea');
    const made = {};
    for (const name of ['Pot', 'Cup', 'Tray', 'Leaves', 'Hidden'])
      made[name] = await createProduct(store, {
        name,
        categoryId: ['Pot', 'Leaves'].includes(name) ? categoryId : null,
      });
    const order = (...names) =>
      post('/orders', cart(...names.map((name) => [made[name].variants[0], name === 'Tray' ? 5 : 1])));
    for (const names of [['Pot', 'Cup', 'Tray', 'Hidden'], ['Pot', 'Cup'], ['Cup']])
      await post(`/orders/${(await order(...names)).id}/pay`);
    await order('Pot', 'Tray');
    await patch('/products/hidden', { status: 'draft' });
    await store.app.get(SalesService).recount();

    expect((await ok(store.guest.get('/products/pot/related'))).items.map(({ name }) => name)).toEqual([
      'Cup',
      'Tray',
      'Leaves',
    ]);
    expect(await namesIn('sort=-unitsSold')).toEqual(['Tray', 'Cup', 'Pot', 'Leaves']);
  });

  it.each([
    ['products', (slug) => createProduct(store, { slug })],
    ['categories', (slug) => post('/categories', { name: 'Any', slug })],
    ['posts', (slug) => post('/posts', { title: 'Any', body: 'Text.', status: 'published', slug })],
  ])('/%s are found by an old slug, until another takes it', async (path, create) => {
    const { id } = await create('first');
    for (const slug of ['second', 'third']) await patch(`/${path}/${id}`, { slug });
    const other = await create('second');

    expect(await ok(store.guest.get(`/${path}/first`))).toMatchObject({ id, slug: 'third' });
    expect((await ok(store.guest.get(`/${path}/second`))).id).toBe(other.id);
    const named = {
      products: { name: 'First', variants: [{ price: 1 }] },
      categories: { name: 'First' },
      posts: { title: 'First', body: 'Text.' },
    };
    expect((await post(`/${path}`, named[path])).slug).toBe('first-2');
    await ok(store.admin.delete(`/${path}/${id}`));
    expect((await store.guest.get(`/${path}/first`)).status).toBe(404);
  });
});

describe('a bulk update', () => {
  const prices = async () =>
    (await store.admin.all('/products?status=any&sort=name')).map(({ variants }) => variants.map(({ price }) => price));
  let sale, cup;
  beforeEach(async () => {
    sale = await category('Sale');
    const variants = [1005, 2, null].map((price) => ({ price, stock: 5 }));
    await createProduct(store, {
      name: 'Bowl',
      status: 'draft',
      categoryId: (await category('Below', sale)).id,
      variants,
    });
    cup = await createProduct(store, { name: 'Cup', tags: ['old', 'kept'] });
  });

  it.each(['option', 'attribute'])('refuses an empty list as its filter %s', async (name) => {
    const answer = await store.admin.post('/product-updates', { filter: { [name]: [] }, pricePercent: 10 });
    expect(brief(answer)).toBe(`422 validation_failed filter.${name}:too_few`);
  });

  it('shows old and new in a dry run, rounds half up, and happens once under one key', async () => {
    const update = { filter: { category: 'sale' }, pricePercent: 10 };
    const dry = await post('/product-updates', { ...update, dryRun: true });
    expect(dry).toMatchObject({
      products: 1,
      variants: 1,
      changes: [{ from: { variants: [{ price: 1005 }] }, to: { variants: [{ price: 1106 }] } }],
    });
    expect(await prices()).toEqual([[1005, 2, null], [1000]]);

    for (let tries = 0; tries < 2; tries++)
      expect(await post('/product-updates', update, { 'idempotency-key': 'once' })).toEqual(dry);
    expect(await prices()).toEqual([[1106, 2, null], [1000]]);
    await store.settled();
    expect(await store.admin.all('/audit-log?action=products.updated')).toMatchObject([
      { details: { ...update, products: 1 } },
    ]);
  });

  it('changes status, categories and tags, and all products or none', async () => {
    const update = { status: 'archived', categoryId: sale.id, addTags: ['new'], removeTags: ['old'] };
    expect(await post('/product-updates', { filter: { tag: 'old' }, ...update })).toMatchObject({
      products: 1,
      variants: 0,
    });
    expect(await read('/products/cup')).toMatchObject({
      status: 'archived',
      categoryId: sale.id,
      tags: ['kept', 'new'],
      version: 2,
    });

    for (const [body, fault] of [
      [{ priceAmount: -3 }, 'priceAmount:out_of_range'],
      [{ priceAmount: 1, pricePercent: 1 }, 'priceAmount:conflict'],
      [{ addCategoryIds: [randomUUID()] }, 'addCategoryIds:not_found'],
      [{}, 'body:required'],
    ])
      expect(brief(await store.admin.post('/product-updates', { filter: {}, ...body }))).toBe(
        `422 validation_failed ${fault}`,
      );
    expect(await post('/product-updates', { filter: { ids: [] }, priceAmount: 1 })).toMatchObject({ products: 0 });
    expect(await prices()).toEqual([[1005, 2, null], [1000]]);
  });

  it('lets orders through until it merges', async () => {
    const lock = await holdLocks(store, 'SELECT FROM search_documents FOR UPDATE');
    const running = post('/product-updates', { filter: {}, priceAmount: 50 });
    await lock.waiters(1);

    expect((await post('/orders', cart([cup.variants[0], 1]))).total).toBe(1000);
    await lock.release();
    await running;
    expect((await read('/products/cup')).variants).toMatchObject([{ price: 1050, stock: 9 }]);
  });
});

describe('with every field set', () => {
  async function fill() {
    const shoes = await post('/categories', {
      name: 'Shoes',
      seoTitle: 'Buy shoes',
      seoDescription: 'All sizes.',
      position: 7,
    });
    const [wear, featured] = [await category('Wear'), await category('Featured')];
    await patch(`/categories/${shoes.id}`, { parentId: wear.id });
    await importFile(
      store.admin,
      `Handle,Title,Vendor,Variant Price,Variant Grams,Image Src,Variant Image\nboot,Boot,Acme,5,850,,https://example.com/a.jpg`,
    );
    expect(await read('/products/boot')).toMatchObject({
      attributes: { Brand: ['Acme'] },
      variants: [{ weightGrams: 850, imageId: expect.any(String) }],
    });
    await patch('/products/boot', {
      ...{
        categoryId: shoes.id,
        categoryIds: [featured.id, wear.id],
        taxClass: 'reduced',
        maxPerOrder: 2,
        seoTitle: '=Boot',
        seoDescription: 'Dry feet.',
      },
      attributes: { Brand: ['Acme, Inc.', 'C:\\'], 'Sole: kind': ['Rubber'] },
      metadata: Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`a:${at}`, '"x\n'.repeat(160)])),
    });
  }

  async function contents() {
    const [categories, products] = [await store.admin.all('/categories'), await store.admin.all('/products')];
    const names = new Map([...categories, ...products[0].images].map(({ id, slug, url }) => [id, slug ?? url]));
    const plain = (key, value) =>
      /^(id|productId|version|.*edAt)$/.test(key) ? undefined : (names.get(value) ?? value);
    return JSON.parse(JSON.stringify({ categories, products }, plain));
  }

  it.each(['csv', 'xlsx'])('an export as %s brings all of it back', async (format) => {
    await fill();
    const [before, file] = [await contents(), await read(`/product-export?format=${format}`)];
    expect((await importFile(store.admin, file)).counts).toMatchObject({ productsUpdated: 0, variantsUpdated: 0 });
    await store.sql('TRUNCATE categories, products CASCADE');

    expect((await importFile(store.admin, file)).problems).toEqual([]);
    expect(await contents()).toEqual(before);
  });

  it('saving in the back office loses none of it', async () => {
    await fill();
    const [before, surfer, boot] = [await contents(), await Surfer.signedIn(store), await read('/products/boot')];
    for (const page of [`products/${boot.id}`, `variants/${boot.variants[0].id}`, `categories/${boot.categoryId}`])
      expect((await (await surfer.open(`/admin/${page}`)).submit('Save')).notice).toMatch(/is saved/);
    expect(await contents()).toEqual(before);

    await (await surfer.open(`/admin/products/${boot.id}`)).submit('Save', { attributes: 'Material: Wool, Felt' });
    await surfer.submit('Save', { options: 'Size: 40, 41' });
    expect(await read('/products/boot')).toMatchObject({
      attributes: { Material: ['Wool', 'Felt'] },
      options: [{ name: 'Size', values: ['40', '41'] }],
    });
  });
});
