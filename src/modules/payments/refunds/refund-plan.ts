// What a refund is worth, and which units it takes. Nothing here does I/O.

import { chooseUnits } from '#modules/orders/order-items.js';
import type { LineRecord, OrderRecord } from '#modules/orders/order-record.js';
import { openUnits } from '#modules/orders/order-state.js';
import { netOf } from '#modules/pricing/price.js';
import { shareOf, spread, sumOf } from '#modules/pricing/shares.js';
import { shippingPartsOf } from '#modules/pricing/shipping-parts.js';
import type { AppliedRateDto } from '#modules/pricing/totals.dto.js';
import { RefundTooLarge } from '../payments.errors.js';
import type { Refund, RefundItem } from './refund.entity.js';
import type { NewRefundDto, RefundTaxDto } from './refunds.dto.js';

export type RefundPlan = Pick<Refund, 'items' | 'shippingTotal' | 'shippingTax' | 'byAmount'> &
  Partial<Pick<Refund, 'shippingParts'>>;
export type RefundedOrder = Pick<
  OrderRecord,
  'lines' | 'shippingTotal' | 'shippingTax' | 'shippingTaxRate' | 'shippingParts' | 'pricesIncludeTax'
>;

/** What has not been refunded of a line or of the shipping. */
interface Balance {
  net: number;
  tax: number;
}

export const NO_UNITS = { quantity: 0, fromOpen: 0, fromReturned: 0, fromKept: 0, restocked: 0 };

export function worthOf({ items, shippingTotal }: RefundPlan): number {
  return sumOf(items.map((item) => item.total)) + shippingTotal;
}

export function isEmpty({ items, shippingTotal }: RefundPlan): boolean {
  return items.length === 0 && shippingTotal === 0;
}

/** The sum of one figure of a line, over some refunds. */
export function sumForLine(
  refunds: Pick<Refund, 'items'>[],
  lineId: string,
  figure: 'quantity' | 'total' | 'taxTotal',
): number {
  return sumOf(
    refunds.flatMap(({ items }) => items.filter((item) => item.lineId === lineId).map((item) => item[figure])),
  );
}

/** The units that have left the order or were credited, and that no refund in `earlier` pays for. */
export function owedUnits(line: LineRecord, earlier: Pick<Refund, 'items'>[]): number {
  return line.removedQuantity + line.creditedQuantity - sumForLine(earlier, line.id, 'quantity');
}

/**
 * A refund of units. `earlier` are the refunds that have not failed. It pays for owed units first, then takes open
 * ones, then those that have come back, then those that the customer has. With `returned`, only those that have come back.
 *
 * Units get their share of what is left of their line, so the last ones take the remainder and the sum is exact.
 */
export function planUnits(
  order: RefundedOrder,
  earlier: RefundPlan[],
  { items, shipping = !items, restock = false }: Pick<NewRefundDto, 'items' | 'shipping' | 'restock'>,
  { returned = false } = {},
): RefundPlan {
  const available = (line: LineRecord): number => line.quantity - sumForLine(earlier, line.id, 'quantity');
  const chosen = chooseUnits(order.lines, items, { available, Refusal: RefundTooLarge, description: 'left to refund' });

  const planned = order.lines.flatMap((line): RefundItem[] => {
    const quantity = chosen.find((units) => units.line === line)?.quantity ?? 0;
    const { net, tax } = lineBalance(order, line, earlier);
    const names = { lineId: line.id, variantId: line.variantId };
    // A refund by amount that failed can leave money on a line with no units left.
    if (quantity === 0)
      return !items && net + tax > 0 ? [{ ...names, ...NO_UNITS, total: net + tax, taxTotal: tax }] : [];

    const taken = returned ? quantity : Math.max(0, quantity - owedUnits(line, earlier));
    const fromOpen = returned ? 0 : Math.min(taken, openUnits(line));
    const fromReturned = Math.min(taken - fromOpen, line.returnedQuantity - line.creditedReturnedQuantity);
    const fromKept = taken - fromOpen - fromReturned;
    const taxTotal = shareOf(tax, quantity, available(line));
    const total = shareOf(net, quantity, available(line)) + taxTotal;
    return [
      { ...names, quantity, total, taxTotal, fromOpen, fromReturned, fromKept, restocked: restock ? fromKept : 0 },
    ];
  });

  const shares = shippingBalances(order, earlier).map((balance) => (shipping ? balance : { net: 0, tax: 0 }));
  return { items: planned, ...toShipping(shares), byAmount: false };
}

