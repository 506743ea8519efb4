import { formatMoney } from '#core/common/money.js';
import { MILLION, millionthsOf } from '../percent.js';
import { DiscountNotApplicable } from '../pricing.errors.js';
import { shareOf, spread, sumOf } from '../shares.js';
import { AdjustmentDto } from '../totals.dto.js';
import { Discount } from './discount.entity.js';

// The one engine for codes and promotions. Nothing here does I/O.

/** A code, or without one a promotion. */
export type DiscountRule = Pick<
  Discount,
  'code' | 'percentOff' | 'amountOff' | 'freeShipping' | 'minSubtotal' | 'productIds' | 'categoryIds'
> &
  Partial<Pick<Discount, 'id' | 'name' | 'buy' | 'get' | 'shippingMethodIds' | 'combinesWithCodes'>> & {
    /** Its uses must be counted. */
    isLimited?: boolean;
  };

export interface DiscountedGoods {
  productId: string;
  categoryId: string | null;
  /** The product's categories and all those above them. Without it, only `categoryId` counts. */
  coveringCategoryIds?: string[];
  quantity: number;
  unitPrice: number;
  /** The unit price times the quantity. */
  total: number;
}

interface Line {
  goods: DiscountedGoods;
  /** What the discounts so far have left of its total. */
  left: number;
  paidUnits: number;
  adjustments: AdjustmentDto[];
}

export interface Discounted {
  /** For each line. */
  adjustments: AdjustmentDto[][];
  /** The rules whose conditions the cart meets, in the order in which they applied. */
  eligible: DiscountRule[];
  /** Those of them that took something off the goods. */
  effective: DiscountRule[];
}

export function nameOf({ name, code }: DiscountRule): string {
  return code ?? name ?? '';
}

export function makesFree({ freeShipping, shippingMethodIds = [] }: DiscountRule, methodId: string): boolean {
  return freeShipping && (shippingMethodIds.length === 0 || shippingMethodIds.includes(methodId));
}

/**
 * Promotions go first: free units, then percentages, then amounts, and within each kind as they are given. The code comes
 * last. Each takes from what those before it have left. A promotion that does not fit is skipped, and such a code is refused.
 */
export function applyDiscounts(
  goods: DiscountedGoods[],
  promotions: DiscountRule[],
  code: DiscountRule | null,
  currency: string,
): Discounted {
  const refusal = code && obstacleTo(code, goods, currency);
  if (refusal) throw DiscountNotApplicable.at('discountCode', refusal);
  const rank = ({ buy, percentOff }: DiscountRule): number => (buy ? 0 : percentOff ? 1 : 2);
  const eligible = promotions
    .filter((rule) => (!code || rule.combinesWithCodes !== false) && !obstacleTo(rule, goods, currency))
    .sort((a, b) => rank(a) - rank(b))
    .concat(code ?? []);

  const lines = goods.map((one): Line => ({ goods: one, left: one.total, paidUnits: one.quantity, adjustments: [] }));
  const effective: DiscountRule[] = [];
  for (const rule of eligible) {
    const covered = lines.filter((line) => covers(rule, line.goods));
    const amounts = rule.buy && rule.get ? takeFreeUnits(covered, rule.buy, rule.get) : shareOut(covered, rule);
    covered.forEach((line, index) => {
      const amount = amounts[index] ?? 0;
      if (amount > 0) line.adjustments.push({ source: rule.code ? 'code' : 'promotion', name: nameOf(rule), amount });
      line.left -= amount;
    });
    if (sumOf(amounts) > 0) effective.push(rule);
  }
  return { adjustments: lines.map((line) => line.adjustments), eligible, effective };
}

function obstacleTo(rule: DiscountRule, goods: DiscountedGoods[], currency: string): string | undefined {
  const covered = goods.filter((line) => covers(rule, line));
  if (covered.length === 0) return 'This code is for other products.';
  if (rule.minSubtotal && sumOf(goods.map((line) => line.total)) < rule.minSubtotal)
    return `This code needs a subtotal of at least ${formatMoney(rule.minSubtotal, currency)}.`;
  if (rule.buy && sumOf(covered.map((line) => line.quantity)) <= rule.buy)
    return `This code needs at least ${rule.buy + 1} units of its products.`;
  return undefined;
}

function covers({ productIds, categoryIds }: DiscountRule, goods: DiscountedGoods): boolean {
  const { productId, categoryId, coveringCategoryIds = [] } = goods;
  return (
    productIds.length + categoryIds.length === 0 ||
    productIds.includes(productId) ||
    categoryIds.some((id) => id === categoryId || coveringCategoryIds.includes(id))
  );
}

function shareOut(lines: Line[], { amountOff, percentOff }: DiscountRule): number[] {
  const weights = lines.map(({ left }) => left);
  const base = sumOf(weights);
  return spread(Math.min(base, amountOff ?? shareOf(base, millionthsOf(percentOff ?? 0), MILLION)), weights);
}

/** After each `buy` units up to `get` are free, and the free ones are the cheapest. A unit is made free only once. */
function takeFreeUnits(lines: Line[], buy: number, get: number): number[] {
  const units = sumOf(lines.map(({ paidUnits }) => paidUnits));
  let free = Math.floor(units / (buy + get)) * get + Math.max(0, (units % (buy + get)) - buy);
  const amounts = new Map<Line, number>();
  for (const line of lines.toSorted((a, b) => a.goods.unitPrice - b.goods.unitPrice)) {
    const taken = Math.min(free, line.paidUnits);
    amounts.set(line, taken && shareOf(line.left, taken, line.paidUnits));
    line.paidUnits -= taken;
    free -= taken;
  }
  return lines.map((line) => amounts.get(line) ?? 0);
}
