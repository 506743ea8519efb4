import { categoryTerm, LABEL_WEIGHTS, ZONES } from './document.js';
import { ParsedQuery, type QueryWord, type Reading } from './readings.js';
import { allButOne, either, every, term, type TsQuery } from './tsquery.js';
import { isUnspaced, keyOf } from './words.js';

type Kind = Reading['kind'];
type Place = 'name' | 'key' | 'label' | 'category' | 'description';

const WHOLE: Kind[] = ['exact', 'form'];
const RIGHT: Kind[] = [...WHOLE, 'prefix'];
const MISSPELLED: Kind[] = ['typo', 'typos'];
const ANY_KIND: Kind[] = [...RIGHT, 'split', ...MISSPELLED];
const FIELDS: Place[] = ['name', 'key', 'label', 'category'];
const ANYWHERE: Place[] = [...FIELDS, 'description'];

/** What a word earns, by the first row that a product meets. */
const POINTS: [points: number, kinds: Kind[], places: Place[], weight?: string][] = [
  [100, ['exact'], ['name']],
  [94, ['form'], ['name']],
  [90, ['split'], ['name']],
  [80, ['prefix'], ['name']],
  [70, WHOLE, ['key']],
  [68, WHOLE, ['label'], LABEL_WEIGHTS.code],
  [66, WHOLE, ['label'], LABEL_WEIGHTS.option],
  [60, WHOLE, ['label'], LABEL_WEIGHTS.attribute],
  [55, WHOLE, ['label']],
  [50, WHOLE, ['category']],
  [40, ['prefix', 'split'], ['key', 'label', 'category']],
  [25, WHOLE, ['description']],
  [22, ['typo'], ['name']],
  [18, ['typos'], ['name']],
  [15, ['prefix'], ['description']],
  [12, MISSPELLED, ['label', 'category']],
  [5, MISSPELLED, ['description']],
];

/** Where the other words narrow the search down, a typo in the name is likelier than a chance word of a description. */
const TYPO_AMONG_WORDS = 45;
const MAX_CATEGORIES = 60;
const FEW_WORDS = 3;

/** A word shorter than this starts too many words of labels and descriptions, and alone it says too little. */
const SHORT = 3;

export interface Rule {
  query: TsQuery;
  points: number;
  /** Whether the word is in the name. Such a word earns more in a short name. */
  inName: boolean;
}

/** A choice of how forgiving a search is. */
export interface Strictness {
  /** It applies if any product matches one of these. */
  tests: TsQuery[];
  /** What it finds, the best first. Each but the last must hold those before it. */
  tiers: TsQuery[];
}

/** Turns the readings of a query into what to find, and the points to rank it by. It touches no database. */
export class Ranking {
  /** Products whose whole name or code is the query. */
  readonly exact: TsQuery;
  /** Those whose whole name or code starts with it, and those whose name is the query less its first or last word. */
  readonly nearlyExact: TsQuery;
  /** For each word, the rules of which the first that matches counts. */
  readonly rules: Rule[][];
  private readonly key: string;

  constructor(
    query: ParsedQuery,
    private readonly words: QueryWord[],
    /** The ids of the categories that a reading names, and of those below them. */
    private readonly categoriesOf: (reading: Reading) => string[],
  ) {
    const shorter = query.words.length > 1 ? [query.words.slice(1), query.words.slice(0, -1)] : [];
    this.key = ZONES.key + query.key;
    this.exact = term(this.key);
    this.nearlyExact = either([
      query.words.length > 1 ? term(this.key, '*') : '',
      ...shorter.map((rest) => term(ZONES.key + keyOf(rest))),
    ]);
    const distinct = new Map(this.words.map((word) => [word.typed, word]));
    this.rules = [...distinct.values()].map((word) =>
      POINTS.map(([points, kinds, places, weight]) => {
        const isTypo = kinds.some((kind) => MISSPELLED.includes(kind));
        const inName = places.includes('name') && (!isTypo || distinct.size > 1);
        return {
          query: this.match(word, kinds, places, weight),
          points: points + (inName && isTypo ? TYPO_AMONG_WORDS : 0),
          inName,
        };
      })
        .filter(({ query }) => query !== '')
        .sort((a, b) => b.points - a.points),
    );
  }

