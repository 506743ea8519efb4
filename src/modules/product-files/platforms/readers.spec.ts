import { workbook } from '../../../../test/support/files.js';
import { SAMPLES } from '../../../../test/support/platform-samples.js';
import { csv, read } from '../../../../test/support/reading.js';

const sample = (name, options = {}) => read(csv(SAMPLES[name]), options);

it("adds Wix's surcharges, takes off its discounts, and keeps what it hides", async () => {
  const { format, products } = await sample('wix', { weightUnit: 'kg' });

  expect(format).toBe('wix');
  expect(products).toMatchObject([
    {
      ...{
        name: 'Linen apron',
        status: 'active',
        category: { name: 'Kitchen' },
        furtherCategories: [{ name: 'Gifts' }],
      },
      images: [{ url: 'https://static.wixstatic.com/media/a1~mv2.jpg' }, {}],
      variants: [
        {
          sku: 'AP-B',
          options: { Colour: 'Black' },
          price: 2255,
          compareAtPrice: 2505,
          stock: 4,
          weightGrams: 250,
          archived: false,
        },
        { sku: 'AP-W', price: 1625, stock: 0, archived: true },
      ],
    },
    { status: 'draft', variants: [{ sku: 'OB', price: 2550, compareAtPrice: 3000, stock: null }] },
  ]);
});

it("reads Wix's newer layout, and leaves out weights of no known unit", async () => {
  expect((await sample('wixNewer')).products).toMatchObject([
    {
      images: [{ url: 'https://static.wixstatic.com/media/a1~mv2.jpg' }],
      variants: [
        { options: { Size: 'S' }, price: 1850, compareAtPrice: 2200, stock: 4 },
        { price: 1950, stock: null },
      ],
    },
  ]);
  const { variants, problems } = await sample('wix');
  expect([variants[0].weightGrams, problems[0].message]).toEqual([undefined, expect.stringContaining('--weight-unit')]);
});

it("takes Squarespace's sale price only while it is on sale", async () => {
  expect((await sample('squarespace')).products).toMatchObject([
    {
      ...{
        slug: 'apron',
        status: 'active',
        category: { ancestors: ['Kitchen'], name: 'Table linen' },
        images: [{}, {}],
      },
      variants: [
        { options: { Size: 'S' }, price: 1550, compareAtPrice: 2000, stock: 4 },
        { price: 2200, compareAtPrice: null, stock: null },
      ],
    },
    { status: 'draft', variants: [{ price: 3000, stock: 0 }] },
  ]);
});

it("adds up Square's enabled locations, and keeps two items of one name apart", async () => {
  expect((await sample('square')).products).toMatchObject([
    {
      category: { name: 'Kitchen' },
      variants: [
        { options: { Variation: 'Small' }, price: 1550, stock: 6, weightGrams: 227 },
        { price: null, stock: 7 },
      ],
    },
    { name: 'Oak board', status: 'draft', variants: [{ price: 3000, stock: null }] },
    { name: 'Oak board', status: 'archived' },
  ]);
});

it("gives no variant an Etsy listing's quantity, and says what to check", async () => {
  const { products, warnings } = await sample('etsy');

  expect(products).toMatchObject([
    { name: "Baker's apron", tags: ['home gift', 'linen'], addedAttributes: { Material: ['Linen'] } },
    { variants: [{ sku: 'OB', price: 3000, stock: 3 }] },
  ]);
  expect(
    products[0].variants.map(({ options, sku, price, stock }) => [
      Object.entries(options).join(' '),
      sku,
      price,
      stock,
    ]),
  ).toEqual(
    ['Black Size,S', 'Black Size,M', 'White Size,S', 'White Size,M'].map((options) => [
      `Shade,${options}`,
      undefined,
      2050,
      0,
    ]),
  );
  expect(warnings).toEqual(['2 QUANTITY', '2 PRICE']);
});

it('refuses an Etsy listing of more variations than a product can have', async () => {
  const values = Array.from({ length: 5000 }, (_, index) => `v${index}`).join();
  const row = SAMPLES.etsy[1].with(10, values).with(13, values);
  await expect(read(csv([SAMPLES.etsy[0], row]))).rejects.toThrow('row 2 has more than 1000 variants');
});

