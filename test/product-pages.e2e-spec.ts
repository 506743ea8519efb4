import sharp from 'sharp';
import { ok } from './support/client.js';
import { cart, createProduct, createVariant, stockOf } from './support/factories.js';
import { createStaff } from './support/staff.js';
import { useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

const store = useStore();
let admin;
beforeAll(async () => (admin = await Surfer.signedIn(store)));

const read = ({ id }) => ok(store.admin.get(`/products/${id}`));
const open = ({ id }) => admin.open(`/admin/products/${id}`);
const cell = ({ id }, part) => `variants.${id}.${part}`;
const sizes = (...values) => values.map((Size) => ({ price: 1000, stock: 10, options: { Size } }));

async function picture(width) {
  const create = { width, height: 8, channels: 3, background: 'red' };
  return new File([await sharp({ create }).png().toBuffer()], `${width}.png`);
}

describe('options', () => {
  it('make the variants of a new product', async () => {
    await admin.open('/admin/products/new');

    await admin.submit('Create the product', {
      name: 'Tee',
      price: '19',
      sku: 'TEE',
      stock: '4',
      options: 'Size: S, M, L',
      file: await picture(8),
    });

    expect(await read({ id: admin.url.pathname.split('/').at(-1) })).toMatchObject({
      images: [{ width: 8 }],
      variants: ['S', 'M', 'L'].map((Size) => ({ options: { Size }, sku: `TEE-${Size}`, price: 1900, stock: 4 })),
    });
  });

  it('keep the variants that there are, when one is added or renamed', async () => {
    const product = await createProduct(store);
    await (await open(product)).submit('Save', { options: 'Size: S, M' });

    await admin.submit('Save', { options: 'Fit: S, M\nColour: Red' });

    expect((await read(product)).variants).toMatchObject([
      { id: product.variants[0].id, options: { Fit: 'S', Colour: 'Red' }, stock: 10 },
      { options: { Fit: 'M', Colour: 'Red' }, price: 1000, stock: 0 },
    ]);
  });

  it('drop a value only with its variant', async () => {
    const product = await createProduct(store, { variants: sizes('S', 'M') });

    await (await open(product)).submit('Save', { name: 'Renamed', options: 'Size: S' });
    expect([admin.all('.error')[0], (await read(product)).name]).toEqual([
      expect.stringContaining('must keep “M”'),
      product.name,
    ]);
    await admin.submit('Save', { options: '' });
    expect(admin.all('.error')[0]).toContain('two variants alike');
    await admin.submit('Save', { options: 'Size: S', [cell(product.variants[1], 'remove')]: 'on' });

    expect(await read(product)).toMatchObject({ name: 'Renamed', variants: [{ options: { Size: 'S' } }] });
  });

  it.each([
    ['Size: S', 'must differ'],
    ['Size: S, M, L', 'one value each'],
  ])('of one variant cannot become "%s"', async (options, reason) => {
    const { variants } = await createProduct(store, { variants: sizes('S', 'M') });

    await (await admin.open(`/admin/variants/${variants[1].id}`)).submit('Save', { options });

    expect(admin.all('.error')).toEqual([expect.stringContaining(reason)]);
  });
});

describe('the grid', () => {
  it('saves all rows or none, and does not undo a shipment made meanwhile', async () => {
    await createVariant(store, { sku: 'TAKEN' });
    const product = await createProduct(store, { variants: sizes('S', 'M', 'L') });
    const [small, medium, large] = product.variants;
    await open(product);
    const order = await ok(store.admin.post('/orders', cart([small, 3])));
    for (const step of ['pay', 'ship']) await ok(store.admin.post(`/orders/${order.id}/${step}`, {}));

    await admin.submit('Save', {
      [cell(small, 'price')]: '12,50',
      [cell(medium, 'onHand')]: '2',
      [cell(medium, 'sku')]: 'TAKEN',
      [cell(large, 'onHand')]: '',
    });
    expect([admin.all('td .error'), (await read(product)).variants[0].price]).toEqual([
      ['Another variant has this SKU.'],
      1000,
    ]);
    await admin.submit('Save', { [cell(medium, 'sku')]: 'FREE' });

    expect((await read(product)).variants).toMatchObject([
      { price: 1250, stock: 7 },
      { sku: 'FREE', stock: 2 },
      { stock: null },
    ]);
  });

  it('has no stock for someone who may not count it', async () => {
    const product = await createProduct(store);
    const writer = await Surfer.signedIn(
      store,
      (await createStaff(store, ['products:read', 'products:write'])).user.email,
    );

    await (
      await writer.open(`/admin/products/${product.id}`)
    ).submit('Save', { [cell(product.variants[0], 'onHand')]: '99' });

    expect([writer.notice, await stockOf(store, product.variants[0])]).toEqual(['The product is saved.', 10]);
  });
});

it('adds several pictures with the typed text, names a file that is none, and reorders and removes them', async () => {
  const product = await createProduct(store);
  const file = [await picture(8), new File(['text'], 'notes.txt'), await picture(9), await picture(10)];

  await (await open(product)).submit('Save', { name: 'Typed', file });
  const { name, images } = await read(product);
  expect([name, images.length, admin.notice]).toEqual(['Typed', 3, expect.stringContaining('notes.txt was not added')]);
  const [, second, third] = images.map(({ id }) => `images.${id}`);
  await admin.submit('Save', { [`${third}.place`]: '1', [`${third}.alt`]: 'Red', [`${second}.remove`]: 'on' });

  expect((await read(product)).images).toMatchObject([{ width: 10, alt: 'Red' }, { width: 8 }]);
});

it('changes the ticked products only as their preview showed', async () => {
  const [ticked, other] = [await createProduct(store), await createProduct(store)];
  await admin.open(`/admin/products/change?row-${ticked.id}=on`);

  expect((await admin.submit('Preview')).notice).toBe('Choose at least one change.');
  await admin.submit('Preview', { pricePercent: '-20', status: 'draft' });
  expect(admin.all('td')).toEqual(['Test product', '$10.00; Active', '$8.00; Draft']);
  await admin.submit('Change 1 product', { pricePercent: '-50' });
  expect([admin.all('td')[2], (await read(ticked)).status]).toEqual(['$5.00; Draft', 'active']);
  await admin.submit('Change 1 product');

  expect([await read(ticked), await read(other)]).toMatchObject([
    { status: 'draft', variants: [{ price: 500 }] },
    { status: 'active', variants: [{ price: 1000 }] },
  ]);
});

it('counts stock by scans, and keeps the list after an unknown code', async () => {
  const [mug, cup] = [await createVariant(store, { barcode: '4001' }), await createVariant(store, { sku: 'CUP' })];
  await admin.open('/admin/stock-count');

  for (const code of ['4001', 'CUP', '4001', '999']) await admin.submit('Add', { code });
  expect([admin.all('.error'), await stockOf(store, mug)]).toEqual([['No item has the barcode or SKU 999.'], 10]);
  await admin.submit('Save the count', { [`${cup.id}.onHand`]: '40' });

  expect([await stockOf(store, mug), await stockOf(store, cup)]).toEqual([2, 40]);
});

it("picks a discount's products by search, and keeps what was typed", async () => {
  const [teapot, tray] = [await createProduct(store, { name: 'Teapot' }), await createProduct(store, { name: 'Tray' })];
  await (
    await admin.open('/admin/discounts/new')
  ).submit('Find', { code: 'TEA', percentOff: '5', productSearch: 'teapot' });
  await admin.submit('Find', { productIds: teapot.id, productSearch: 'tray' });

  await admin.submit('Create the discount', { productIds: [teapot.id, tray.id] });
  await admin.submit('Save');

  const [{ code, productIds }] = await store.admin.all('/discounts');
  expect([admin.notice, code, productIds.sort()]).toEqual([
    'The discount is saved.',
    'TEA',
    [teapot.id, tray.id].sort(),
  ]);
});

it('turns a search without results into a synonym', async () => {
  await createProduct(store, { name: 'Beaker' });
  const search = () => store.guest.all('/products?q=tumbler&sort=relevance');
  await search();

  await admin.open('/admin/synonyms/missed');
  await admin.open(admin.page.querySelector('td a').attributes.href);
  expect(admin.page.querySelector('[name=words]').attributes.value).toBe('tumbler');
  await admin.submit('Create the synonym', { words: 'tumbler, beaker' });
  await (await admin.open('/admin/synonyms/missed')).submit('Dismiss');

  expect([await search(), await store.admin.all('/search-misses')]).toMatchObject([[{ name: 'Beaker' }], []]);
});

it('tells of a price that someone else changed meanwhile, and leaves their new variant alone', async () => {
  const product = await createProduct(store, { variants: sizes('S') });
  await open(product);
  await ok(store.admin.patch(`/variants/${product.variants[0].id}`, { price: 700 }));
  expect((await admin.submit('Save')).all('.theirs')).toEqual(['Saved now: 7.00']);
  await ok(store.admin.post(`/products/${product.id}/variants`, { price: 900, stock: 3, options: { Size: 'M' } }));

  expect((await admin.submit('Save')).status).toBe(412);
  await admin.submit('Save', { options: 'Size: S, M' });

  expect((await read(product)).variants).toMatchObject([{ price: 1000 }, { price: 900, stock: 3 }]);
});

it("saves a category's picture with its text, and links its products only for those who may see them", async () => {
  const writer = await Surfer.signedIn(store, (await createStaff(store, ['products:write'])).user.email);
  await (await writer.open('/admin/categories/new')).submit('Create the category', { name: 'Bath' });

  await writer.submit('Save', { description: 'Wet', alt: 'Red', file: await picture(8) });

  expect(await store.admin.all('/categories')).toMatchObject([{ description: 'Wet', image: { alt: 'Red' } }]);
  expect((await writer.open('/admin/categories')).all('td a')).toEqual(['Bath']);
});
