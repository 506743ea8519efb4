import { valuesByName } from '../lists/named-values.js';
import type { ResolvedFilter } from '../lists/product-filter.js';
import { categoryTerm, ZONES } from './document.js';
import { either, term, type TsQuery } from './tsquery.js';
import { termsOf, wordGroups } from './words.js';

/** More than this many would cost the index more than they save. */
const MAX_CATEGORIES = 100;

/** For each filter that leaves a trace in the search documents, the terms that every product which meets it has. */
export function narrowingOf({ categoryIds, tag, option, attribute }: ResolvedFilter): TsQuery[] {
  const hasWord = (word: string): TsQuery => either([term(ZONES.name + word), term(ZONES.label + word)]);
  // One word of each value is enough, and the longest is likely the rarest.
  const wordOf = (value: string): string =>
    termsOf(wordGroups(value)).reduce((a, b) => (b.length > a.length ? b : a), '');
  const labels = [
    ...valuesByName(option).values(),
    ...valuesByName(attribute).values(),
    ...(tag === undefined ? [] : [[tag]]),
  ]
    .map((values) => values.map(wordOf))
    .filter((words) => !words.includes(''))
    .map((words) => either(words.map(hasWord)));
  if (!categoryIds || categoryIds.length === 0 || categoryIds.length > MAX_CATEGORIES) return labels;
  return [...labels, either(categoryIds.map((id) => term(categoryTerm(id))))];
}
