import { Injectable } from '@nestjs/common';
import { fault } from '#core/common/common.errors.js';
import type { FieldError } from '#core/common/domain-error.js';
import { findRegion, type Region, regionsOf } from '#core/common/regions.js';
import { Settings } from '#core/config/settings.js';
import type { AddressDto } from '#modules/orders/address.dto.js';
import { CountriesService } from '#modules/pricing/countries/countries.service.js';
import type { FormInput } from '../field.js';
import type { FormFailure } from '../form.js';
import type { Visit } from '../visit.js';
import { addressRulesOf } from './address-rules.js';
import { textOf, type ThemeField, themeField } from './theme-field.js';

export type PartialAddress = Partial<AddressDto> & Pick<AddressDto, 'country'>;

const PARTS = ['name', 'company', 'line1', 'line2', 'city', 'postalCode', 'phone'] as const;
const COUNTRY_OF_LANGUAGE = { en: 'US', de: 'DE', fr: 'FR', es: 'ES' };

interface FormOptions {
  failure?: FormFailure;
  /** Asks for the region even where addresses name none, because the tax depends on it. */
  needsRegion?: boolean;
}

/** The fields of an address, as its country asks for them. Their names start with `prefix`, such as `shippingAddress.`. */
@Injectable()
export class AddressForms {
  constructor(
    private readonly countriesService: CountriesService,
    private readonly settings: Settings,
  ) {}

  /** Where most of a shop's buyers live. */
  get defaultCountry(): string {
    const { address, language } = this.settings.store;
    return address?.country ?? COUNTRY_OF_LANGUAGE[language];
  }

  fields(
    visit: Visit,
    prefix: string,
    saved: PartialAddress | null | undefined,
    { failure, needsRegion }: FormOptions,
  ): ThemeField[] {
    const address = failure?.typed[`${prefix}country`]
      ? this.read(failure.typed, prefix)
      : (saved ?? { country: this.defaultCountry });
    const { postalCode, region, isPostalCodeFirst } = addressRulesOf(address.country);
    const countries = this.countriesService.list().items.map(({ code, name }) => ({ value: code, label: name }));
    const regions = region || needsRegion || address.region ? this.regionOptions(address.country) : [];
    // A region that the list lacks, such as an old county, stays on offer. Its value names the country that it holds for.
    const unlisted =
      address.region &&
      !regions.some(({ value }) => value === regionValue(address.country, address.region)) &&
      address.region;
    if (unlisted) regions.push({ value: `${address.country}:${unlisted}`, label: unlisted });
    const isHalfWidth = true;
    const place: (ThemeField | undefined)[] = [
      { name: 'city', label: 'City', autocomplete: 'address-level2', isHalfWidth },
      regions.length === 0
        ? undefined
        : {
            name: 'region',
            label: region?.label ?? 'Region',
            autocomplete: 'address-level1',
            type: 'select',
            options: [{ value: '', label: '' }, ...regions],
            isHalfWidth,
          },
    ];
    const postal = postalCode && {
      name: 'postalCode',
      label: postalCode.label,
      autocomplete: 'postal-code',
      isOptional: !postalCode.isRequired,
      isHalfWidth,
    };
    const fields: (ThemeField | undefined)[] = [
      { name: 'country', label: 'Country', autocomplete: 'country', type: 'select', options: countries },
      { name: 'name', label: 'Full name', autocomplete: 'name', isHalfWidth },
      { name: 'company', label: 'Company', autocomplete: 'organization', isOptional: true, isHalfWidth },
      { name: 'line1', label: 'Street and number', autocomplete: 'address-line1' },
      { name: 'line2', label: 'Apartment, floor or suite', autocomplete: 'address-line2', isOptional: true },
      ...(isPostalCodeFirst ? [postal, ...place] : [...place, postal]),
      { name: 'phone', label: 'Phone', autocomplete: 'tel', type: 'tel', isOptional: true },
    ];
    const section = prefix.startsWith('billing') ? 'billing' : 'shipping';
    const values = {
      ...address,
      region: unlisted ? regions.at(-1)?.value : regionValue(address.country, address.region),
    };
    return fields
      .filter((field) => field !== undefined)
      .map((field) => ({
        ...themeField(
          visit,
          { ...field, name: prefix + field.name, autocomplete: `${section} ${field.autocomplete ?? ''}` },
          failure,
        ),
        value: values[field.name as keyof PartialAddress],
      }));
  }

  /** What was typed, without the blank parts, and without a region that was chosen for another country. */
  read(typed: FormInput, prefix: string): PartialAddress {
    const chosen = textOf(typed, `${prefix}country`);
    const country = this.countriesService.list().items.find(({ code }) => code === chosen)?.code ?? this.defaultCountry;
    const parts = PARTS.map((part) => [part, textOf(typed, prefix + part)]);
    const region = textOf(typed, `${prefix}region`);
    const all = [
      ...parts,
      ['region', region?.startsWith(`${country}:`) ? region.slice(3) : regionValue(country, region)],
    ];
    return { ...(Object.fromEntries(all.filter(([, text]) => text)) as object), country };
  }

  /** The form as it would be sent with this address in it. */
  asTyped(address: AddressDto, prefix: string): FormInput {
    const values = { ...address, region: address.region && `${address.country}:${address.region}` };
    return Object.fromEntries(
      [...PARTS, 'region' as const, 'country' as const].map((part) => [prefix + part, [values[part] ?? '']]),
    );
  }

  /** The parts that a parcel to this country cannot do without. */
  missingParts(address: PartialAddress, prefix: string): FieldError[] {
    const { postalCode, region } = addressRulesOf(address.country);
    const needed = { name: true, line1: true, city: true, postalCode: postalCode?.isRequired, region };
    return Object.entries(needed)
      .filter(([part, isNeeded]) => isNeeded && !address[part as keyof PartialAddress])
      .map(([part]) => fault(prefix + part, 'required', 'is required'));
  }

  /** The smallest regions only. Spain, for one, has provinces within communities. */
  private regionOptions(country: string): { value: string; label: string }[] {
    const regions = regionsOf(country);
    const parents = new Set(regions.map(({ parent }) => parent));
    return regions
      .filter(({ code }) => !parents.has(code))
      .sort((a, b) => a.name.localeCompare(b.name, this.settings.store.language))
      .map((region) => ({ value: writtenForm(country, region), label: region.name }));
  }
}

function regionValue(country: string, text: string | undefined): string | undefined {
  const region = text === undefined ? undefined : findRegion(country, text);
  return region && writtenForm(country, region);
}

function writtenForm(country: string, { code, name }: Region): string {
  return addressRulesOf(country).region?.usesCode ? code.slice(3) : name;
}
