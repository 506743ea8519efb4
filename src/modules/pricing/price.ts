import type { FieldError } from '#core/common/domain-error.js';
import type { TaxRounding } from '#core/config/store-settings.js';
import type { TaxClass } from '#modules/catalog/products/product.entity.js';
import { applyDiscounts, type DiscountedGoods, type DiscountRule, makesFree } from './discounts/apply-discounts.js';
import { TaxExemptionDto } from './exemptions/tax-exemptions.dto.js';
import { sumOf } from './shares.js';
import {
  chooseShipping,
  type Delivery,
  shippingOffers,
  type ShippingTerms,
} from './shipping-methods/shipping-offers.js';
import type { TaxRates } from './sources/source.js';
import { type Place, regionFault, type TableRate } from './tax-rates/tax-table.js';
import { type CartRates, splitShipping, tableRates, taxesOn, taxOn } from './tax.js';
import { AdjustmentDto, AppliedRateDto, ShippingOfferDto, TotalsDto } from './totals.dto.js';

export interface Goods extends DiscountedGoods {
  taxClass: TaxClass;
  /** Of one unit. Without it, the unit counts as weighing nothing. */
  weightGrams?: number | null;
}

/** What the store offers this buyer at this moment. */
export interface Terms extends ShippingTerms {
  /** Those of the country that the goods go to. */
  rates: TableRate[];
  /** Those of the tax source, if it was asked. They replace `rates`. */
  taxRates?: TaxRates;
  taxExemption?: TaxExemptionDto | null;
  /** Set if the tax of the store's own place comes off the prices where none is due. */
  home?: { place: Place; rates: TableRate[] };
  /** The one whose code was sent. */
  discount: DiscountRule | null;
  /** Oldest first. */
  promotions?: DiscountRule[];
  pricesIncludeTax: boolean;
  taxRounding?: TaxRounding;
  currency: string;
}

export interface LinePrice {
  adjustments: AdjustmentDto[];
  discountTotal: number;
  taxTotal: number;
  taxRate: AppliedRateDto | null;
}

type Discounted = Pick<Goods, 'total'> & Pick<LinePrice, 'adjustments'>;

export interface Priced<Line> {
  lines: (Line & LinePrice)[];
  totals: Required<TotalsDto>;
  shippingMethods: ShippingOfferDto[];
  /** The promotions that it uses and that have a limit on their uses. */
  limitedPromotionIds: string[];
  /** Why its tax cannot be known. A quote answers all the same, and an order is refused. */
  taxFault?: FieldError;
}

/** The one place where a cart gets its amounts, for a quote and an order alike. docs/pricing.md has the rules. */
export function price<Line extends Goods>(listed: Line[], terms: Terms, delivery: Delivery): Priced<Line> {
  const { discount, promotions = [], taxExemption = null, pricesIncludeTax } = terms;
  const to = delivery.shippingAddress;
  const rates = ratesOf(listed, terms, to);
  const homeRates = to && pricesIncludeTax && terms.home && tableRates(listed, terms.home.rates, terms.home.place);

  const goods = homeRates ? withoutHomeTax(listed, rates, homeRates) : listed;
  const { adjustments, eligible, effective } = applyDiscounts(goods, promotions, discount, terms.currency);
  const discounted = goods.map((line, index) => ({ ...line, adjustments: adjustments[index] ?? [] }));
  const values = discounted.map(valueOf);

  const weightGrams = sumOf(goods.map((line) => (line.weightGrams ?? 0) * line.quantity || 0));
  const shippingMethods = shippingOffers(terms, delivery, {
    value: sumOf(values),
    weightGrams,
    discounts: eligible,
  }).map((offer) => (homeRates && !rates.shipping?.percent ? shippingWithoutHomeTax(offer, homeRates, values) : offer));
  const shippingMethod = chooseShipping(shippingMethods, terms, delivery);
  const { lines, totals } = withTax(discounted, { shippingMethod, discountCode: discount?.code ?? null }, rates, terms);

  const freedShipping = shippingMethod?.freeWith && eligible.find((rule) => makesFree(rule, shippingMethod.id));
  const used = eligible.filter((rule) => rule !== discount && (effective.includes(rule) || rule === freedShipping));
  return {
    lines,
    totals,
    shippingMethods,
    limitedPromotionIds: used.flatMap(({ id, isLimited }) => (id && isLimited ? id : [])),
    taxFault: to && !terms.taxRates && !taxExemption ? regionFault(terms.rates, to) : undefined,
  };
}

