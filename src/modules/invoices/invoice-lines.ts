import { found } from '#core/common/common.errors.js';
import { minorDigits } from '#core/common/money.js';
import type { LineRecord, OrderRecord } from '#modules/orders/order-record.js';
import { titleOf } from '#modules/orders/order-text.js';
import { refundedShippingOf } from '#modules/payments/refunds/refund-plan.js';
import { Refund } from '#modules/payments/refunds/refund.entity.js';
import { MILLION, millionthsOf } from '#modules/pricing/percent.js';
import { netOf } from '#modules/pricing/price.js';
import { shareOf, spread, sumOf } from '#modules/pricing/shares.js';
import { shippingPartsOf } from '#modules/pricing/shipping-parts.js';
import { AppliedRateDto } from '#modules/pricing/totals.dto.js';
import type { InvoiceLine } from './invoice-content.js';

// An order's or a refund's amounts as the lines of a document. Nothing is priced again, and nothing here does I/O.

export interface RateTotal {
  percent: number | null;
  net: number;
  tax: number;
}

const PLAIN = { name: '', sku: null, quantity: 1, discounts: [] };

export function saleLines(order: Readonly<OrderRecord>): InvoiceLine[] {
  const goods = order.lines.map((line) => ({
    ...goodsLine(line),
    discounts: netDiscountsOf(line, order.pricesIncludeTax),
    net: netOf(line, order.pricesIncludeTax),
    tax: line.taxTotal,
  }));
  const shipping = shippingPartsOf(order).map((part) =>
    shippingLine(order, part.taxRate, netOf(part, order.pricesIncludeTax), part.taxTotal),
  );
  return withRounding([...goods, ...shipping.filter(hasWorth)], order.currency);
}

export function refundLines(order: Readonly<OrderRecord>, refund: Refund): InvoiceLine[] {
  const items = refund.items.map(({ lineId, quantity, total, taxTotal }) => ({
    ...goodsLine(
      found(
        order.lines.find(({ id }) => id === lineId),
        'line',
      ),
    ),
    ...{ quantity, net: total - taxTotal, tax: taxTotal },
  }));
  const parts = shippingPartsOf(order);
  const shipping = refundedShippingOf(order, refund).map(({ total, taxTotal }, index) =>
    shippingLine(order, parts[index]?.taxRate ?? null, total - taxTotal, taxTotal),
  );
  const all = [...items, ...shipping.filter(hasWorth)];
  const isAmount = (line: InvoiceLine): boolean => refund.byAmount || line.quantity === 0;
  const amounts = totalsByRate(all.filter(isAmount)).map((rate): InvoiceLine => ({
    kind: 'amount',
    ...PLAIN,
    ...rate,
  }));
  return withRounding([...all.filter((line) => !isAmount(line)), ...amounts], order.currency);
}

/** The highest rate first. */
export function totalsByRate(lines: InvoiceLine[]): RateTotal[] {
  const percents = [...new Set(lines.map((line) => line.percent))].sort((a, b) => (b ?? -1) - (a ?? -1));
  return percents.map((percent) => ({ percent, ...sumsOf(lines.filter((line) => line.percent === percent)) }));
}

export function sumsOf(lines: InvoiceLine[]): { net: number; tax: number } {
  return { net: sumOf(lines.map((line) => line.net)), tax: sumOf(lines.map((line) => line.tax)) };
}

/** What a line's units cost without tax, before its discounts. */
export function priceOf({ net, discounts }: InvoiceLine): number {
  return net + sumOf(discounts.map(({ amount }) => amount));
}

function goodsLine(line: LineRecord): Omit<InvoiceLine, 'net' | 'tax'> {
  const { sku, quantity, taxRate } = line;
  return { kind: 'goods', name: titleOf(line), sku, quantity, discounts: [], percent: taxRate?.percent ?? null };
}

function shippingLine(
  order: Readonly<OrderRecord>,
  rate: AppliedRateDto | null,
  net: number,
  tax: number,
): InvoiceLine {
  return {
    kind: 'shipping',
    ...PLAIN,
    name: order.shippingMethod?.name ?? '',
    net,
    tax,
    percent: rate?.percent ?? null,
  };
}

function hasWorth({ net, tax }: InvoiceLine): boolean {
  return net + tax > 0;
}

function netDiscountsOf(line: LineRecord, pricesIncludeTax: boolean): InvoiceLine['discounts'] {
  const included = pricesIncludeTax ? millionthsOf(line.taxRate?.percent ?? 0) : 0;
  const amounts = spread(
    shareOf(line.discountTotal, MILLION, MILLION + included),
    line.adjustments.map(({ amount }) => amount),
  );
  return line.adjustments.map(({ name }, index) => ({ name, amount: amounts[index] ?? 0 }));
}

/**
 * EN 16931 wants each rate's tax within one unit of the currency of its net amount times the rate (BR-S-09). Tax that
 * was rounded line by line can be further off, and in yen so can a refund's. The tax and the total must stay what was
 * charged, so the least net amount that mends it moves between that rate and no rate.
 */
function withRounding(lines: InvoiceLine[], currency: string): InvoiceLine[] {
  const tolerance = 0.99 * 10 ** minorDigits(currency);
  const moves = totalsByRate(lines).flatMap(({ percent, net, tax }) => {
    if (!percent) return [];
    const [least, most] = [
      Math.ceil(((tax - tolerance) * 100) / percent),
      Math.floor(((tax + tolerance) * 100) / percent),
    ];
    return { percent, net: Math.min(Math.max(net, least), most) - net };
  });
  const rounding = [...moves, { percent: null, net: -sumOf(moves.map(({ net }) => net)) }]
    .filter(({ net }) => net !== 0)
    .map((move): InvoiceLine => ({ kind: 'rounding', ...PLAIN, quantity: Math.sign(move.net), tax: 0, ...move }));
  return [...lines, ...rounding];
}
