import { randomUUID } from 'node:crypto';
import { brief, ok, tally } from './support/client.js';
import { atOnce, cart, createProduct, createVariant, stockOf, times } from './support/factories.js';
import { useStore } from './support/store.js';

const store = useStore();
let editor;
beforeAll(async () => (editor = await store.register('editor')));
const etagOf = async (path) => (await editor.get(path)).headers.get('etag');

describe('categories', () => {
  it('are created, read, edited and deleted', async () => {
    const { body, headers } = await editor.post('/categories', { name: 'Thé & Café' });
    const stale = { 'if-match': headers.get('etag') };

    expect(body).toMatchObject({ slug: 'the-cafe', name: 'Thé & Café', description: '' });
    expect(await ok(store.guest.get('/categories/the-cafe'))).toEqual(body);
    expect(await ok(editor.patch(headers.get('location'), { name: 'Drinks' }, stale))).toMatchObject({
      slug: 'the-cafe',
      name: 'Drinks',
      version: 2,
    });
    expect(brief(await editor.delete('/categories/the-cafe', stale))).toBe('412 precondition_failed');
    expect(brief(await editor.delete('/categories/the-cafe'))).toBe('204');
    expect(brief(await store.guest.get('/categories/the-cafe'))).toBe('404 not_found');
  });

  it('keep their slugs apart, and stay while they have products', async () => {
    const [first, second] = await atOnce(2, () => ok(editor.post('/categories', { name: 'Twin' })));
    const product = await createProduct(store, { categoryId: first.id });

    expect((await store.guest.all('/categories?limit=1')).map(({ slug }) => slug)).toEqual(['twin', 'twin-2']);
    expect(brief(await editor.patch(`/categories/${second.id}`, { slug: first.slug }))).toBe('409 slug_taken');
    expect(brief(await editor.delete(`/categories/${first.id}`))).toBe('409 category_in_use');
    await ok(editor.patch(`/products/${product.id}`, { categoryId: null }));
    expect(brief(await editor.delete(`/categories/${first.id}`))).toBe('204');
  });
});

describe('products', () => {
  it('start as drafts that only staff see', async () => {
    const variants = [
      { sku: 'Z', options: { Size: 'L', Colour: 'Red' }, price: 500, stock: 4 },
      { sku: 'A', price: null },
    ];
    const { body, headers } = await editor.post('/products', { name: 'Lamp', variants });
    const paths = [headers.get('location'), '/products/lamp', `/variants/${body.variants[0].id}`];
    const publicly = () => Promise.all(paths.map(async (path) => (await store.guest.get(path)).status));

    expect(body).toMatchObject({
      slug: 'lamp',
      status: 'draft',
      variants: [variants[0], { sku: 'A', options: {}, stock: null }],
    });
    expect(Object.keys(body.variants[0].options)).toEqual(['Size', 'Colour']);
    expect(await ok(editor.get('/products/lamp'))).toEqual(body);
    expect(await publicly()).toEqual([404, 404, 404]);
    await ok(editor.patch('/products/lamp', { status: 'active' }));
    expect(await publicly()).toEqual([200, 200, 200]);
  });

  it.each([
    ['Чайник «Утро»', 'чайник-утро'],
    ['抹茶ラテ', '抹茶ラテ'],
    ['!!!', 'product'],
    ['7d0c3a52-1b5e-4c1f-9a57-0f6f2f1c8e41', 'product-7d0c3a52-1b5e-4c1f-9a57-0f6f2f1c8e41'],
  ])('named %s can be read at %s', async (name, slug) => {
    const { id } = await createProduct(store, { name });
    expect(await ok(store.guest.get(`/products/${encodeURIComponent(slug)}`))).toMatchObject({ id, slug });
  });

  it('get different slugs from one name at once, but never in place of a chosen one', async () => {
    const products = await atOnce(12, () => createProduct(store, { name: 'Same' }));

    expect(new Set(products.map(({ slug }) => slug)).size).toBe(12);
    expect(brief(await editor.post('/products', { name: 'X', slug: 'same', variants: [{ price: 1 }] }))).toBe(
      '409 slug_taken',
    );
    expect(brief(await editor.patch('/products/same-2', { slug: 'same' }))).toBe('409 slug_taken');
  });

  it('name the SKU that is taken, and leave nothing behind', async () => {
    await createVariant(store, { sku: 'TAKEN' });
    const create = (...skus) =>
      editor.post('/products', { name: 'Clash', variants: skus.map((sku) => ({ sku, price: 1 })) });

    for (const { body } of [await create('FREE', 'TAKEN'), await create('FREE', 'FREE')]) {
      expect(body).toMatchObject({ code: 'sku_taken', errors: [{ field: 'variants.1.sku' }] });
    }
    expect(brief(await editor.get('/products/clash'))).toBe('404 not_found');
    expect(tally(await Promise.all([create('P', 'Q'), create('Q', 'P')]))).toEqual({ 201: 1, '409 sku_taken': 1 });
  });

  it('refuse a category that does not exist', async () => {
    const { id } = await createProduct(store);
    const categoryId = randomUUID();

    const answers = [
      await editor.post('/products', { name: 'X', categoryId, variants: [{ price: 1 }] }),
      await editor.patch(`/products/${id}`, { categoryId }),
    ];

    expect(tally(answers)).toEqual({ '422 validation_failed categoryId:not_found': 2 });
  });

  it('can be deleted until they are ordered, and then only archived', async () => {
    const unsold = await createProduct(store);
    const sold = await createProduct(store, { variants: [{ price: 1 }, { price: 2 }] });
    const order = await ok(editor.post('/orders', cart([sold.variants[0], 1])));
    await ok(editor.post(`/orders/${order.id}/cancel`));

    expect(brief(await editor.delete(`/products/${unsold.id}`))).toBe('204');
    expect(brief(await editor.get(`/variants/${unsold.variants[0].id}`))).toBe('404 not_found');
    expect(brief(await editor.delete(`/products/${sold.id}`))).toBe('409 already_ordered');
    expect(brief(await editor.delete(`/variants/${sold.variants[0].id}`))).toBe('409 already_ordered');
    await ok(editor.patch(`/products/${sold.id}`, { status: 'archived' }));
    expect(brief(await store.guest.get(`/products/${sold.id}`))).toBe('404 not_found');
  });
});

