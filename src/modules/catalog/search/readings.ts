import type { Language } from '#core/config/store-settings.js';
import { otherNumbersOf } from './plurals.js';
import { typosBetween } from './typos.js';
import { characterPairs, isSpelled, isUnspaced, keyOf, lettersAndNumbers, wordsOf } from './words.js';

/** Words beyond these are not looked for, though they still count towards an exact name. */
export const MAX_QUERY_WORDS = 12;
const MAX_TYPO_READINGS = 10;
const MAX_SYNONYM_READINGS = 20;
const MAX_CHARACTER_PAIRS = 8;
/** A shorter part of a word is too often a word by chance. */
const MIN_PART = 3;

/**
 * One way to take a typed word:
 * - `exact`: as it is;
 * - `form`: in the other number, joined with its neighbours, or as a synonym;
 * - `prefix`: as the start of a word;
 * - `split`: as two words without their space;
 * - `typo` and `typos`: as a word with one letter wrong, or two.
 */
export interface Reading {
  kind: 'exact' | 'form' | 'prefix' | 'split' | 'typo' | 'typos';
  /** A product must have all of them. */
  words: string[];
  /** For a `split`: its second word is half-typed. */
  isOpenEnded?: boolean;
}

export interface QueryWord {
  typed: string;
  readings: Reading[];
}

/** What the store knows of the words that `ParsedQuery` asks for. */
export interface Vocabulary {
  /** Those of `guesses` that are in some product or category. */
  known: Set<string>;
  /** For each of `misspellable`, words that it may be a typo of. */
  similar: Map<string, string[]>;
  /** The groups of synonyms that hold one of `guesses`. */
  synonyms: string[][];
}

/** The text of a search as words, and the ways to read each. It touches no database. */
export class ParsedQuery {
  readonly words: string[];
  /** The whole query, to compare with a whole name or code. */
  readonly key: string;
  /** For each word: itself, its runs with up to two neighbours, and the plurals and singulars of those. */
  private readonly forms: string[][];

  constructor(
    text: string,
    private readonly language: Language,
  ) {
    const all = wordsOf(text);
    this.key = keyOf(all);
    this.words = all.slice(0, MAX_QUERY_WORDS);
    this.forms = this.words.map((_, index) => {
      const runs = this.runsAround(index).map(keyOf);
      return [...new Set(runs.flatMap((run) => this.withOtherNumbers(run)))];
    });
  }

  /** The words to look up, so that no reading is made of a word that no product has. */
  get guesses(): string[] {
    return [
      ...new Set([
        ...this.forms.flat(),
        ...this.words.flatMap((word) => this.splitsInAnyNumber(word)).flat(),
        this.key,
      ]),
    ];
  }

  get misspellable(): string[] {
    return [...new Set(this.words.flatMap((word) => this.spellingsOf(word)))];
  }

  read(vocabulary: Vocabulary): QueryWord[] {
    return this.words.map((typed, index) => ({
      typed,
      readings: isUnspaced(typed) ? this.unspacedReadings(index, vocabulary) : this.readings(index, vocabulary),
    }));
  }

  private readings(index: number, vocabulary: Vocabulary): Reading[] {
    const [typed = '', ...forms] = this.forms[index] ?? [];
    const exists = (word: string): boolean => !isSpelled(word) || vocabulary.known.has(word);
    const as = (kind: Reading['kind'], all: string[][]): Reading[] =>
      all.filter((words) => words.every(exists)).map((words) => ({ kind, words }));
    const parts = lettersAndNumbers(typed);
    const isLast = index === this.words.length - 1;
    return [
      ...as('exact', [[typed]]),
      ...as('form', [...forms.map((form) => [form]), ...(parts.length > 1 && parts.length <= 4 ? [parts] : [])]),
      ...this.synonymReadings(index, vocabulary),
      ...(isLast || typed.length >= 4 ? [{ kind: 'prefix' as const, words: [typed] }] : []),
      ...this.halfTypedRuns(index),
      ...as('split', this.splitsInAnyNumber(typed)),
      ...(isLast ? halfTypedSplits(typed, vocabulary) : []),
      ...this.typoReadings(typed, vocabulary),
    ];
  }

  /** The last two words as the start of one: `tooth bru`. */
  private halfTypedRuns(index: number): Reading[] {
    const run = this.words.slice(-2);
    const isInRun = run.length === 2 && index >= this.words.length - 2;
    return isInRun && run.every(isSpelled) ? [{ kind: 'prefix', words: [keyOf(run)] }] : [];
  }