/** A refund of money alone, of at most what is left. It is spread over the tax rates, and within each over its lines. */
export function planAmount(order: RefundedOrder, earlier: RefundPlan[], amount: number): RefundPlan {
  const shipping = shippingBalances(order, earlier).map((balance) => ({ ...balance, share: { net: 0, tax: 0 } }));
  const lines = order.lines.map((line) => ({
    ...lineBalance(order, line, earlier),
    rate: line.taxRate,
    share: { net: 0, tax: 0 },
    line,
  }));
  const groups = byRate([...lines, ...shipping]);
  const worths = groups.map((parts) => sumOf(parts.map(({ net, tax }) => net + tax)));

  spread(Math.min(amount, sumOf(worths)), worths).forEach((gross, index) => {
    const parts = groups[index] ?? [];
    const tax = gross > 0 ? shareOf(sumOf(parts.map((part) => part.tax)), gross, worths[index] ?? gross) : 0;
    const taxes = spread(
      tax,
      parts.map((part) => part.tax),
    );
    const nets = spread(
      gross - tax,
      parts.map((part) => part.net),
    );
    parts.forEach((part, at) => (part.share = { net: nets[at] ?? 0, tax: taxes[at] ?? 0 }));
  });

  const items = lines
    .map(({ line, share }) => ({
      lineId: line.id,
      variantId: line.variantId,
      ...NO_UNITS,
      total: share.net + share.tax,
      taxTotal: share.tax,
    }))
    .filter(({ total }) => total > 0);
  return {
    items,
    ...toShipping(shipping.map(({ share }) => share)),
    byAmount: true,
  };
}

/** A plan's worth and tax for each of the order's rates. */
export function taxesOf(order: RefundedOrder, plan: RefundPlan): RefundTaxDto[] {
  const rateOf = (lineId: string): AppliedRateDto | null =>
    order.lines.find(({ id }) => id === lineId)?.taxRate ?? null;
  const parts = [
    ...plan.items.map(({ lineId, total, taxTotal }) => ({ rate: rateOf(lineId), total, taxTotal })),
    ...refundedShippingOf(order, plan).map((part, index) => ({
      ...part,
      rate: shippingPartsOf(order)[index]?.taxRate ?? null,
    })),
  ];
  return byRate(parts.filter(({ total }) => total > 0)).flatMap((group) => {
    const rate = group[0]?.rate;
    return rate
      ? { ...rate, total: sumOf(group.map((part) => part.total)), taxTotal: sumOf(group.map((part) => part.taxTotal)) }
      : [];
  });
}

/** What a refund pays back of each part of the order's shipping, with tax. */
export function refundedShippingOf(order: RefundedOrder, refund: RefundPlan): { total: number; taxTotal: number }[] {
  const whole = [{ total: refund.shippingTotal, taxTotal: refund.shippingTax }];
  return shippingPartsOf(order).map((_, index) => (refund.shippingParts ?? whole)[index] ?? { total: 0, taxTotal: 0 });
}

export function shippingBalances(
  order: RefundedOrder,
  earlier: RefundPlan[],
): (Balance & { rate: AppliedRateDto | null })[] {
  return shippingPartsOf(order).map((part, index) => {
    const refunded = earlier.flatMap((refund) => refundedShippingOf(order, refund)[index] ?? []);
    const refundedTax = sumOf(refunded.map(({ taxTotal }) => taxTotal));
    const refundedNet = sumOf(refunded.map(({ total }) => total)) - refundedTax;
    return {
      net: netOf(part, order.pricesIncludeTax) - refundedNet,
      tax: part.taxTotal - refundedTax,
      rate: part.taxRate,
    };
  });
}

function toShipping(shares: Balance[]): Pick<Refund, 'shippingTotal' | 'shippingTax' | 'shippingParts'> {
  const parts = shares.map(({ net, tax }) => ({ total: net + tax, taxTotal: tax }));
  return {
    shippingTotal: sumOf(parts.map(({ total }) => total)),
    shippingTax: sumOf(parts.map(({ taxTotal }) => taxTotal)),
    shippingParts: parts.length > 1 ? parts : null,
  };
}

export function lineBalance(order: RefundedOrder, line: LineRecord, earlier: RefundPlan[]): Balance {
  const refundedTax = sumForLine(earlier, line.id, 'taxTotal');
  const refundedNet = sumForLine(earlier, line.id, 'total') - refundedTax;
  return { net: netOf(line, order.pricesIncludeTax) - refundedNet, tax: line.taxTotal - refundedTax };
}

function byRate<Part extends { rate: AppliedRateDto | null }>(parts: Part[]): Part[][] {
  const keyOf = ({ rate }: Part): string => (rate ? `${rate.percent} ${rate.name}` : '');
  return [...new Set(parts.map(keyOf))].map((key) => parts.filter((part) => keyOf(part) === key));
}

/** For money that never paid the order, and so belongs to no line. */
export const WHOLE_PAYMENT: RefundPlan = { items: [], shippingTotal: 0, shippingTax: 0, byAmount: true };
