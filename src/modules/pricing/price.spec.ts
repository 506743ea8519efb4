import fc from 'fast-check';
import { price } from './price.js';
import { shippingPartsOf } from './shipping-parts.js';

const line = (total, more = {}) => ({ productId: 'p', categoryId: null, taxClass: 'standard', total, ...more });
const rate = (percent, more = {}) => ({
  name: 'Tax',
  region: null,
  taxClass: 'standard',
  percent,
  appliesToShipping: false,
  ...more,
});
const method = (id, cost, more = {}) => ({ id, name: id, price: cost, countries: [], freeAbove: null, ...more });
const off = (more) => ({
  code: 'X',
  percentOff: null,
  amountOff: null,
  freeShipping: false,
  minSubtotal: null,
  productIds: [],
  categoryIds: [],
  ...more,
});
const priced = (lines, terms = {}, wishes = {}) =>
  price(
    lines,
    { rates: [], methods: [], discount: null, pricesIncludeTax: false, currency: 'USD', ...terms },
    { shippingAddress: { country: 'US' }, ...wishes },
  );
const each = ({ lines }, name) => lines.map((one) => one[name]);

describe('tax', () => {
  it('is rounded once a line, not once a unit', () => {
    expect(priced([line(9900)], { rates: [rate(19)], pricesIncludeTax: true }).totals).toMatchObject({
      total: 9900,
      taxTotal: 1581,
    });
  });

  it.each([
    [50, 1, 1],
    [49, 1, 0],
    [1000, 8.25, 83],
    [10_000, 1.005, 101],
    [1_000_000, 9.9751, 99_751],
    [999_999_999_999, 99.9999, 999_998_999_999],
  ])('on %d at %d percent is %d', (total, percent, taxTotal) => {
    expect(priced([line(total)], { rates: [rate(percent)] }).totals).toMatchObject({
      taxTotal,
      total: total + taxTotal,
    });
  });

  it.each([
    ['CA', 100],
    ['ca', 100],
    ['US-CA', 100],
    ['quebec', 0],
    ['NY', 50],
    [undefined, 50],
  ])('takes the most specific rate for %s', (region, tax) => {
    const rates = [rate(5), rate(10, { region: 'CA' }), rate(0, { region: 'Québec' })];
    expect(priced([line(1000)], { rates }, { shippingAddress: { country: 'US', region } }).totals.taxTotal).toBe(tax);
  });

  it('goes by class, and gives reduced goods the standard rate where there is no other', () => {
    const lines = ['standard', 'reduced', 'exempt'].map((taxClass) => line(1000, { taxClass }));
    expect(each(priced(lines, { rates: [rate(19), rate(7, { taxClass: 'reduced' })] }), 'taxTotal')).toEqual([
      190, 70, 0,
    ]);
    expect(each(priced(lines, { rates: [rate(25)] }), 'taxTotal')).toEqual([250, 250, 0]);
  });
});

describe('a discount', () => {
  it('is rounded once, and spread by largest remainder', () => {
    expect(
      each(priced([line(105), line(105), line(105)], { discount: off({ percentOff: 10 }) }), 'discountTotal'),
    ).toEqual([11, 11, 10]);
    expect(
      each(priced([line(100), line(200), line(400)], { discount: off({ amountOff: 100 }) }), 'discountTotal'),
    ).toEqual([14, 29, 57]);
  });

  it('takes no more than the goods that it is for', () => {
    const lines = [line(300, { productId: 'a' }), line(500), line(200, { categoryId: 'c' })];
    const discount = off({ amountOff: 9999, productIds: ['a'], categoryIds: ['c'] });
    expect(priced(lines, { discount, methods: [method('m', 490)] }).totals).toMatchObject({
      discountTotal: 500,
      total: 990,
    });
  });

  it('needs its minimum, and one of its products', () => {
    expect(priced([line(1000)], { discount: off({ amountOff: 1, minSubtotal: 1000 }) }).totals.total).toBe(999);
    expect(() => priced([line(999)], { discount: off({ amountOff: 1, minSubtotal: 1000 }) })).toThrow(
      'at least 10.00 USD',
    );
    expect(() => priced([line(999)], { discount: off({ amountOff: 1, productIds: ['a'] }) })).toThrow('other products');
  });
});