describe('variants', () => {
  it('are added, edited, archived and deleted', async () => {
    const { id, variants } = await createProduct(store, { variants: [{ sku: 'FIRST', price: 1 }] });
    const added = await ok(editor.post(`/products/${id}/variants`, { sku: 'SECOND', price: 700, stock: 3 }));
    const skus = async (client) => (await ok(client.get(`/products/${id}`))).variants.map(({ sku }) => sku);

    expect(await ok(editor.patch(`/variants/${added.id}`, { price: null, archived: true }))).toMatchObject({
      price: null,
      stock: 3,
      version: 2,
    });
    expect([await skus(editor), await skus(store.guest)]).toEqual([['FIRST', 'SECOND'], ['FIRST']]);
    expect(brief(await editor.patch(`/variants/${added.id}`, { sku: 'FIRST' }))).toBe('409 sku_taken');
    expect(brief(await editor.patch(`/variants/${added.id}`, { stock: 9 }))).toBe(
      '422 validation_failed stock:unknown_field',
    );
    expect(brief(await editor.delete(`/variants/${added.id}`))).toBe('204');
    expect(brief(await editor.delete(`/variants/${variants[0].id}`))).toBe('409 last_variant');
  });

  it('stop at 1,000 to a product', async () => {
    const { id } = await createProduct(store, { variants: times(1000, () => ({ price: 1 })) });
    expect(brief(await editor.post(`/products/${id}/variants`, { price: 1 }))).toBe('409 too_many_variants');
  });
});

describe.each(['products', 'variants'])('the ETag of %s', (kind) => {
  const edit = kind === 'products' ? { description: 'Edited' } : { price: 5 };
  const create = async () => {
    const variant = await createVariant(store);
    const path = `/${kind}/${kind === 'products' ? variant.productId : variant.id}`;
    return { variant, path, etag: await etagOf(path) };
  };

  it('lets one of several edits at once win', async () => {
    const { path, etag } = await create();
    expect(tally(await atOnce(4, () => editor.patch(path, edit, { 'if-match': etag })))).toEqual({
      200: 1,
      '412 precondition_failed': 3,
    });
  });

  it('shows a sale to a reader, but never to an editor', async () => {
    const { variant, path, etag } = await create();
    expect(brief(await editor.get(path, { 'if-none-match': etag }))).toBe('304');

    await ok(editor.post('/orders', cart([variant, 1])));

    expect(brief(await editor.get(path, { 'if-none-match': etag }))).toBe('200');
    expect(brief(await editor.patch(path, edit, { 'if-match': etag }))).toBe('200');
    expect(await stockOf(store, variant)).toBe(9);
  });

  it("goes stale with a variant's edit, and is not matched by nonsense", async () => {
    const { variant, path, etag } = await create();
    await ok(editor.patch(`/variants/${variant.id}`, { price: 1 }));

    for (const tag of [etag, '"nonsense"', ''])
      expect(brief(await editor.patch(path, edit, { 'if-match': tag }))).toBe('412 precondition_failed');
    expect(brief(await editor.patch(path, {}, { 'if-match': '*' }))).toBe('200');
  });
});

describe('stock', () => {
  const adjust = (variant, delta) =>
    editor.post(`/variants/${variant.id}/stock-adjustments`, { delta, reason: 'Count' });
  const ledger = async (variant) => (await editor.all(`/variants/${variant.id}/stock-movements?limit=2`)).reverse();

  it('has a line in the ledger for each change', async () => {
    const variant = await createVariant(store);
    expect(await ok(adjust(variant, 5))).toMatchObject({
      delta: 5,
      stock: 15,
      reason: 'Count',
      userId: editor.user.id,
    });
    const order = await ok(editor.post('/orders', cart([variant, 2])));
    await ok(editor.post(`/orders/${order.id}/cancel`));

    expect(await ledger(variant)).toMatchObject([
      { kind: 'opening', delta: 10, stock: 10 },
      { kind: 'adjustment', delta: 5, stock: 15 },
      { kind: 'sale', delta: -2, stock: 13, orderId: order.id, reason: `Order ${order.number}` },
      { kind: 'return', delta: 2, stock: 15, orderId: order.id },
    ]);
  });

  it('stays between 0 and its limit', async () => {
    const variant = await createVariant(store);

    expect(tally(await atOnce(6, () => adjust(variant, -3)))).toEqual({ 201: 3, '409 insufficient_stock': 3 });
    for (const delta of [0, 2_000_000_000])
      expect(brief(await adjust(variant, delta))).toBe('422 validation_failed delta:out_of_range');
    expect(await stockOf(store, variant)).toBe(1);
  });

  it('is written off when tracking ends, and starts again at 0', async () => {
    const variant = await createVariant(store);
    const track = async (trackStock) => (await ok(editor.patch(`/variants/${variant.id}`, { trackStock }))).stock;

    expect([await track(true), await track(false)]).toEqual([10, null]);
    expect(brief(await adjust(variant, 1))).toBe('409 stock_not_tracked');
    expect(await track(true)).toBe(0);
    expect((await ledger(variant)).map(({ delta }) => delta)).toEqual([10, -10]);
  });
});
