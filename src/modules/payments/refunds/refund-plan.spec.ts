import fc from 'fast-check';
import { addUnits, UNTOUCHED_UNITS } from '#modules/orders/order-state.js';
import { price } from '#modules/pricing/price.js';
import { sumOf } from '#modules/pricing/shares.js';
import { isEmpty, planAmount, planUnits, taxesOf, worthOf } from './refund-plan.js';

const percent = fc.integer({ min: 0, max: 1_000_000 }).map((millionths) => millionths / 10_000);
const money = fc.oneof(fc.nat(30), fc.nat(100_000), fc.nat(1_000_000_000));
const line = fc.record({
  unitPrice: money,
  quantity: fc.integer({ min: 1, max: 100 }),
  taxClass: fc.constantFrom('standard', 'reduced', 'exempt'),
});
const shop = fc.record({
  lines: fc.array(line, { minLength: 1, maxLength: 6 }),
  off: fc.oneof(fc.record({ percentOff: percent }), fc.record({ amountOff: money })),
  percents: fc.tuple(percent, percent),
  shipping: money,
  appliesToShipping: fc.boolean(),
  pricesIncludeTax: fc.boolean(),
  steps: fc.array(
    fc.record({
      ...{ which: fc.nat(), units: fc.nat(), shipping: fc.boolean() },
      ...{ amount: fc.option(money, { freq: 2 }), fails: fc.option(fc.nat()) },
    }),
    { maxLength: 8 },
  ),
});

it('adds up: lines, discount, shipping, tax, and refunds in any pieces', () => {
  const addsUp = fc.property(
    shop,
    ({ lines: cart, off, percents, shipping, appliesToShipping, pricesIncludeTax, steps }) => {
      const goods = cart.map((one, index) => ({
        ...one,
        variantId: `v${index}`,
        productId: 'p',
        categoryId: null,
        total: one.unitPrice * one.quantity,
      }));
      const { lines: items, totals } = price(
        goods,
        {
          rates: ['standard', 'reduced'].map((taxClass, index) => ({
            name: 'Tax',
            region: null,
            taxClass,
            percent: percents[index],
            appliesToShipping,
          })),
          methods: [{ id: 'm', name: 'Post', price: shipping, countries: [], freeAbove: null }],
          discount: {
            code: 'X',
            percentOff: null,
            amountOff: null,
            minSubtotal: null,
            productIds: [],
            categoryIds: [],
            ...off,
          },
          pricesIncludeTax,
          currency: 'EUR',
        },
        { shippingAddress: { country: 'DE' } },
      );
      const all = (list, name) => sumOf(list.map((one) => one[name]));
      const { subtotal, discountTotal, shippingTotal, shippingTax, taxTotal, total } = totals;

      expect([all(items, 'total'), all(items, 'discountTotal'), all(items, 'taxTotal') + shippingTax]).toEqual([
        subtotal,
        discountTotal,
        taxTotal,
      ]);
      expect(total).toBe(subtotal - discountTotal + shippingTotal + (pricesIncludeTax ? 0 : taxTotal));
      expect(
        Math.abs(discountTotal - Math.min(subtotal, off.amountOff ?? (subtotal * off.percentOff) / 100)),
      ).toBeLessThan(0.501);
      for (const item of items) {
        const rate = item.taxRate?.percent ?? 0;
        const taxed = item.total - item.discountTotal;
        expect(taxed).toBeGreaterThanOrEqual(0);
        expect(Math.abs(item.discountTotal - (discountTotal * item.total) / (subtotal || 1))).toBeLessThan(1);
        expect(Math.abs(item.taxTotal - (taxed * rate) / (pricesIncludeTax ? 100 + rate : 100))).toBeLessThan(0.501);
      }

      const order = { ...totals, lines: items.map((item) => ({ ...item, ...UNTOUCHED_UNITS, id: item.variantId })) };
      const refunds = [];
      const given = (variantId) =>
        refunds.flatMap((refund) => refund.items).filter((item) => item.variantId === variantId);
      for (const step of steps) {
        const { variantId, quantity } = items[step.which % items.length];
        const units = step.units % (quantity - all(given(variantId), 'quantity') + 1);
        const moneyLeft = total - sumOf(refunds.map(worthOf));
        const plan =
          step.amount === null
            ? planUnits(order, refunds, { items: [{ variantId, quantity: units }], shipping: step.shipping })
            : planAmount(order, refunds, step.amount);

        expect(worthOf(plan)).toBeLessThanOrEqual(moneyLeft);
        if (step.amount !== null)
          expect([worthOf(plan), all(plan.items, 'quantity')]).toEqual([Math.min(step.amount, moneyLeft), 0]);
        expect(all(taxesOf(order, plan), 'taxTotal')).toBe(all(plan.items, 'taxTotal') + plan.shippingTax);
        refunds.push(plan);
        order.lines = addUnits(
          order.lines,
          plan.items.map(({ lineId, fromOpen }) => ({ lineId, removedQuantity: fromOpen })),
        );
        if (step.fails !== null) refunds.splice(step.fails % refunds.length, 1);
      }
      refunds.push(planUnits(order, refunds, {}));

      const amounts = refunds.flatMap((refund) => [
        refund.shippingTax,
        refund.shippingTotal - refund.shippingTax,
        ...refund.items.flatMap((item) => [item.taxTotal, item.total - item.taxTotal]),
      ]);
      expect(amounts.filter((amount) => !Number.isSafeInteger(amount) || amount < 0)).toEqual([]);
      expect(sumOf(refunds.map(worthOf))).toBe(total);
      expect(items.map(({ variantId }) => all(given(variantId), 'taxTotal'))).toEqual(
        items.map((item) => item.taxTotal),
      );
      expect(all(refunds, 'shippingTax')).toBe(shippingTax);
      expect(isEmpty(planUnits(order, refunds, {}))).toBe(true);
    },
  );
  fc.assert(addsUp, { seed: 6, numRuns: 1000 });
});
