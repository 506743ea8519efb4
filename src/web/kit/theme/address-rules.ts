/** How the people of a country expect to be asked for their address. */
export interface AddressRules {
  /** Absent where addresses have no postal code. */
  postalCode?: { label: string; isRequired: boolean };
  /** Absent where addresses name no region. */
  region?: { label: string; usesCode: boolean };
  isPostalCodeFirst: boolean;
}

const WITHOUT_POSTAL_CODE =
  'AE AG AO AW BF BI BJ BO BS BW BZ CD CF CG CI CK CM CW DJ DM ER FJ GA GD GM GQ HK JM KM KP ML MO MR QA RW SB SC SL SR ST SX SY TD TG TK TL TO TV UG VU YE ZW';
/** Elsewhere a postal code is asked for, but many people do not know theirs. */
const POSTAL_CODE_REQUIRED =
  'AR AT AU BE BG BR CA CH CN CY CZ DE DK EE ES FI FR GB GR HR HU IL IN IS IT JP KR LI LT LU LV MC MX MY NL NO NZ PH PL PT RO RS RU SE SG SI SK TH TR TW UA US ZA';
const CITY_FIRST = 'AU BD BR CA CN CO GB GG GU HK ID IE IM IN JE KE KR LK MT NG NZ PH PK PR RU SG TH TW UA US VI VN ZA';

const REGION_LABELS: [label: string, countries: string][] = [
  ['State', 'AU BR IN MX MY NG US VE'],
  ['Province', 'AR CA CN ES IT KR TH'],
  ['Prefecture', 'JP'],
  ['Emirate', 'AE'],
];
/** Their parcels carry the region's code, such as NY, and not its name. */
const REGION_BY_CODE = 'AU BR CA IT US';

export function addressRulesOf(country: string): AddressRules {
  const isIn = (countries: string): boolean => countries.split(' ').includes(country);
  const regionLabel = REGION_LABELS.find(([, countries]) => isIn(countries))?.[0];
  const postalLabel = { US: 'ZIP code', GB: 'Postcode', AU: 'Postcode' }[country] ?? 'Postal code';
  return {
    postalCode: isIn(WITHOUT_POSTAL_CODE) ? undefined : { label: postalLabel, isRequired: isIn(POSTAL_CODE_REQUIRED) },
    region: regionLabel ? { label: regionLabel, usesCode: isIn(REGION_BY_CODE) } : undefined,
    isPostalCodeFirst: !isIn(CITY_FIRST),
  };
}
