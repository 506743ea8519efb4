import fc from 'fast-check';
import { sumOf } from '#modules/pricing/shares.js';
import { settleTotals } from './settle-totals.js';

const item = (unitPrice, quantity, discount = 0) => ({
  name: 'Mug',
  sku: null,
  unitPrice,
  quantity,
  discount,
  isShipped: true,
});
const NONE = {
  total: undefined,
  discountedGoods: undefined,
  discount: 0,
  shipping: 0,
  tax: 0,
  shippingTax: 0,
  mayLackShippingTax: false,
};

it.each([
  ['tax on top', { total: 2700, shipping: 500, tax: 200 }, { pricesIncludeTax: false, taxTotal: 200 }, 0],
  ['tax included', { total: 2500, shipping: 500, tax: 200 }, { pricesIncludeTax: true, taxTotal: 200 }, 0],
  [
    'tax without that on shipping',
    { total: 2750, shipping: 500, tax: 200, shippingTax: 50, mayLackShippingTax: true },
    { taxTotal: 250 },
    0,
  ],
  [
    'a code for free shipping',
    { total: 2000, discountedGoods: 2000, discount: 500, shipping: 500 },
    { discountTotal: 0, shippingTotal: 0 },
    0,
  ],
  ['a tip', { total: 2100, discount: 200 }, { subtotal: 2300, discountTotal: 200 }, 300],
  ['a gift card', { total: 1500 }, { subtotal: 2000, discountTotal: 500 }, -500],
  ['no total', { shipping: 500, tax: 200 }, { total: 2700 }, 0],
])('settles %s', (_, amounts, totals, difference) => {
  expect(settleTotals([item(1000, 2)], { ...NONE, ...amounts })).toMatchObject({ totals, difference });
});

it('keeps the total, and makes any amounts add up to it', () => {
  const money = fc.oneof(fc.constant(0), fc.nat(20), fc.nat(5000));
  const items = fc.array(fc.tuple(money, fc.integer({ min: 1, max: 7 }), money), { maxLength: 4 });
  const amounts = fc.record({
    ...{ total: money, discountedGoods: fc.option(money, { nil: undefined }), discount: money, shipping: money },
    ...{ tax: money, shippingTax: money, mayLackShippingTax: fc.boolean() },
  });
  const addsUp = fc.property(items, amounts, (given, stated) => {
    const lines = given.map(([price, quantity, off]) => item(price, quantity, Math.min(off, price * quantity)));

    const { items: settled, totals } = settleTotals(lines, stated);

    const included = (tax) => (totals.pricesIncludeTax ? tax : 0);
    const nets = settled.map((one) => one.unitPrice * one.quantity - one.discount - included(one.tax));
    const parts = [
      ...nets,
      totals.shippingTotal - included(totals.shippingTax),
      ...settled.map((one) => one.tax),
      totals.shippingTax,
    ];
    expect(Math.min(...parts, ...settled.map((one) => one.discount))).toBeGreaterThanOrEqual(0);
    expect([sumOf(parts), totals.total]).toEqual([stated.total, stated.total]);
    expect(
      totals.subtotal - totals.discountTotal + totals.shippingTotal + totals.taxTotal - included(totals.taxTotal),
    ).toBe(stated.total);
  });
  fc.assert(addsUp, { seed: 20, numRuns: 3000 });
});
