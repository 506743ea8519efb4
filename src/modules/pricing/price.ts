import { countryName } from '#core/common/address.js';
import { fold } from '#core/common/fold.js';
import { formatMoney } from '#core/common/money.js';
import type { TaxClass } from '#modules/catalog/products/product.entity.js';
import type { DiscountTerms } from './discounts/discount.entity.js';
import { MILLION, millionthsOf } from './percent.js';
import { DiscountNotApplicable, ShippingUnavailable } from './pricing.errors.js';
import { shareOf, spread, sumOf } from './shares.js';
import type { ShippingMethod } from './shipping-methods/shipping-method.entity.js';
import type { TaxRates } from './sources/source.js';
import type { TaxRate } from './tax-rates/tax-rate.entity.js';
import type { AdjustmentDto, AppliedRateDto, ShippingOfferDto, TotalsDto } from './totals.dto.js';

export interface Goods {
  productId: string;
  categoryId: string | null;
  /** The product's categories and all those above them. Without it, only `categoryId` counts. */
  coveringCategoryIds?: string[];
  taxClass: TaxClass;
  /** The unit price times the quantity. */
  total: number;
}

/** What the store offers at this moment. `rates` are the country's, and `discount` is the one whose code was sent. */
export interface Terms {
  rates: Pick<TaxRate, 'name' | 'region' | 'taxClass' | 'percent' | 'appliesToShipping'>[];
  methods: Pick<ShippingMethod, 'id' | 'name' | 'price' | 'countries' | 'freeAbove'>[];
  /** Those of the shipping sources, if any was asked. They stand beside `methods`. */
  offers?: ShippingOfferDto[];
  /** Those of the tax source, if it was asked. They replace `rates`. */
  taxRates?: TaxRates;
  discount: DiscountTerms | null;
  pricesIncludeTax: boolean;
  currency: string;
}

export interface Delivery {
  shippingAddress?: { country: string; region?: string };
  shippingMethodId?: string;
}

export interface LinePrice {
  adjustments: AdjustmentDto[];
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
export function price<Line extends Goods>(goods: Line[], terms: Terms, delivery: Delivery): Priced<Line> {
  const { discount, pricesIncludeTax } = terms;
  const taxOn = (amount: number, rate: AppliedRateDto | null): number => {
    const millionths = millionthsOf(rate?.percent ?? 0);
    return shareOf(amount, millionths, pricesIncludeTax ? MILLION + millionths : MILLION);
  };
  const taxRates = terms.taxRates ?? tableRates(goods, terms.rates, delivery.shippingAddress);

  const discounts = discount ? discountsOf(goods, discount, terms.currency) : [];
  const lines = goods.map((line, index) => {
    const discountTotal = discounts[index] ?? 0;
    const taxRate = taxRates.items[index] ?? null;
    const adjustments: AdjustmentDto[] =
      discount && discountTotal > 0 ? [{ source: 'code', name: discount.code, amount: discountTotal }] : [];
    return { ...line, adjustments, discountTotal, taxTotal: taxOn(line.total - discountTotal, taxRate), taxRate };
  });
  const subtotal = sumOf(lines.map((line) => line.total));
  const discountTotal = sumOf(discounts);

  const shippingMethods = offersOf(terms, delivery, subtotal - discountTotal);
  const shippingMethod = choose(shippingMethods, terms, delivery);
  const shippingTotal = shippingMethod?.price ?? 0;
  const shippingTaxRate = shippingMethod && taxRates.shipping;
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

/** What the store's own table says where a tax source would be asked. */
export function tableRates(goods: Goods[], rates: Terms['rates'], place: Delivery['shippingAddress']): TaxRates {
  const local = ratesIn(rates, place);
  return {
    items: goods.map(({ taxClass }) => applied(local[taxClass])),
    shipping: local.standard?.appliesToShipping ? applied(local.standard) : null,
  };
}

function discountsOf(goods: Goods[], discount: DiscountTerms, currency: string): number[] {
  const { productIds, categoryIds, percentOff, amountOff, minSubtotal } = discount;
  const fits = ({ productId, categoryId, coveringCategoryIds = [] }: Goods): boolean =>
    productIds.length + categoryIds.length === 0 ||
    productIds.includes(productId) ||
    categoryIds.some((id) => id === categoryId || coveringCategoryIds.includes(id));
  if (!goods.some(fits)) throw DiscountNotApplicable.at('discountCode', 'This code is for other products.');
  if (sumOf(goods.map((line) => line.total)) < (minSubtotal ?? 0)) {
    throw DiscountNotApplicable.at(
      'discountCode',
      `This code needs a subtotal of at least ${formatMoney(minSubtotal ?? 0, currency)}.`,
    );
  }
  const weights = goods.map((line) => (fits(line) ? line.total : 0));
  const base = sumOf(weights);
  return spread(Math.min(base, amountOff ?? shareOf(base, millionthsOf(percentOff ?? 0), MILLION)), weights);
}

type Rate = Terms['rates'][number];

/** For each class the region's rate, or else the country's. Where there is no reduced rate, the standard one holds. */
function ratesIn(rates: Rate[], address: Delivery['shippingAddress']): Record<TaxClass, Rate | undefined> {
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
  { methods, offers = [], discount }: Terms,
  { shippingAddress: to, shippingMethodId }: Delivery,
  goods: number,
): ShippingOfferDto[] {
  const own = methods.filter(
    ({ id, countries }) => countries.length === 0 || (to ? countries.includes(to.country) : id === shippingMethodId),
  );
  const all: (ShippingOfferDto & { freeAbove?: number | null })[] = [
    ...own.map(({ id, name, price, freeAbove }) => ({ id, name, price, freeAbove })),
    ...offers,
  ];
  return all
    .sort((a, b) => a.price - b.price)
    .map(({ freeAbove, ...offer }) =>
      discount?.freeShipping || goods >= (freeAbove ?? Infinity) ? { ...offer, price: 0 } : offer,
    )
    .sort((a, b) => a.price - b.price);
}

/** Only a store with neither a method nor a source ships without one. */
function choose(
  offers: ShippingOfferDto[],
  { methods, offers: sourced }: Terms,
  { shippingAddress: to, shippingMethodId }: Delivery,
): ShippingOfferDto | null {
  const chosen = offers.find(({ id }) => id === (shippingMethodId ?? id));
  if (chosen) return chosen;
  if (shippingMethodId)
    throw ShippingUnavailable.at('shippingMethodId', 'This method is not on offer for this address.');
  if (sourced) throw ShippingUnavailable.at('shippingAddress', 'The store does not ship this cart to this address.');
  if (to && methods.length > 0)
    throw ShippingUnavailable.at('shippingAddress.country', `The store does not ship to ${countryName(to.country)}.`);
  return null;
}
