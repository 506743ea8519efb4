import { countryName } from '#core/common/address.js';
import { regionPath } from '#core/common/regions.js';
import { type DiscountRule, makesFree, nameOf } from '../discounts/apply-discounts.js';
import { ShippingUnavailable } from '../pricing.errors.js';
import type { Place } from '../tax-rates/tax-table.js';
import { ShippingOfferDto } from '../totals.dto.js';
import { ShippingMethod } from './shipping-method.entity.js';

// Which shipping is on offer for a cart. Nothing here does I/O.

export type OwnMethod = Pick<ShippingMethod, 'id' | 'name' | 'price' | 'countries' | 'freeAbove'> &
  Partial<Pick<ShippingMethod, 'regions' | 'minWeightGrams' | 'maxWeightGrams'>>;

export interface Delivery {
  shippingAddress?: Place;
  shippingMethodId?: string;
}

export interface ShippingTerms {
  methods: OwnMethod[];
  /** Those of the shipping sources, if any was asked. They stand beside `methods`. */
  offers?: ShippingOfferDto[];
}

interface Parcel {
  /** Of the goods, after discounts. */
  value: number;
  weightGrams: number;
  /** The code and the promotions that apply to it. */
  discounts: DiscountRule[];
}

/** Cheapest first. Without an address, those that ship everywhere, and the one that was asked for. */
export function shippingOffers(
  { methods, offers = [] }: ShippingTerms,
  { shippingAddress: to, shippingMethodId }: Delivery,
  { value, weightGrams, discounts }: Parcel,
): ShippingOfferDto[] {
  const own = methods.filter(
    (method) =>
      weightGrams >= (method.minWeightGrams ?? 0) &&
      weightGrams <= (method.maxWeightGrams ?? Infinity) &&
      (shipsTo(method, to) || (!to && method.id === shippingMethodId)),
  );
  const all: (ShippingOfferDto & { freeAbove?: number | null })[] = [
    ...own.map(({ id, name, price, freeAbove }) => ({ id, name, price, freeAbove })),
    ...offers,
  ];
  return all
    .sort((a, b) => a.price - b.price)
    .map(({ freeAbove, ...offer }): ShippingOfferDto => {
      if (value >= (freeAbove ?? Infinity)) return { ...offer, price: 0 };
      const discount = discounts.find((one) => makesFree(one, offer.id));
      return discount && offer.price > 0 ? { ...offer, price: 0, freeWith: nameOf(discount) } : offer;
    })
    .sort((a, b) => a.price - b.price);
}

/** Only a store with neither a method nor a source ships without one. */
export function chooseShipping(
  offers: ShippingOfferDto[],
  { methods, offers: sourced }: ShippingTerms,
  { shippingAddress: to, shippingMethodId }: Delivery,
): ShippingOfferDto | null {
  const chosen = offers.find(({ id }) => id === (shippingMethodId ?? id));
  if (chosen) return chosen;
  if (shippingMethodId)
    throw ShippingUnavailable.at('shippingMethodId', 'This method is not on offer for this cart and address.');
  if (sourced) throw ShippingUnavailable.at('shippingAddress', 'The store does not ship this cart to this address.');
  if (!to || methods.length === 0) return null;
  const country = countryName(to.country);
  if (methods.some((method) => shipsTo(method, to)))
    throw ShippingUnavailable.at('shippingAddress', `The store does not ship a cart of this weight to ${country}.`);
  if (methods.some(({ regions = [] }) => regions.some((code) => code.startsWith(`${to.country}-`))))
    throw ShippingUnavailable.at('shippingAddress.region', `The store ships only to some regions of ${country}.`);
  throw ShippingUnavailable.at('shippingAddress.country', `The store does not ship to ${country}.`);
}

/** A country of which the method names regions is served only there. */
function shipsTo({ countries, regions = [] }: OwnMethod, to: Place | undefined): boolean {
  if (countries.length + regions.length === 0) return true;
  if (!to) return false;
  const local = regions.filter((code) => code.startsWith(`${to.country}-`));
  if (local.length === 0) return countries.includes(to.country);
  return to.region !== undefined && regionPath(to.country, to.region).some((code) => local.includes(code));
}
