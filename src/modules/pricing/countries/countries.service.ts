import { Injectable } from '@nestjs/common';
import { regionsOf } from '#core/common/regions.js';
import { Settings } from '#core/config/settings.js';
import { countryCodes } from '#core/validation/country-codes.js';
import { CountryListDto } from './countries.dto.js';

@Injectable()
export class CountriesService {
  private readonly byLanguage = new Map<string, CountryListDto>();

  constructor(private readonly settings: Settings) {}

  list(): CountryListDto {
    const { language } = this.settings.store;
    const list = this.byLanguage.get(language) ?? countriesIn(language);
    this.byLanguage.set(language, list);
    return list;
  }
}

function countriesIn(language: string): CountryListDto {
  const [names, collator] = [new Intl.DisplayNames(language, { type: 'region' }), new Intl.Collator(language)];
  const byName = (a: { name: string }, b: { name: string }): number => collator.compare(a.name, b.name);
  const items = countryCodes().map((code) => ({
    code,
    name: names.of(code) ?? code,
    regions: regionsOf(code)
      .map((region) => ({ code: region.code, name: region.name }))
      .sort(byName),
  }));
  return { items: items.sort(byName) };
}