  /** `raincoats` may be `rain coat`. */
  private splitsInAnyNumber(word: string): string[][] {
    return splitsOf(word).flatMap(([left = '', right = '']) =>
      (left.length >= MIN_PART && right.length >= MIN_PART ? this.withOtherNumbers(right) : [right]).map((form) => [
        left,
        form,
      ]),
    );
  }

  private unspacedReadings(index: number, vocabulary: Vocabulary): Reading[] {
    return [unspacedReading(this.words[index] ?? ''), ...this.synonymReadings(index, vocabulary)];
  }

  private synonymReadings(index: number, { synonyms }: Vocabulary): Reading[] {
    const forms = [...(this.forms[index] ?? []), this.key];
    const isTyped = (words: string[]): boolean => forms.includes(keyOf(words));
    return synonyms
      .map((group) => group.map(wordsOf))
      .filter((group) => group.some(isTyped))
      .flat()
      .slice(0, MAX_SYNONYM_READINGS)
      .flatMap((words) => {
        if (words.some(isUnspaced))
          return [words.flatMap((word) => (isUnspaced(word) ? unspacedReading(word).words : word))];
        const phrases = this.withOtherNumbers(words.at(-1) ?? '').map((last) => [...words.slice(0, -1), last]);
        return words.length > 1 ? [...phrases, [keyOf(words)]] : phrases;
      })
      .map((words) => ({ kind: 'form', words }));
  }

  private typoReadings(typed: string, { similar }: Vocabulary): Reading[] {
    const fewest = new Map<string, number>();
    for (const spelling of this.spellingsOf(typed)) {
      for (const word of similar.get(spelling) ?? []) {
        const typos = typosBetween(spelling, word);
        // A typo of the word itself goes before a typo of its singular.
        if (typos && word !== typed && !fewest.has(word)) fewest.set(word, typos + (spelling === typed ? 0 : 0.5));
      }
    }
    return [...fewest]
      .sort(([a, typosOfA], [b, typosOfB]) => typosOfA - typosOfB || (a < b ? -1 : 1))
      .slice(0, MAX_TYPO_READINGS)
      .map(([word, typos]) => ({ kind: typos === 1 ? 'typo' : 'typos', words: [word] }));
  }

  /** A typo may be in a plural, so the shortest singular is looked up too. */
  private spellingsOf(word: string): string[] {
    if (!isSpelled(word) || word.length < 4) return [];
    const singulars = otherNumbersOf(word, this.language).filter(
      (form) => form.length < word.length && form.length >= 5,
    );
    return [word, ...singulars.slice(0, 1)];
  }

  private withOtherNumbers(word: string): string[] {
    return isUnspaced(word) || /\d$/.test(word) ? [word] : [word, ...otherNumbersOf(word, this.language)];
  }

  /** The word alone comes first. */
  private runsAround(index: number): string[][] {
    return [1, 2, 3]
      .flatMap((length) =>
        Array.from({ length }, (_, back) =>
          index < back ? [] : this.words.slice(index - back, index - back + length),
        ),
      )
      .filter((run) => run.length === 1 || (run.length > 1 && !run.some(isUnspaced)));
  }
}

function unspacedReading(word: string): Reading {
  const pairs = characterPairs(word);
  return pairs.length === 1
    ? { kind: 'prefix', words: pairs }
    : { kind: 'exact', words: pairs.slice(0, -1).slice(0, MAX_CHARACTER_PAIRS) };
}

/** A known word and the start of another, without their space: `rainco`. */
function halfTypedSplits(word: string, { known }: Vocabulary): Reading[] {
  return splitsOf(word)
    .filter(([left = '', right = '']) => left.length >= MIN_PART && right.length >= 2 && known.has(left))
    .map((words) => ({ kind: 'split', words, isOpenEnded: true }));
}

/** Every way to cut a word in two, but for between two digits. */
function splitsOf(word: string): string[][] {
  const letters = Array.from(word);
  if (isUnspaced(word) || letters.length < 3 || letters.length > 30) return [];
  return letters
    .map((_, index) => [letters.slice(0, index).join(''), letters.slice(index).join('')])
    .filter(([left = '', right = '']) => left !== '' && (isSpelled(left) || isSpelled(right)));
}
