import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { minorDigits } from '#core/common/money.js';
import { LANGUAGES } from '#core/config/store-settings.js';
import { invoiceXml } from '#modules/invoices/files/invoice-xml.js';
import { InvoicesRepository } from '#modules/invoices/invoices.repository.js';
import { ok } from './support/client.js';
import { createProduct, sum, times } from './support/factories.js';
import { addGermanRates, balanceOf, GERMANY, readXml, SELLER } from './support/invoices.js';
import { useStore } from './support/store.js';

/** A folder to write each document's files to, for the official validators. It also makes the run longer. */
const SAMPLES = process.env.INVOICE_SAMPLES;

const PLACES = [
  GERMANY,
  { ...GERMANY, company: 'Exemple & Fils <SARL>', city: 'Lyon', country: 'FR' },
  { ...GERMANY, name: '山田 太郎 🙂', city: 'New York', region: 'NY', country: 'US' },
  { ...GERMANY, city: 'Zürich', country: 'CH' },
];
const PRICES = [1, 99, 250, 333, 1999, 7920, 104_999];
const TAX_CLASSES = ['standard', 'reduced', 'exempt'];

const sales = fc.record({
  modes: fc.record({
    taxRounding: fc.constantFrom('line', 'rate'),
    pricesIncludeTax: fc.boolean(),
    netPricesWithoutTax: fc.boolean(),
    language: fc.constantFrom(...LANGUAGES),
  }),
  place: fc.constantFrom(GERMANY, ...PLACES),
  buyer: fc.constantFrom('plain', 'plain', 'plain', 'plain', 'exempt', 'reverse_charge'),
  lines: fc.uniqueArray(fc.tuple(fc.nat(PRICES.length * TAX_CLASSES.length - 1), fc.integer({ min: 1, max: 7 })), {
    ...{ minLength: 1, maxLength: 8 },
    selector: ([variant]) => variant,
  }),
  discountCode: fc.constantFrom(undefined, undefined, 'THIRD', 'AMOUNT', 'SHIPPING', 'EVERYTHING'),
  method: fc.nat(2),
  refunds: fc.array(fc.tuple(fc.constantFrom('units', 'units', 'amount', 'shipping'), fc.nat(1000)), { maxLength: 4 }),
  refundsRest: fc.boolean(),
});

/** Nothing, where nothing of the kind is left to refund. */
function refundRequest(order, [kind, number]) {
  const left = order.total - order.refundedTotal;
  if (kind === 'amount') return left > 0 && { amount: Math.ceil((left * (number + 1)) / 2000) };
  const items = order.items
    .map(({ id, openQuantity }, index) => ({ lineId: id, quantity: (number + index) % (openQuantity + 1) }))
    .filter(({ quantity }) => quantity > 0);
  return items.length > 0 && { items, shipping: kind === 'shipping' };
}

function expectOrderToAddUp(order) {
  const lines = (figure) => sum(order.items.map((line) => line[figure]));
  for (const line of order.items)
    expect([line.total, line.discountTotal]).toEqual([
      line.quantity * line.unitPrice,
      sum(line.adjustments.map(({ amount }) => amount)),
    ]);
  expect(order).toMatchObject({
    subtotal: lines('total'),
    discountTotal: lines('discountTotal'),
    taxTotal: lines('taxTotal') + order.shippingTax,
    total: order.subtotal - order.discountTotal + order.shippingTotal + (order.pricesIncludeTax ? 0 : order.taxTotal),
  });
}

/** The sums that EN 16931 asks for, and each line's own. */
function expectXmlToAddUp({ total, taxTotal, lines, rates }, document, digits) {
  expect([total, taxTotal]).toEqual([document.total, document.taxTotal]);
  expect([sum(rates.map(({ net }) => net)), sum(rates.map(({ tax }) => tax))]).toEqual([total - taxTotal, taxTotal]);
  for (const { price, discount, net } of lines) expect(price - discount - net).toBeCloseTo(0);
  for (const { category, percent, net, tax } of rates) {
    const own = lines.filter((line) => line.category === category && line.percent === percent);
    expect(sum(own.map((line) => line.net))).toBe(net);
    expect(Math.abs(tax - (net * percent) / 100)).toBeLessThan(10 ** digits);
  }
}

