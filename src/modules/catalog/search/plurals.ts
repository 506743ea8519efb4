import type { Language } from '#core/config/store-settings.js';

/** Pairs of a singular's ending and its plural's, without accents. */
const ENDINGS: Record<Language, string> = {
  en: `/s s/ses x/xes z/zes z/zzes ch/ches sh/shes o/oes y/ies f/ves fe/ves is/es us/i um/a ex/ices ix/ices eau/eaux
    man/men man/mens child/children child/childrens foot/feet tooth/teeth goose/geese mouse/mice person/people die/dice`,
  de: '/e /n /en /er /s /se /nen um/en a/en us/en',
  fr: '/s u/ux al/aux ail/aux oeil/yeux',
  es: '/s /es z/ces',
};

const RULES = new Map(
  Object.entries(ENDINGS).map(([language, pairs]) => [language, pairs.split(/\s+/).map((pair) => pair.split('/'))]),
);

/** What a word's plural or singular may be. Some of the guesses are no words, and simply match nothing. */
export function otherNumbersOf(word: string, language: Language = 'en'): string[] {
  const rules = RULES.get(language) ?? [];
  const swap = (from: string, to: string): string[] =>
    word.endsWith(from) ? [word.slice(0, word.length - from.length) + to] : [];
  const forms = rules.flatMap(([singular = '', plural = '']) => [...swap(singular, plural), ...swap(plural, singular)]);
  // The sizes X and XS are not one word.
  return word.length < 2 ? [] : [...new Set(forms)].filter((form) => form.length >= 2);
}
