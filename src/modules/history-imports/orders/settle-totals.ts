// Makes a file's amounts add up as the store's must. What the buyer paid is never changed. Nothing here does I/O.

import { spread, sumOf } from '#modules/pricing/shares.js';
import type { FileAmounts, FileItem } from './file-order.js';

/** The line that holds what a total has beyond its items, such as a fee or a tip. */
const OTHER_CHARGES = 'Other charges';

export interface SettledItem extends FileItem {
  tax: number;
}

export interface Settled {
  items: SettledItem[];
  totals: Record<'subtotal' | 'discountTotal' | 'shippingTotal' | 'shippingTax' | 'taxTotal' | 'total', number> & {
    pricesIncludeTax: boolean;
  };
  /** How far the total is above what the file's other amounts give, beyond rounding. */
  difference: number;
}

const worthOf = ({ unitPrice, quantity }: FileItem): number => unitPrice * quantity;

export function settleTotals(given: FileItem[], amounts: FileAmounts): Settled {
  const goods = sumOf(given.map(worthOf));
  const {
    discount,
    tax: statedTax,
    pricesIncludeTax,
    total,
    gap,
  } = likeliestReading(goods, sumOf(given.map((item) => item.discount)), amounts);
  const difference = Math.abs(gap) > sumOf(given.map((item) => item.quantity)) + 1 ? gap : 0;

  const tax = Math.min(statedTax, total);
  const goodsAndShipping = total - (pricesIncludeTax ? 0 : tax);
  // What a code takes off beyond the goods is off the shipping.
  const offShipping = Math.max(
    0,
    discount - (goods - Math.min(goods, amounts.discountedGoods ?? Math.max(0, goods - discount))),
  );
  const shipping = Math.min(Math.max(0, amounts.shipping - offShipping), goodsAndShipping);
  const net = goodsAndShipping - shipping;

  const items = withWorthOf(given, net, Math.min(difference, net));
  const discounts = spreadDiscount(items, sumOf(items.map(worthOf)) - net);
  const nets = items.map((item, index) => worthOf(item) - (discounts[index] ?? 0));
  // An included tax cannot be more than what it is included in.
  const shippingTax = pricesIncludeTax
    ? Math.max(Math.min(amounts.shippingTax, tax, shipping), tax - net)
    : Math.min(amounts.shippingTax, tax);
  const taxes = spread(tax - shippingTax, net > 0 ? nets : nets.map(() => 1));
  return {
    items: items.map((item, index) => ({ ...item, discount: discounts[index] ?? 0, tax: taxes[index] ?? 0 })),
    totals: {
      ...{ subtotal: sumOf(items.map(worthOf)), discountTotal: sumOf(discounts), shippingTotal: shipping },
      ...{ shippingTax, taxTotal: tax, total, pricesIncludeTax },
    },
    difference,
  };
}

/** No file says whether its prices include tax, or its discount those of its lines. The total shows it. */
function likeliestReading(
  goods: number,
  offLines: number,
  { total, discount, shipping, tax, shippingTax, mayLackShippingTax }: FileAmounts,
): { discount: number; tax: number; pricesIncludeTax: boolean; total: number; gap: number } {
  const readings = [Math.max(discount, offLines), discount + offLines].flatMap((off) =>
    [tax, ...(mayLackShippingTax ? [tax + shippingTax] : [])].flatMap((allTax) =>
      [false, true].map((pricesIncludeTax) => {
        const sum = Math.max(0, goods - off + shipping) + (pricesIncludeTax ? 0 : allTax);
        return { discount: off, tax: allTax, pricesIncludeTax, total: total ?? sum, gap: (total ?? sum) - sum };
      }),
    ),
  );
  return readings.reduce((best, reading) => (Math.abs(reading.gap) < Math.abs(best.gap) ? reading : best));
}

/** The items, worth `net` at least: with a line for `extra`, and with a price rounded up for what is still missing. */
function withWorthOf(given: FileItem[], net: number, extra: number): FileItem[] {
  const charges = { name: OTHER_CHARGES, sku: null, quantity: 1, unitPrice: Math.max(0, extra), discount: 0 };
  const items =
    extra > 0 || given.length === 0
      ? [...given, { ...charges, isShipped: given.every((item) => item.isShipped) }]
      : given;
  const missing = Math.max(0, net - sumOf(items.map(worthOf)));
  return items.map((item, index) =>
    index === items.length - 1 ? { ...item, unitPrice: item.unitPrice + Math.ceil(missing / item.quantity) } : item,
  );
}

/** Each line keeps its own discount as far as the whole goes, and the rest is spread over what they are then worth. */
function spreadDiscount(items: FileItem[], discount: number): number[] {
  const own = items.map((item) => item.discount);
  if (discount <= sumOf(own)) return spread(discount, own);
  const rest = spread(
    discount - sumOf(own),
    items.map((item) => worthOf(item) - item.discount),
  );
  return own.map((amount, index) => amount + (rest[index] ?? 0));
}