/** The last step of `price`: the tax and the totals of goods whose discounts and shipping are settled. */
export function withTax<Line extends Discounted>(
  goods: Line[],
  { shippingMethod, discountCode }: Pick<Required<TotalsDto>, 'shippingMethod' | 'discountCode'>,
  rates: CartRates,
  terms: Terms,
): Pick<Priced<Line>, 'lines' | 'totals'> {
  const { taxExemption = null, pricesIncludeTax } = terms;
  const values = goods.map(valueOf);
  const shipping = shippingMethod ? splitShipping(shippingMethod.price, rates, values) : [];
  const taxes = taxesOn(
    [...values.map((amount, index) => ({ amount, rate: rates.items[index] ?? null })), ...shipping],
    terms,
  );
  const lines = goods.map((line, index) => ({
    ...line,
    discountTotal: line.total - valueOf(line),
    taxTotal: taxes[index] ?? 0,
    taxRate: rates.items[index] ?? null,
  }));
  const parts = shipping.map(({ amount, rate }, index) => ({
    taxRate: rate,
    total: amount,
    taxTotal: taxes[goods.length + index] ?? 0,
  }));

  const [shippingTotal, taxTotal] = [shippingMethod?.price ?? 0, sumOf(taxes)];
  return {
    lines,
    totals: {
      subtotal: sumOf(lines.map((line) => line.total)),
      discountCode,
      discountTotal: sumOf(lines.map((line) => line.discountTotal)),
      shippingMethod,
      shippingTotal,
      shippingTax: sumOf(parts.map((part) => part.taxTotal)),
      shippingTaxRate: parts[0]?.taxRate ?? null,
      shippingParts: parts.length > 1 ? parts : null,
      pricesIncludeTax,
      taxExemption,
      taxTotal,
      total: sumOf(values) + shippingTotal + (pricesIncludeTax ? 0 : taxTotal),
    },
  };
}

function valueOf({ total, adjustments }: Discounted): number {
  return total - sumOf(adjustments.map(({ amount }) => amount));
}

/** What a line, or the shipping, is worth after its discount and without tax. */
export function netOf(
  part: { total: number; discountTotal?: number; taxTotal: number },
  pricesIncludeTax: boolean,
): number {
  return part.total - (part.discountTotal ?? 0) - (pricesIncludeTax ? part.taxTotal : 0);
}

export function ratesOf(goods: Goods[], terms: Terms, to: Place | undefined): CartRates {
  if (terms.taxExemption) return { items: goods.map(() => null), shipping: null };
  return terms.taxRates ?? tableRates(goods, terms.rates, to);
}

/** The lines on which no tax is due, at their net unit price. */
function withoutHomeTax<Line extends Goods>(goods: Line[], rates: CartRates, homeRates: CartRates): Line[] {
  return goods.map((line, index) => {
    if (rates.items[index]?.percent) return line;
    const unitPrice = line.unitPrice - taxOn(line.unitPrice, homeRates.items[index] ?? null, true);
    return { ...line, unitPrice, total: unitPrice * line.quantity };
  });
}

function shippingWithoutHomeTax(offer: ShippingOfferDto, homeRates: CartRates, values: number[]): ShippingOfferDto {
  const taxes = taxesOn(splitShipping(offer.price, homeRates, values), { pricesIncludeTax: true });
  return { ...offer, price: offer.price - sumOf(taxes) };
}
