import { Settings } from '#core/config/settings.js';
import { examine } from '#operations/doctor.js';
import { brief, ok } from './support/client.js';
import { ADDRESS, atOnce, cart, createProduct, createVariant, lapse } from './support/factories.js';
import { faultsInBooks } from './support/sale.js';
import { useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';
import { eventually } from './support/waiting.js';

const store = useStore();
const make = (path, body) => ok(store.admin.post(path, body));
const to = (country, more = {}) => ({ shippingAddress: { ...ADDRESS, country, ...more }, email: 'buyer@example.com' });
const quote = (lines, more = {}, client = store.guest) =>
  ok(client.post('/orders/quote', { ...cart(...lines), ...more }));
const order = (lines, more = {}, client = store.guest) =>
  client.post('/orders', { ...cart(...lines), ...to('US'), ...more });
const item = async (price, taxClass = 'standard', more = {}) =>
  (await createProduct(store, { taxClass, variants: [{ price, stock: null, ...more }] })).variants[0];

async function germany() {
  await make('/tax-rates', { name: 'VAT', country: 'DE', percent: 19, appliesToShipping: true });
  await make('/shipping-methods', { name: 'Post', price: 800 });
  return make('/tax-rates', { name: 'VAT', country: 'DE', percent: 7, taxClass: 'reduced', appliesToShipping: true });
}

afterEach(async () => {
  expect(await faultsInBooks(store)).toEqual([]);
  await store.sql(
    'DELETE FROM tax_rates; DELETE FROM shipping_methods; DELETE FROM discounts; DELETE FROM price_lists',
  );
  await ok(
    store.admin.patch('/store', {
      taxRounding: 'line',
      pricesIncludeTax: false,
      netPricesWithoutTax: false,
      address: null,
    }),
  );
});

describe('tax', () => {
  it('on shipping follows the goods, and is refunded at the same rates', async () => {
    const reduced = await germany();
    const [book, mug] = [await item(1000, 'reduced'), await item(1000)];
    expect((await quote([[book, 2]], to('DE'))).shippingTax).toBe(56);
    const mixed = await ok(
      order(
        [
          [book, 1],
          [mug, 1],
        ],
        to('DE'),
      ),
    );
    expect([mixed.shippingTax, mixed.shippingParts.map(({ taxTotal }) => taxTotal)]).toEqual([104, [28, 76]]);
    await make(`/orders/${mixed.id}/pay`);

    const refunds = [
      await make(`/orders/${mixed.id}/refunds`, { amount: 333 }),
      await make(`/orders/${mixed.id}/refunds`, { items: [], shipping: true }),
      await make(`/orders/${mixed.id}/refunds`, {}),
    ];

    const taxAt = (rate) =>
      refunds
        .flatMap(({ taxes }) => taxes)
        .reduce((sum, { percent, taxTotal }) => sum + (percent === rate ? taxTotal : 0), 0);
    expect([taxAt(7), taxAt(19)]).toEqual([98, 266]);
    await ok(store.admin.patch(`/tax-rates/${reduced.id}`, { appliesToShipping: false }));
    expect((await quote([[book, 2]], to('DE'))).shippingTax).toBe(152);
  });

  it('knows a region by its code and name, and refuses an order that would escape it', async () => {
    await make('/tax-rates', { name: 'NY', country: 'US', region: 'NY', percent: 4 });
    await make('/tax-rates', { name: 'Own', country: 'US', region: 'Lakeside', percent: 1 });
    const lines = [[await item(1000), 1]];
    const outcome = async (region) => {
      const answer = await order(lines, to('US', { region }));
      return answer.status === 201 ? answer.body.taxTotal : brief(answer);
    };

    expect(
      await Promise.all(['New York', 'US NY', 'us-ny', 'Oregon', 'AE', 'lakeside', 'ZZ', undefined].map(outcome)),
    ).toEqual([
      ...[40, 40, 40, 0, 0, 10],
      '422 validation_failed shippingAddress.region:not_found',
      '422 validation_failed shippingAddress.region:required',
    ]);
    expect((await quote(lines, to('US'))).taxTotal).toBe(0);
    const { id } = await make('/carts', { items: cart(...lines).items });
    expect(
      (await ok(store.admin.patch(`/carts/${id}`, { shippingAddress: { country: 'US' } }))).problems,
    ).toMatchObject([{ code: 'validation_failed', field: 'shippingAddress' }]);
    const twins = await atOnce(3, (index) =>
      store.admin.post('/tax-rates', {
        name: 'CA',
        country: 'US',
        region: ['US-CA', 'California', 'ca'][index],
        percent: 7,
      }),
    );
    expect(twins.map(brief).sort()).toEqual(['201', '409 tax_rate_taken', '409 tax_rate_taken']);
    await make('/tax-rates', { name: 'Rest', country: 'US', percent: 2 });
    expect(await outcome('ZZ')).toBe(20);
  });

  it('takes the rate that fits most closely, and keeps a paid order at its own', async () => {
    for (const [percent, place] of [
      [4, {}],
      [8, { postalCodes: ['100*'] }],
      [9, { postalCodes: ['10001'] }],
    ])
      await make('/tax-rates', { name: 'NY', country: 'US', region: 'NY', percent, ...place });
    await make('/tax-rates', { name: 'IVA', country: 'ES', percent: 21 });
    await make('/tax-rates', { name: 'None', country: 'ES', region: 'Canarias', percent: 0 });
    const lines = [[await item(1000), 1]];
    const at = (postalCode) => to('US', { region: 'NY', postalCode });
    const places = [
      at('12207'),
      at('10002'),
      at('10001-2062'),
      to('ES', { region: 'Las Palmas' }),
      to('ES', { region: 'Madrid' }),
    ];

    expect(await Promise.all(places.map(async (place) => (await quote(lines, place)).taxTotal))).toEqual([
      40, 80, 90, 0, 210,
    ]);
    const { id } = await ok(order(lines, at('10002')));
    const move = (postalCode) =>
      store.admin.patch(`/orders/${id}`, { shippingAddress: at(postalCode).shippingAddress });
    expect((await ok(move('12207'))).taxTotal).toBe(40);
    await make(`/orders/${id}/pay`);
    expect([brief(await move('12208')), brief(await move('10002'))]).toEqual(['200', '409 tax_would_change']);
  });

  it('is rounded once for each rate if the store says so', async () => {
    await make('/tax-rates', { name: 'VAT', country: 'DE', percent: 19 });
    const { variants } = await createProduct(store, {
      variants: Array.from({ length: 200 }, (_, index) => ({ price: 250, stock: null, options: { No: `${index}` } })),
    });
    const lines = variants.map((variant) => [variant, 1]);
    expect((await quote(lines, to('DE'))).taxTotal).toBe(9600);

    await ok(store.admin.patch('/store', { taxRounding: 'rate' }));

    const placed = await ok(order(lines, to('DE')));
    expect([placed.taxTotal, new Set(placed.items.map(({ taxTotal }) => taxTotal))]).toEqual([9500, new Set([47, 48])]);
  });

  it('is not charged to an exempt customer, and comes off an inclusive price only by choice', async () => {
    await germany();
    await make('/tax-rates', { name: 'TVA', country: 'FR', percent: 20 });
    const [customer, lines] = [await store.register(), [[await item(1190), 2]]];
    const path = `/users/${customer.user.id}/tax-exemption`;
    const exemption = { kind: 'reverse_charge', vatId: 'FR12345678901', reason: 'Article 196' };
    expect(brief(await store.admin.put(path, { ...exemption, vatId: null }))).toBe(
      '422 validation_failed vatId:required',
    );
    await ok(store.admin.put(path, exemption));
    await ok(store.admin.patch('/store', { pricesIncludeTax: true, address: { ...ADDRESS, country: 'DE' } }));
    expect(await quote(lines, to('FR'), customer)).toMatchObject({ total: 3180, taxTotal: 0, taxExemption: exemption });

    await ok(store.admin.patch('/store', { netPricesWithoutTax: true }));

    const placed = await ok(order(lines, to('FR'), customer));
    expect(placed).toMatchObject({ items: [{ unitPrice: 1000 }], shippingTotal: 672, total: 2672, taxTotal: 0 });
    expect(await quote(lines, to('DE'), customer)).toMatchObject({ total: 3180, taxTotal: 508, taxExemption: null });
    expect([(await quote(lines, to('FR'))).total, (await quote(lines, to('JP'))).total]).toEqual([2380 + 672, 2672]);
    const moved = await ok(store.admin.patch(`/orders/${placed.id}`, { shippingAddress: to('JP').shippingAddress }));
    expect(moved.total).toBe(2672);
  });

  it.each([false, true])(
    'is all that changes when an unpaid order moves, with net prices %s',
    async (netPricesWithoutTax) => {
      await germany();
      await make('/tax-rates', { name: 'TVA', country: 'FR', percent: 20, appliesToShipping: true });
      const address = { ...ADDRESS, country: 'DE' };
      await ok(store.admin.patch('/store', { pricesIncludeTax: true, netPricesWithoutTax, address }));
      const [variant, promotion] = [await item(8000), await make('/promotions', { name: 'Tenth', percentOff: 10 })];
      const code = await make('/discounts', { code: 'TWO', amountOff: 200 });
      const placed = await ok(order([[variant, 1]], { ...to('DE', { postalCode: '80331' }), discountCode: 'TWO' }));
      await ok(store.admin.patch(`/variants/${variant.id}`, { price: 9000 }));
      await ok(store.admin.patch(`/promotions/${promotion.id}`, { percentOff: 50 }));
      await ok(store.admin.patch(`/discounts/${code.id}`, { minSubtotal: 50_000 }));
      await ok(store.admin.patch(`/shipping-methods/${placed.shippingMethod.id}`, { price: 990 }));
      const move = (...place) =>
        ok(store.admin.patch(`/orders/${placed.id}`, { shippingAddress: to(...place).shippingAddress }));

      const agreed = { total: 7800, discountTotal: 1000, shippingTotal: 800, discountCode: 'TWO' };
      expect(await move('DE', { postalCode: '80333' })).toMatchObject({
        ...agreed,
        items: placed.items,
        taxTotal: placed.taxTotal,
      });
      expect(await move('FR')).toMatchObject({ ...agreed, taxTotal: 1300 });
    },
  );

  it('keeps the twin rates of an earlier release, and has the doctor warn of them', async () => {
    await make('/tax-rates', { name: 'Old', country: 'US', region: 'NY', percent: 4 });
    const twin = await make('/tax-rates', { name: 'Twin', country: 'US', region: 'CA', percent: 8 });
    await store.sql(`UPDATE tax_rates SET region = 'New York' WHERE id = $1`, [twin.id]);
    const lines = [[await item(1000), 1]];

    await ok(store.admin.patch(`/tax-rates/${twin.id}`, { region: 'New York', percent: 9 }));

    const taxIn = async (region) => (await quote(lines, to('US', { region }))).taxTotal;
    expect([await taxIn('NY'), await taxIn('new york'), await taxIn('US NY')]).toEqual([40, 90, 40]);
    expect(await examine(new Settings(store.environment))).toContainEqual(
      expect.objectContaining({ level: 'warning', text: expect.stringContaining('US-NY') }),
    );
  });

  it('lists countries with their regions', async () => {
    const { items } = await ok(store.guest.get('/countries'));

    expect(items.find(({ code }) => code === 'US')).toMatchObject({
      name: 'United States',
      regions: expect.arrayContaining([{ code: 'US-NY', name: 'New York' }]),
    });
  });
});

it('offers shipping by region and by weight', async () => {
  await make('/shipping-methods', { name: 'Letter', price: 200, countries: ['US'], maxWeightGrams: 500 });
  await make('/shipping-methods', {
    name: 'Parcel',
    price: 700,
    countries: ['US'],
    minWeightGrams: 501,
    maxWeightGrams: 2000,
  });
  await make('/shipping-methods', { name: 'Courier', price: 900, regions: ['us-ny', 'CA-ON'], maxWeightGrams: 2000 });
  const variant = await item(1000, 'standard', { weightGrams: 250 });
  const names = async (units, place) =>
    (await quote([[variant, units]], place)).shippingMethods.map(({ name }) => name);

  expect([await names(2, to('US')), await names(3, to('US', { region: 'New York' }))]).toEqual([
    ['Letter'],
    ['Parcel', 'Courier'],
  ]);
  expect((await order([[variant, 9]])).body.detail).toContain('weight');
  expect((await order([[variant, 1]], to('CA', { region: 'QC' }))).body.detail).toContain('some regions');
});

describe('promotions', () => {
  const adjustments = ({ items }) =>
    items.map((line) => line.adjustments.map(({ name, amount }) => `${name} ${amount}`));

  it('apply in the stated order before the code, each capped at what remains', async () => {
    const [dear, cheap] = [await item(3000), await item(1000)];
    await make('/promotions', { name: 'Fiver', amountOff: 5000, productIds: [cheap.productId] });
    await make('/promotions', { name: 'Tenth', percentOff: 10 });
    await make('/promotions', { name: 'Three for two', buy: 2, get: 1 });
    await make('/promotions', { name: 'Later', percentOff: 50, startsAt: '2999-01-01T00:00:00Z' });
    await make('/promotions', { name: 'Large', percentOff: 50, minSubtotal: 11_001 });
    await make('/promotions', { name: 'Alone', amountOff: 1, combinesWithCodes: false });
    await make('/discounts', { code: 'HALF', percentOff: 50 });

    const placed = await ok(
      order(
        [
          [dear, 3],
          [cheap, 2],
        ],
        { discountCode: 'half' },
      ),
    );

    expect(adjustments(placed)).toEqual([
      ['Tenth 900', 'HALF 4050'],
      ['Three for two 1000', 'Tenth 100', 'Fiver 900'],
    ]);
    expect([placed.total, adjustments(await quote([[dear, 1]]))]).toEqual([4050, [['Tenth 300', 'Alone 1']]]);
    const page = await (await Surfer.signedIn(store)).open(`/admin/orders/${placed.id}`);
    expect(page.all('.sums > div')).toEqual(expect.arrayContaining(['Tenth -$10.00', 'Discount HALF -$40.50']));
    expect((await store.admin.all('/discounts')).map(({ code }) => code)).toEqual(['HALF']);
  });

  it('make only some shipping free, and may be for one group', async () => {
    const standard = await make('/shipping-methods', { name: 'Standard', price: 500 });
    await make('/shipping-methods', { name: 'Express', price: 1500 });
    const [group, member, lines] = [
      await make('/customer-groups', { name: 'Club' }),
      await store.register(),
      [[await item(1000), 1]],
    ];
    await ok(store.admin.patch(`/users/${member.user.id}`, { customerGroupId: group.id }));
    await make('/promotions', {
      name: 'Club',
      freeShipping: true,
      shippingMethodIds: [standard.id],
      customerGroupId: group.id,
    });
    await make('/discounts', { code: 'CLUB', percentOff: 5, customerGroupId: group.id });
    const prices = async (client) => (await quote(lines, {}, client)).shippingMethods.map(({ price }) => price);

    expect([await prices(member), await prices(store.guest)]).toEqual([
      [0, 1500],
      [500, 1500],
    ]);
    expect(brief(await order(lines, { discountCode: 'CLUB' }))).toBe('409 discount_not_applicable');
    await ok(store.admin.delete(`/customer-groups/${group.id}`));
    expect(await prices(member)).toEqual([500, 1500]);
  });

  it('keep their limits under concurrency, and get a use back from an order that is called off', async () => {
    const { id } = await make('/promotions', { name: 'First two', percentOff: 50, usageLimit: 2 });
    const lines = [[await item(1000), 1]];
    const uses = async () => (await ok(store.admin.get(`/promotions/${id}`))).uses;

    const answers = await atOnce(8, () => order(lines));

    const [first, second, ...more] = answers.map(({ body }) => body).filter(({ total }) => total === 500);
    expect([more, await uses(), (await ok(order(lines))).total]).toEqual([[], 2, 1000]);
    expect((await ok(store.admin.patch(`/orders/${first.id}`, { items: cart([lines[0][0], 2]).items }))).total).toBe(
      1000,
    );
    await lapse(store, second);
    await eventually(async () => (await uses()) === 1);
    await make(`/orders/${second.id}/pay`);
    expect(await uses()).toBe(2);
  });

  it('that are limited for each customer need a sign-in', async () => {
    await make('/promotions', { name: 'Welcome', amountOff: 100, usageLimitPerCustomer: 1 });
    const [customer, lines] = [await store.register(), [[await item(1000), 1]]];
    const total = async (client) => (await ok(order(lines, {}, client))).total;

    expect([await total(store.guest), await total(customer), await total(customer)]).toEqual([1000, 900, 1000]);
  });

  it('cost an order no statement, and do not reach an order that was placed before them', async () => {
    const lines = [[await createVariant(store), 1]];
    const { id } = await ok(order(lines));
    const before = await store.statementsOf(() => ok(store.guest.post('/orders/quote', cart(...lines))));
    const admin = await (await Surfer.signedIn(store)).open('/admin/promotions/new');
    await admin.submit('Create the promotion', { name: 'New', percentOff: '10' });

    const after = await store.statementsOf(async () => expect((await quote(lines)).total).toBe(900));

    const pricing = (statements) => statements.filter((text) => /discounts|variants/.test(text)).length;
    expect([pricing(before), pricing(after)]).toEqual([2, 2]);
    expect((await ok(store.admin.patch(`/orders/${id}`, { shippingAddress: to('CA').shippingAddress }))).total).toBe(
      1000,
    );
  });

  it.each([
    [{}, 'percentOff:required'],
    [{ buy: 2 }, 'get:required'],
    [{ percentOff: 5, buy: 2, get: 1 }, 'buy:conflict'],
    [{ percentOff: 5, customerGroupId: '7d0c3a52-1b5e-4c1f-9a57-0f6f2f1c8e41' }, 'customerGroupId:not_found'],
  ])('refuse %j', async (fields, fault) =>
    expect(brief(await store.admin.post('/promotions', { name: 'Bad', ...fields }))).toBe(
      `422 validation_failed ${fault}`,
    ),
  );
});

describe('price lists', () => {
  const read = (variant, client = store.guest) => ok(client.get(`/variants/${variant.id}`));
  const list = (prices, more = {}) =>
    make('/price-lists', {
      name: 'List',
      prices: prices.map(([variant, price, minQuantity]) => ({ variantId: variant.id, price, minQuantity })),
      ...more,
    });

  it("give the lowest price for the whole quantity, and never show a group's price to another", async () => {
    const [variant, group, member, other] = [
      await item(1000),
      await make('/customer-groups', { name: 'Trade' }),
      await store.register(),
      await store.register(),
    ];
    await ok(store.admin.patch(`/users/${member.user.id}`, { customerGroupId: group.id }));
    await list([
      [variant, 1200],
      [variant, 900, 5],
      [variant, 700, 10],
    ]);
    await list([[variant, 800]], { customerGroupId: group.id });
    const unitPrice = async (client, ...quantities) =>
      (
        await ok(
          order(
            quantities.map((units) => [variant, units]),
            {},
            client,
          ),
        )
      ).items[0].unitPrice;

    const shown = [];
    for (const client of [member, store.guest, member, other]) shown.push(await read(variant, client));

    expect(shown.map(({ price, currentPrice }) => [price, currentPrice])).toEqual([
      [1000, 800],
      [1000, 1000],
      [1000, 800],
      [1000, 1000],
    ]);
    expect([
      await unitPrice(store.guest, 4),
      await unitPrice(store.guest, 3, 2),
      await unitPrice(member, 5),
      await unitPrice(member, 10),
    ]).toEqual([1000, 900, 800, 700]);
    expect((await ok(member.get(`/variants/${variant.id}/prices`))).items).toEqual([
      { minQuantity: 1, price: 800 },
      { minQuantity: 10, price: 700 },
    ]);
    expect((await member.get(`/variants/${variant.id}`)).headers.get('cache-control') ?? '').not.toContain('public');
  });

  it('start and end by themselves, in sorting, filters and facets too, and through a bulk update', async () => {
    const [sale, plain] = await Promise.all(
      [2000, 1500].map((price) => createProduct(store, { tags: ['sale'], variants: [{ price }] })),
    );
    const seen = async () => ({
      first: (await ok(store.guest.get('/products?tag=sale&sort=price'))).items[0].id,
      cheap: (await ok(store.guest.get('/products?tag=sale&maxPrice=1100'))).items.length,
      ...(await ok(store.guest.get('/product-facets?tag=sale'))).price,
    });
    const startsAt = new Date(Date.now() + 1500).toISOString();
    const { id } = await list([[sale.variants[0], 1000]], { startsAt, endsAt: '2999-01-01T00:00:00Z' });

    await eventually(async () => (await read(sale.variants[0])).currentPrice === 1000);
    await make('/product-updates', { filter: { tag: 'sale' }, pricePercent: 10 });
    await ok(store.admin.patch(`/products/${sale.id}`, { name: 'Renamed' }));

    expect(await seen()).toEqual({ first: sale.id, cheap: 1, min: 1000, max: 1650 });
    await ok(store.admin.patch(`/price-lists/${id}`, { endsAt: new Date(Date.now() + 500).toISOString() }));
    await eventually(async () => (await read(sale.variants[0])).currentPrice === 2200);
    expect(await seen()).toEqual({ first: plain.id, cheap: 0, min: 1650, max: 2200 });
  });

  it('give the lowest public price of the 30 days before a reduction', async () => {
    const variant = await item(1000);
    const setPrice = (price) => ok(store.admin.patch(`/variants/${variant.id}`, { price }));
    await setPrice(1800);
    await store.sql(`UPDATE past_prices SET created_at = now() - interval '31 days'`);
    expect((await setPrice(2500)).priorPrice).toBeNull();

    const { id } = await list([[variant, 1500]]);

    expect(await read(variant)).toMatchObject({ price: 2500, currentPrice: 1500, priorPrice: 1800 });
    await ok(store.admin.delete(`/price-lists/${id}`));
    expect([(await read(variant)).priorPrice, (await setPrice(2000)).priorPrice]).toEqual([null, 1500]);
    expect((await store.admin.all(`/variants/${variant.id}/price-history`)).map(({ price }) => price)).toEqual([
      2500, 1500, 2500, 1800, 1000,
    ]);
  });

  it('count only prices that shoppers could see as prior ones', async () => {
    const { id, variants } = await createProduct(store, { status: 'draft', variants: [{ price: 9999, stock: null }] });
    const setPrice = async (price) =>
      (await ok(store.admin.patch(`/variants/${variants[0].id}`, { price }))).priorPrice;
    const setStatus = (status) => ok(store.admin.patch(`/products/${id}`, { status }));
    expect(await setPrice(2000)).toBeNull();
    await make('/product-updates', { filter: { ids: [id] }, status: 'active', pricePercent: -50 });
    expect(await read(variants[0])).toMatchObject({ price: 1000, priorPrice: null });

    await setStatus('draft');
    await setPrice(3000);
    await setStatus('active');

    expect(await setPrice(2500)).toBe(1000);
  });

  it('are filled on a page, and refuse a price that is unknown or repeated', async () => {
    const [variant] = (await createProduct(store, { name: 'Juniper spoon' })).variants;
    const admin = await (await Surfer.signedIn(store)).open('/admin/price-lists/new');
    await (await admin.submit('Create the price list', { name: 'Sale' })).submit('Search', { q: 'juniper' });

    await admin.submit('Add the price', { price: '7.50' });

    expect((await read(variant)).currentPrice).toBe(750);
    const path = admin.url.pathname.replace('/admin', '');
    const refusal = async (...ids) =>
      brief(await store.admin.patch(path, { prices: ids.map((variantId) => ({ variantId, price: 1 })) }));
    expect([await refusal(variant.productId), await refusal(variant.id, variant.id)]).toEqual([
      '422 validation_failed prices.0.variantId:not_found',
      '422 validation_failed prices.1.variantId:duplicate',
    ]);
    await admin.submit('Remove');
    expect([(await read(variant)).currentPrice, (await ok(store.admin.get(path))).version]).toEqual([1000, 3]);
  });
});