// No job runs: each order is invoiced by staff after its refunds, which gives it its credit notes too.
describe.each([
  ['EUR', 16],
  ['JPY', 8],
  ['KWD', 4],
])('in %s', (currency, runs) => {
  const store = useStore({ STORE_CURRENCY: currency, RUN_JOBS: 'false' });
  const digits = minorDigits(currency);
  const [variants, methods, buyers] = [[], [], {}];
  const report = async () => (await ok(store.admin.get('/reports/tax'))).items;
  const setModes = (modes) => ok(store.admin.patch('/store', { ...SELLER, invoices: false, ...modes }));
  const addVariants = async (prices, taxClass) => {
    const made = prices.map((price, index) => ({ price, stock: null, options: { Size: `${index}` } }));
    return (await createProduct(store, { name: `Goods, ${taxClass}`, taxClass, variants: made })).variants;
  };

  beforeAll(async () => {
    await addGermanRates(store);
    for (const rate of [
      { country: 'FR', percent: 20, appliesToShipping: true },
      { country: 'FR', percent: 0, taxClass: 'reduced', appliesToShipping: true },
      { country: 'US', region: 'NY', percent: 8.875, appliesToShipping: false },
    ])
      await ok(store.admin.post('/tax-rates', { name: 'Tax', ...rate }));
    for (const taxClass of TAX_CLASSES) variants.push(...(await addVariants(PRICES, taxClass)));
    for (const price of [0, 499, 801])
      methods.push(await ok(store.admin.post('/shipping-methods', { name: 'Parcel', price })));
    const codes = { THIRD: { percentOff: 33.3 }, AMOUNT: { amountOff: 777 }, SHIPPING: { freeShipping: true } };
    for (const [code, terms] of Object.entries({ ...codes, EVERYTHING: { percentOff: 100 } }))
      await ok(store.admin.post('/discounts', { code, ...terms }));
    for (const [name, terms, variant] of [
      ['Three for two', { buy: 2, get: 1 }, variants[0]],
      ['Book week', { percentOff: 12.5 }, variants[PRICES.length]],
    ])
      await ok(
        store.admin.post('/promotions', { name, ...terms, productIds: [variant.productId], combinesWithCodes: true }),
      );
    for (const kind of ['plain', 'exempt', 'reverse_charge']) buyers[kind] = await store.register();
    for (const [kind, vatId] of Object.entries({ exempt: null, reverse_charge: 'FR12345678901' }))
      await ok(
        store.admin.put(`/users/${buyers[kind].user.id}/tax-exemption`, { kind, vatId, reason: 'By certificate.' }),
      );
  });

  /** Invoices a paid order, checks each of its documents, and gives them with the figures of their XML. */
  async function invoice(order) {
    await ok(store.admin.patch('/store', SELLER));
    await ok(store.admin.post(`/orders/${order.id}/invoices`, {}));
    const documents = await store.admin.all(`/orders/${order.id}/invoices`);
    expect(documents[0]).toMatchObject({ kind: 'invoice', total: order.total, taxTotal: order.taxTotal });
    for (const document of documents) {
      for (const type of SAMPLES ? ['pdf', ...(document.hasXml ? ['xml'] : [])] : []) {
        const file = await ok(store.admin.get(`/invoices/${document.id}/${type}`));
        writeFileSync(join(SAMPLES, `${currency}-${document.number}.${type}`), file);
      }
      expect(document.hasXml).toBe(digits <= 2);
      // Not through the route, which would draw the PDF as well.
      document.xml = readXml(await invoiceXml(await store.app.get(InvoicesRepository).find(document.id)), digits);
      expectXmlToAddUp(document.xml, document, digits);
    }
    return documents;
  }

  async function sell({ modes, place, buyer, lines, discountCode, method, refunds, refundsRest }) {
    const before = await report();
    await setModes(modes);
    const items = lines.map(([index, quantity]) => ({ variantId: variants[index].id, quantity }));
    const request = { items, shippingAddress: place, discountCode, shippingMethodId: methods[method].id };
    const path = `/orders/${(await ok(buyers[buyer].post('/orders', request))).id}`;
    let order = await ok(store.admin.post(`${path}/pay`));
    expectOrderToAddUp(order);

    const made = [];
    for (const step of [...refunds, ...(refundsRest ? ['rest'] : [])]) {
      const refund = step === 'rest' ? order.status !== 'refunded' && {} : refundRequest(order, step);
      if (refund) made.push(await ok(store.admin.post(`${path}/refunds`, refund)));
      order = await ok(store.admin.get(path));
    }

    const documents = await invoice(order);
    const credited = made.filter(({ amount }) => amount > 0);
    expect(documents.slice(1).map(({ refundId, total, taxTotal }) => [refundId, total, taxTotal])).toEqual(
      credited.map(({ id, amount, taxes }) => [id, amount, sum(taxes.map(({ taxTotal }) => taxTotal))]),
    );
    expect(balanceOf(documents)).toBe(order.total - order.refundedTotal);
    if (refundsRest) expect([balanceOf(documents), balanceOf(documents, 'taxTotal')]).toEqual([0, 0]);

    const after = await report();
    const added = (figure, isMeant) => {
      const [then, now] = [before, after].map((rows) => sum(rows.filter(isMeant).map((row) => row[figure])));
      return now - then;
    };
    const isThere = ({ country }) => country === place.country;
    expect(added('net', isThere) + added('tax', isThere)).toBe(balanceOf(documents));
    for (const rate of [19, 7, 20, 8.875, 0]) {
      const taxes = documents.map(({ kind, xml }) => ({
        kind,
        total: sum(xml.rates.filter(({ percent }) => percent === rate).map(({ tax }) => tax)),
      }));
      expect([rate, added('tax', (row) => row.rate === rate)]).toEqual([rate, balanceOf(taxes)]);
    }
  }

  it(
    'adds up lines, adjustments, shipping, tax, refunds, documents and the tax report',
    () =>
      fc.assert(fc.asyncProperty(sales, sell), {
        seed: 16_931 + digits,
        numRuns: SAMPLES ? runs * 8 : runs,
        endOnFailure: true,
      }),
    SAMPLES ? 900_000 : undefined,
  );

  it('invoices many small lines whose tax was rounded one by one, within the tolerance of the standard', async () => {
    await setModes({ taxRounding: 'line', pricesIncludeTax: false, language: 'en' });
    const small = [];
    for (let product = 0; product < 2; product++)
      small.push(
        ...(await addVariants(
          times(100, () => 250),
          'standard',
        )),
      );
    const items = small.map(({ id }) => ({ variantId: id, quantity: 1 }));
    const { id } = await ok(buyers.plain.post('/orders', { items, shippingAddress: GERMANY }));
    const [document] = await invoice(await ok(store.admin.post(`/orders/${id}/pay`)));

    expect(document).toMatchObject({ total: 59_600, taxTotal: 9600 });
    const rounding = document.xml.lines.filter(({ name }) => name === 'Rounding').map(({ net }) => net);
    expect(rounding).toEqual({ EUR: [6, -6], JPY: [522, -522], KWD: [] }[currency]);
    const xml = await store.admin.get(`/invoices/${document.id}/xml`);
    expect(xml.status).toBe(digits <= 2 ? 200 : 404);
  });
});