describe('shipping', () => {
  const methods = [
    method('express', 1500),
    method('post', 490, { freeAbove: 5000 }),
    method('local', 100, { countries: ['DE'] }),
  ];

  it('is free from the threshold on, after the discount', () => {
    expect(priced([line(5000)], { methods }).totals.shippingTotal).toBe(0);
    expect(priced([line(5000)], { methods, discount: off({ amountOff: 1 }) }).totals.shippingTotal).toBe(490);
  });

  it('stays the cheaper method when a code makes all free', () => {
    expect(priced([line(1)], { methods, discount: off({ freeShipping: true }) }).totals.shippingMethod).toEqual({
      freeWith: 'X',
      id: 'post',
      name: 'post',
      price: 0,
    });
  });

  it('offers only what ships everywhere to a cart without an address', () => {
    expect(priced([line(1)], { methods }, { shippingAddress: undefined }).shippingMethods.map(({ id }) => id)).toEqual([
      'post',
      'express',
    ]);
  });
});

it('adds up with any promotions, in every mode of tax', () => {
  const amount = fc.integer({ min: 0, max: 99_999 });
  const goods = fc.record({
    unitPrice: amount,
    quantity: fc.integer({ min: 1, max: 7 }),
    productId: fc.constantFrom('a', 'b'),
    taxClass: fc.constantFrom('standard', 'reduced', 'exempt'),
  });
  const gift = fc.oneof(
    fc.record({ percentOff: fc.constantFrom(0.5, 10, 33.3333, 100) }),
    fc.record({ amountOff: amount }),
    fc.record({ buy: fc.integer({ min: 1, max: 3 }), get: fc.integer({ min: 1, max: 2 }) }),
  );
  const promotion = fc
    .tuple(gift, fc.subarray(['a']))
    .map(([gives, productIds]) => off({ ...gives, productIds, code: null, name: 'P' }));
  const terms = fc.record({
    promotions: fc.array(promotion, { maxLength: 4 }),
    discount: fc.option(fc.constant(off({ percentOff: 15 }))),
    methods: amount.map((cost) => [method('m', cost)]),
    rates: fc
      .boolean()
      .map((follows) => [
        rate(19, { appliesToShipping: true }),
        rate(7, { taxClass: 'reduced', appliesToShipping: follows }),
      ]),
    pricesIncludeTax: fc.boolean(),
    taxRounding: fc.constantFrom('line', 'rate'),
  });
  const sum = (parts, of) => parts.reduce((total, part) => total + of(part), 0);

  fc.assert(
    fc.property(fc.array(goods, { minLength: 1, maxLength: 6 }), terms, (cart, given) => {
      const { lines, totals } = priced(
        cart.map((one) => line(one.unitPrice * one.quantity, one)),
        given,
      );
      const parts = [...lines, ...shippingPartsOf(totals)].map((part) => ({
        ...part,
        left: part.total - (part.discountTotal ?? 0),
      }));

      expect(parts.filter(({ left, taxTotal }) => left < 0 || taxTotal < 0 || taxTotal > left)).toEqual([]);
      expect(sum(lines, ({ adjustments }) => sum(adjustments, (one) => one.amount))).toBe(totals.discountTotal);
      expect(sum(parts, ({ taxTotal }) => taxTotal)).toBe(totals.taxTotal);
      expect(sum(parts, ({ left }) => left) + (given.pricesIncludeTax ? 0 : totals.taxTotal)).toBe(totals.total);
      for (const percent of [19, 7]) {
        const taxed = parts.filter(({ taxRate }) => taxRate?.percent === percent);
        const exact = (sum(taxed, ({ left }) => left) * percent) / (given.pricesIncludeTax ? 100 + percent : 100);
        const roundings = given.taxRounding === 'rate' ? 1 : taxed.length;
        expect(Math.abs(sum(taxed, ({ taxTotal }) => taxTotal) - exact)).toBeLessThanOrEqual(roundings * 0.500001);
      }
    }),
    { seed: 17, numRuns: 500 },
  );
});
