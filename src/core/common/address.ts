export interface PostalAddress {
  name: string;
  company?: string;
  line1: string;
  line2?: string;
  city: string;
  region?: string;
  postalCode?: string;
  country: string;
}

/** How countries write the lines between the street and their own name. All others put the postal code first. */
const LAYOUTS: [countries: string, layout: string][] = [
  ['US PR GU VI', '{city}, {region} {postalCode}'],
  ['AU CA', '{city} {region} {postalCode}'],
  ['GB GG IE IM JE KE LK MT RU UA ZA', '{city}\n{region}\n{postalCode}'],
  ['BD IN NG NZ PK SG', '{city} {postalCode}\n{region}'],
  ['CN CO HK ID JP KR PH TH TW VN', '{city}\n{region} {postalCode}'],
  ['BR', '{city} - {region}\n{postalCode}'],
  ['IT', '{postalCode} {city} {region}'],
];
const POSTAL_CODE_FIRST = '{postalCode} {city}\n{region}';

const countryNames = new Intl.DisplayNames('en', { type: 'region' });

/** "Germany" for DE. */
export function countryName(code: string): string {
  return countryNames.of(code) ?? code;
}

/** An address as it is written on a parcel to its country. */
export function addressLines(address: PostalAddress): string[] {
  const { name, company, line1, line2, country } = address;
  const layout = LAYOUTS.find(([countries]) => countries.includes(country))?.[1] ?? POSTAL_CODE_FIRST;
  // A part that is missing takes its separator with it.
  const place = layout
    .split('\n')
    .map((line) =>
      line
        .replace(/([^{}]*)\{(\w+)\}/g, (_, separator: string, part: 'city' | 'region' | 'postalCode') =>
          address[part] ? separator + address[part] : '',
        )
        .trim(),
    );
  return [name, company ?? '', line1, line2 ?? '', ...place, countryName(country)].filter(Boolean);
}
