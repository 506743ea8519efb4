import { iso31662 } from 'iso-3166/2.js';
import { fold } from './fold.js';

export interface Region {
  /** ISO 3166-2, such as `US-NY`. */
  code: string;
  name: string;
  /** The code of the region that it lies in, or of its country. */
  parent: string;
}

/** The US Postal Service has these for the armed forces abroad. ISO does not. */
const MILITARY: Region[] = [
  { code: 'US-AA', name: 'Armed Forces Americas', parent: 'US' },
  { code: 'US-AE', name: 'Armed Forces Europe', parent: 'US' },
  { code: 'US-AP', name: 'Armed Forces Pacific', parent: 'US' },
];

const ALL = [...iso31662, ...MILITARY];
const indexes = new Map<string, Map<string, Region>>();

export function regionsOf(country: string): Region[] {
  return ALL.filter(({ code }) => code.startsWith(`${country}-`));
}

/** A region as it was typed, without case, accents, punctuation or the prefix of its country's code. */
export function regionKey(country: string, text: string): string {
  return fold(text)
    .replace(new RegExp(`^${fold(country)}-`), '')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The region that a code or a name stands for: `NY`, `US-NY`, `US NY` and `new york` are all one. */
export function findRegion(country: string, text: string): Region | undefined {
  return indexOf(country).get(regionKey(country, text));
}

/** The same for every spelling of one region: its code, or its key if ISO does not know it. */
export function regionId(country: string, text: string): string {
  return findRegion(country, text)?.code ?? regionKey(country, text);
}

/** The ids of a region and of those around it, from the inside out. A Spanish province lies in a community. */
export function regionPath(country: string, text: string): string[] {
  const parent = findRegion(country, text)?.parent ?? country;
  return [regionId(country, text), ...(parent === country ? [] : regionPath(country, parent))];
}

function indexOf(country: string): Map<string, Region> {
  let index = indexes.get(country);
  if (index) return index;
  const regions = regionsOf(country);
  // Of two regions with one spelling the later wins: a whole name over a short one, and a code over both.
  const spellings: ((region: Region) => string)[] = [
    ({ name }) => name.replace(/,.*| (Shi|Sheng)$/, ''),
    ({ name }) => name,
    ({ code }) => code.replace('-', ''),
    ({ code }) => code,
  ];
  index = new Map(spellings.flatMap((spell) => regions.map((region) => [regionKey(country, spell(region)), region])));
  indexes.set(country, index);
  return index;
}
