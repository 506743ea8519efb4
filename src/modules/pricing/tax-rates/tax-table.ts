import { countryName } from '#core/common/address.js';
import { fault } from '#core/common/common.errors.js';
import type { FieldError } from '#core/common/domain-error.js';
import { findRegion, regionId, regionKey, regionPath } from '#core/common/regions.js';
import type { TaxClass } from '#modules/catalog/products/product.entity.js';
import { TaxRate } from './tax-rate.entity.js';

// Which of the store's tax rates hold at an address. Nothing here does I/O.

export type TableRate = Pick<TaxRate, 'name' | 'region' | 'taxClass' | 'percent' | 'appliesToShipping'> &
  Partial<Pick<TaxRate, 'postalCodes'>>;

export interface Place {
  country: string;
  region?: string;
  postalCode?: string;
}

export type LocalRates = Record<TaxClass, TableRate | undefined>;

/** For each class the rate that fits the place most closely. Where there is no reduced rate, the standard one holds. */
export function ratesAt(rates: TableRate[], place: Place | undefined): LocalRates {
  const closest = (taxClass: TaxClass): TableRate | undefined =>
    rates
      .map((rate) => ({ rate, fit: place && rate.taxClass === taxClass ? fitOf(rate, place) : 0 }))
      .filter(({ fit }) => fit > 0)
      .sort((a, b) => b.fit - a.fit)[0]?.rate;
  const standard = closest('standard');
  return { standard, reduced: closest('reduced') ?? standard, exempt: undefined };
}

/** In a country that is taxed by region alone, an address whose region is missing or unknown would escape tax. */
export function regionFault(rates: TableRate[], { country, region }: Place): FieldError | undefined {
  const named = rates.flatMap((rate) => rate.region ?? []);
  if (named.length === 0 || rates.some((rate) => rate.region === null && !rate.postalCodes?.length)) return undefined;
  const field = 'shippingAddress.region';
  if (!region) return fault(field, 'required', `is required, because tax in ${countryName(country)} depends on it`);
  const isKnown =
    findRegion(country, region) ?? named.some((one) => regionKey(country, one) === regionKey(country, region));
  return isKnown
    ? undefined
    : fault(field, 'not_found', `is not the code or the name of a region of ${countryName(country)}`);
}

export function normalizePostalCode(text: string): string {
  return text.toUpperCase().replace(/[\s-]/g, '');
}

/** 0 if the rate is not for this place. A postal code outweighs a region, and a region its country. */
function fitOf({ region, postalCodes = [] }: TableRate, place: Place): number {
  const byRegion = region === null ? 1 : regionFit(region, place);
  if (postalCodes.length === 0 || byRegion === 0) return byRegion;
  const byPostalCode = Math.max(...postalCodes.map((pattern) => postalFit(pattern, place.postalCode ?? '')));
  return byPostalCode && byPostalCode * 100 + byRegion;
}

/** The same spelling wins, so that of two stored rates for one region each keeps the addresses that it had. */
function regionFit(region: string, { country, region: given }: Place): number {
  if (!given) return 0;
  if (regionKey(country, region) === regionKey(country, given)) return 20;
  const distance = regionPath(country, given).indexOf(regionId(country, region));
  return distance < 0 ? 0 : 19 - distance;
}

/** A longer pattern fits more closely. `10001` also takes the ZIP+4 code `10001-1234`. */
function postalFit(pattern: string, postalCode: string): number {
  const [wanted, whole] = [normalizePostalCode(pattern), normalizePostalCode(postalCode)];
  if (wanted.endsWith('*')) return whole.startsWith(wanted.slice(0, -1)) ? wanted.length : 0;
  return wanted === whole || wanted === /^(\d{5})[\s-]?\d{4}$/.exec(postalCode)?.[1] ? wanted.length + 2 : 0;
}