  /** From the strictest to the most forgiving. A search takes the first that applies, or else finds nothing. */
  get strictnesses(): Strictness[] {
    const each = (kinds: Kind[], places: Place[]): TsQuery[] =>
      this.words.map((word) => this.match(word, kinds, places));
    const all = (kinds: Kind[], places: Place[]): TsQuery => either([this.exact, every(each(kinds, places))]);
    const anyLong = (kinds: Kind[], places: Place[]): TsQuery =>
      either(each(kinds, places).filter((_, index) => isTelling(this.words[index]?.typed ?? '')));
    const telling = this.words.filter(({ typed }) => isTelling(typed));
    const nearlyAll = (places: Place[]): TsQuery => {
      const needed = telling.length > 2 ? [] : [anyLong([...WHOLE, ...MISSPELLED], places)];
      return either([this.exact, every([allButOne(each(ANY_KIND, places)), ...needed])]);
    };
    const inName = all(WHOLE, ['name']);

    const strict = [inName, all(RIGHT, FIELDS), all(RIGHT, ANYWHERE)];
    const withTypos = [all(ANY_KIND, ['name']), all(ANY_KIND, FIELDS), all(ANY_KIND, ANYWHERE)];
    const first = { tests: [all(WHOLE, FIELDS)], tiers: strict };
    if (this.words.length === 1) return [first, { tests: [all(ANY_KIND, ANYWHERE)], tiers: withTypos }];

    // Descriptions share so many words that letting any one of a long query be missing would read most of the index.
    const loose =
      this.words.length <= FEW_WORDS
        ? [either([all(ANY_KIND, ANYWHERE), nearlyAll(ANYWHERE)])]
        : [nearlyAll(FIELDS), all(WHOLE, ANYWHERE)];
    const someInName = anyLong(WHOLE, ['name']);
    return [
      first,
      { tests: [all(ANY_KIND, FIELDS)], tiers: withTypos },
      { tests: loose, tiers: [nearlyAll(['name']), ...loose] },
      { tests: [someInName], tiers: [someInName] },
    ];
  }

  private match({ typed, readings }: QueryWord, kinds: Kind[], places: Place[], weight = ''): TsQuery {
    const isLast = typed === this.words.at(-1)?.typed;
    const matches = readings
      .filter(({ kind }) => kinds.includes(kind))
      .map((reading) => {
        const allowed = places.filter((place) => mayStandIn(reading, place, isLast));
        const anywhere = (word: string, index: number): TsQuery => {
          const isStart = reading.kind === 'prefix' || (reading.isOpenEnded === true && index > 0);
          const flags = (isStart ? '*' : '') + weight;
          return either(allowed.map((place) => (place === 'category' ? '' : term(ZONES[place] + word, flags))));
        };
        const ids = allowed.includes('category') ? this.categoriesOf(reading).slice(0, MAX_CATEGORIES) : [];
        return either([every(reading.words.map(anywhere)), ...ids.map((id) => term(categoryTerm(id)))]);
      });
    // A long code may be typed with any spaces and hyphens, and only in part.
    const startsCode = kinds.includes('prefix') && places.includes('key') && this.words.length > 1 && isCode(this.key);
    return either([...matches, startsCode ? term(this.key, '*') : '']);
  }
}

function isTelling(word: string): boolean {
  return word.length >= SHORT || isUnspaced(word);
}

function isCode(word: string): boolean {
  return word.length > SHORT && /\d/.test(word);
}

function mayStandIn({ kind, words, isOpenEnded }: Reading, place: Place, isLast: boolean): boolean {
  const [word = ''] = words;
  if (place === 'name') return true;
  if (isOpenEnded) return false;
  if (place === 'key')
    return words.length === 1 && (WHOLE.includes(kind) || (kind === 'prefix' && isLast && isCode(word)));
  if (kind === 'prefix') return isUnspaced(word) || (isLast && isTelling(word));
  return kind !== 'split' || place !== 'description';
}
