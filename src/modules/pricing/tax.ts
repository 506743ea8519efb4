import type { TaxRounding } from '#core/config/store-settings.js';
import type { TaxClass } from '#modules/catalog/products/product.entity.js';
import { MILLION, millionthsOf } from './percent.js';
import { shareOf, spread, sumOf } from './shares.js';
import type { TaxRates } from './sources/source.js';
import { type Place, ratesAt, type TableRate } from './tax-rates/tax-table.js';
import { AppliedRateDto } from './totals.dto.js';

// The tax on a cart's lines and shipping. Nothing here does I/O.

/** The rate of each line, and how the shipping is taxed. */
export interface CartRates extends TaxRates {
  /** The shipping is split over the lines' rates, in place of `shipping`. */
  shippingFollowsGoods?: boolean;
}

interface Taxable {
  amount: number;
  rate: AppliedRateDto | null;
}

/** What the store's own table says where a tax source would be asked. */
export function tableRates(goods: { taxClass: TaxClass }[], rates: TableRate[], place: Place | undefined): CartRates {
  const local = ratesAt(rates, place);
  const applied = (rate: TableRate | undefined): AppliedRateDto | null =>
    rate ? { name: rate.name, percent: rate.percent } : null;
  const shipping = local.standard?.appliesToShipping ? applied(local.standard) : null;
  return {
    items: goods.map(({ taxClass }) => applied(local[taxClass])),
    shipping,
    shippingFollowsGoods: shipping !== null && local.reduced !== local.standard && local.reduced?.appliesToShipping,
  };
}

/** The shipping's price by rate, largest part first. `values` are those of the lines. */
export function splitShipping(price: number, rates: CartRates, values: number[]): Taxable[] {
  if (!rates.shippingFollowsGoods) return [{ amount: price, rate: rates.shipping }];
  const groups = groupBy(
    rates.items.map((rate, index) => ({ rate, value: values[index] ?? 0 })),
    ({ rate }) => JSON.stringify(rate),
  );
  const worths = groups.map((lines) => sumOf(lines.map(({ value }) => value)));
  const shares = spread(price, sumOf(worths) > 0 ? worths : groups.map((lines) => lines.length));
  const parts = groups
    .map((lines, index) => ({ amount: shares[index] ?? 0, rate: lines[0]?.rate ?? null }))
    .sort((a, b) => b.amount - a.amount);
  return parts.filter(({ amount }, index) => amount > 0 || index === 0);
}

/** The tax of each amount. By `rate`, it is rounded on each percentage's sum, and spread so that the parts add up to that. */
export function taxesOn(
  parts: Taxable[],
  { pricesIncludeTax, taxRounding }: { pricesIncludeTax: boolean; taxRounding?: TaxRounding },
): number[] {
  const taxed = parts.map((part) => ({ ...part, tax: 0 }));
  const groups = taxRounding === 'rate' ? groupBy(taxed, ({ rate }) => rate?.percent) : taxed.map((part) => [part]);
  for (const group of groups) {
    const amounts = group.map(({ amount }) => amount);
    const shares = spread(taxOn(sumOf(amounts), group[0]?.rate ?? null, pricesIncludeTax), amounts);
    group.forEach((part, index) => (part.tax = shares[index] ?? 0));
  }
  return taxed.map(({ tax }) => tax);
}

export function taxOn(amount: number, rate: AppliedRateDto | null, isIncluded: boolean): number {
  const millionths = millionthsOf(rate?.percent ?? 0);
  return shareOf(amount, millionths, isIncluded ? MILLION + millionths : MILLION);
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  return [...new Set(items.map(keyOf))].map((key) => items.filter((item) => keyOf(item) === key));
}
