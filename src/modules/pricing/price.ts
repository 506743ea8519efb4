import { fold } from '#core/common/fold.js';
import type { TaxClass } from '#modules/catalog/products/product.entity.js';
import type { DiscountTerms } from './discounts/discount.entity.js';
import { MILLION, millionthsOf } from './percent.js';
import { DiscountNotApplicable, ShippingUnavailable } from './pricing.errors.js';
import { shareOf, spread, sumOf } from './shares.js';
import type { ShippingMethod } from './shipping-methods/shipping-method.entity.js';
import type { TaxRate } from './tax-rates/tax-rate.entity.js';
import type { AppliedRateDto, ShippingOfferDto, TotalsDto } from './totals.dto.js';

export interface Goods {
  productId: string;
  categoryId: string | null;
  taxClass: TaxClass;
  /** The unit price times the quantity. */
  total: number;
}

/** What the store offers at this moment. `rates` are the country's, and `discount` is the one whose code was sent. */
export interface Terms {
  rates: Pick<TaxRate, 'name' | 'region' | 'taxClass' | 'percent' | 'appliesToShipping'>[];
  methods: Pick<ShippingMethod, 'id' | 'name' | 'price' | 'countries' | 'freeAbove'>[];
  discount: DiscountTerms | null;
  pricesIncludeTax: boolean;
}

export interface Wishes {
  shippingAddress?: { country: string; region?: string };
  shippingMethodId?: string;
}

export interface LinePrice {
  discountTotal: number;
  taxTotal: number;
  taxRate: AppliedRateDto | null;
}

export interface Priced<Line> {
  lines: (Line & LinePrice)[];
  totals: TotalsDto;
  shippingMethods: ShippingOfferDto[];
}

/** The one place where a cart gets its amounts, for a quote and an order alike. docs/pricing.md has the rules. */
export function price<Line extends Goods>(goods: Line[], terms: Terms, wishes: Wishes): Priced<Line> {
  const { discount, pricesIncludeTax } = terms;
  const taxOn = (amount: number, rate: AppliedRateDto | null): number => {
    const millionths = millionthsOf(rate?.percent ?? 0);
    return shareOf(amount, millionths, pricesIncludeTax ? MILLION + millionths : MILLION);
  };
  const local = ratesIn(terms.rates, wishes.shippingAddress);

  const discounts = discount ? discountsOf(goods, discount) : [];
  const lines = goods.map((line, index) => {
    const discountTotal = discounts[index] ?? 0;
    const taxRate = applied(local[line.taxClass]);
    return { ...line, discountTotal, taxTotal: taxOn(line.total - discountTotal, taxRate), taxRate };
  });
  const subtotal = sumOf(lines.map((line) => line.total));
  const discountTotal = sumOf(discounts);

  const shippingMethods = offersOf(terms, wishes, subtotal - discountTotal);
  const shippingMethod = choose(shippingMethods, terms, wishes);
  const shippingTotal = shippingMethod?.price ?? 0;
  const shippingTaxRate = shippingMethod && local.standard?.appliesToShipping ? applied(local.standard) : null;
  const shippingTax = taxOn(shippingTotal, shippingTaxRate);

  const taxTotal = sumOf(lines.map((line) => line.taxTotal)) + shippingTax;
  const total = subtotal - discountTotal + shippingTotal + (pricesIncludeTax ? 0 : taxTotal);
  const discountCode = discount?.code ?? null;
  const shipping = { shippingMethod, shippingTotal, shippingTax, shippingTaxRate };
  return {
    lines,
    shippingMethods,
    totals: { subtotal, discountCode, discountTotal, ...shipping, pricesIncludeTax, taxTotal, total },
  };
}

/** What a line, or the shipping, is worth after its discount and without tax. */
export function netOf(
  part: { total: number; discountTotal?: number; taxTotal: number },
  pricesIncludeTax: boolean,
): number {
  return part.total - (part.discountTotal ?? 0) - (pricesIncludeTax ? part.taxTotal : 0);
}

function discountsOf(goods: Goods[], discount: DiscountTerms): number[] {
  const { productIds, categoryIds, percentOff, amountOff, minSubtotal } = discount;
  const fits = ({ productId, categoryId }: Goods): boolean =>
    productIds.length + categoryIds.length === 0 ||
    productIds.includes(productId) ||
    categoryIds.includes(categoryId ?? '');
  if (!goods.some(fits)) throw DiscountNotApplicable.at('discountCode', 'This code is for other products.');
  if (sumOf(goods.map((line) => line.total)) < (minSubtotal ?? 0)) {
    throw DiscountNotApplicable.at(
      'discountCode',
      `This code needs a subtotal of at least ${minSubtotal ?? 0} minor units.`,
    );
  }
  const weights = goods.map((line) => (fits(line) ? line.total : 0));
  const base = sumOf(weights);
  return spread(Math.min(base, amountOff ?? shareOf(base, millionthsOf(percentOff ?? 0), MILLION)), weights);
}

type Rate = Terms['rates'][number];

/** For each class the region's rate, or else the country's. Where there is no reduced rate, the standard one holds. */
function ratesIn(rates: Rate[], address: Wishes['shippingAddress']): Record<TaxClass, Rate | undefined> {
  const keyOf = (region: string): string =>
    fold(region)
      .replace(new RegExp(`^${fold(address?.country ?? '')}-`), '')
      .replace(/[^\p{L}\p{N}]/gu, '');
  const of = (taxClass: TaxClass): Rate | undefined => {
    const own = rates.filter((rate) => rate.taxClass === taxClass);
    const regional = own.find(({ region }) => region && address?.region && keyOf(region) === keyOf(address.region));
    return regional ?? own.find(({ region }) => region === null);
  };
  const standard = of('standard');
  return { standard, reduced: of('reduced') ?? standard, exempt: undefined };
}

function applied(rate: Rate | undefined): AppliedRateDto | null {
  return rate ? { name: rate.name, percent: rate.percent } : null;
}

/** Cheapest first. Without an address, those that ship everywhere, and the one that was asked for. */
function offersOf(
  { methods, discount }: Terms,
  { shippingAddress: to, shippingMethodId }: Wishes,
  goods: number,
): ShippingOfferDto[] {
  return methods
    .filter(
      ({ id, countries }) => countries.length === 0 || (to ? countries.includes(to.country) : id === shippingMethodId),
    )
    .sort((a, b) => a.price - b.price)
    .map(({ id, name, price, freeAbove }) => ({
      id,
      name,
      price: discount?.freeShipping || goods >= (freeAbove ?? Infinity) ? 0 : price,
    }))
    .sort((a, b) => a.price - b.price);
}

function choose(
  offers: ShippingOfferDto[],
  { methods }: Terms,
  { shippingAddress: to, shippingMethodId }: Wishes,
): ShippingOfferDto | null {
  const chosen = offers.find(({ id }) => id === (shippingMethodId ?? id));
  if (chosen) return chosen;
  if (shippingMethodId)
    throw ShippingUnavailable.at('shippingMethodId', 'This method is not on offer for this address.');
  if (to && methods.length > 0)
    throw ShippingUnavailable.at('shippingAddress.country', `The store does not ship to ${to.country}.`);
  return null;
}