it("gathers Magento's variants, and skips store views and bundles", async () => {
  const { products, warnings } = await sample('magento', { imageBaseUrl: 'https://example.com/media/' });

  expect(products).toMatchObject([
    {
      ...{
        name: 'Linen apron',
        status: 'active',
        category: { ancestors: ['Kitchen'], name: 'Pots, pans' },
        furtherCategories: [],
      },
      images: [{ url: 'https://example.com/media/a/p/apron.jpg' }],
      variants: [
        { sku: 'AP-S', options: { Size: 'S' }, price: 1550, compareAtPrice: 2000, stock: 4, archived: false },
        { sku: 'AP-M', price: 2200, stock: 0, archived: true },
      ],
    },
    { status: 'draft', taxClass: 'exempt', variants: [{ stock: null }] },
  ]);
  expect(warnings).toEqual(['2 special_price_to_date', '7 product_type']);
});

it("lets BigCommerce's variants inherit prices, and tracks only what it tracked", async () => {
  expect((await sample('bigcommerce')).products).toMatchObject([
    {
      images: [{ url: 'https://example.com/1.jpg' }],
      variants: [
        { options: { Size: 'S' }, price: 1550, compareAtPrice: 2000, stock: 4 },
        { price: 2200, compareAtPrice: null, stock: 2 },
      ],
    },
    { status: 'draft', variants: [{ price: 3000, compareAtPrice: 3500, stock: null }] },
  ]);
});

it("applies BigCommerce's older rules, and multiplies no stock that variants share", async () => {
  const { products, variants, warnings } = await sample('bigcommerceOlder');

  expect(products).toMatchObject([{ category: { ancestors: ['Kitchen'], name: 'Linen' } }]);
  expect(variants).toMatchObject([
    { options: { Size: 'S', Colour: 'Black' }, price: 2000, stock: 0 },
    { price: 2250, stock: 0 },
    { price: 2400, stock: 0 },
  ]);
  expect(warnings).toEqual(['2 Current Stock Level']);
});

it("applies PrestaShop's discounts within their dates", async () => {
  expect((await sample('prestashop')).products).toMatchObject([
    {
      status: 'active',
      addedAttributes: { Material: ['Linen'] },
      variants: [{ sku: 'AP', price: 1800, compareAtPrice: 2000, stock: 4, backorder: true }],
    },
    { status: 'draft', variants: [{ price: 3000, backorder: false }] },
  ]);
});

it("splits Vendure's options and facets", async () => {
  expect((await sample('vendure')).products).toMatchObject([
    {
      ...{ category: { name: 'Kitchen' }, addedAttributes: { Brand: ['Flax'] }, taxClass: 'reduced' },
      variants: [
        { options: { size: 'S', colour: 'Black' }, price: 2050, stock: 4 },
        { sku: 'AP-M', stock: null },
      ],
    },
  ]);
});

it("adds up the units on hand in Shopify's inventory export, in either layout", async () => {
  const wide = await read('Handle,Title,Option1 Name,Option1 Value,SKU,HS Code,COO,Shop,Van\na,A,Size,S,S,6109,PT,4,2');
  expect([...(await sample('shopifyInventory')).variants, ...wide.variants].map(({ stock }) => stock)).toEqual([
    6,
    undefined,
    6,
    6,
  ]);
});

describe.each(Object.entries(SAMPLES))('%s as people save it', (_, rows) => {
  const [header, ...body] = rows;
  const cells = (change) => [header, ...body.map((row) => row.map(change))];
  const essence = async (file) =>
    JSON.stringify((await read(file, { weightUnit: 'kg' })).products, (key, value) =>
      key === 'row' ? undefined : value,
    );

  it.each(
    Object.entries({
      'semicolons and decimal commas': () =>
        csv(
          cells((cell) => cell.replace(/^(-?\d+)\.(\d+)$/, '$1,$2')),
          ';',
        ),
      'a title, the header again and a totals row': () =>
        csv([
          ['Export'],
          header,
          body[0],
          header,
          ...body.slice(1),
          header.map((__, index) => ['Total', '12'][index] ?? ''),
        ]),
      'columns in reverse': () => csv(rows.map((row) => header.map((__, index) => row[index] ?? '').reverse())),
      'a workbook': () => workbook(cells((cell) => (/^-?[\d.]+$/.test(cell) ? Number(cell) : cell))),
    }),
  )('reads the same with %s', async (__, save) => {
    expect(await essence(await save())).toBe(await essence(csv(rows)));
  });
});
