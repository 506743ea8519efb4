import { fold, truncate } from '#core/common/fold.js';

/** Scripts written without spaces, in which a word may start at any character. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}ー`;
const WORD = new RegExp(`[${UNSPACED}]+|(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}])+|\\p{So}`, 'gu');
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');

const MAX_WORD = 48;
const MAX_KEY = 120;
const PLAIN_WORD = new RegExp(`^[a-z\\d]{1,${MAX_WORD}}$`);

/**
 * The words of a text, without case or accents, in groups: a group is what stands between two spaces.
 *
 * @example wordGroups("Men's T-Shirt") // [['mens'], ['t', 'shirt']]
 */
export function wordGroups(text: string): string[][] {
  const folded = fold(text).replace(/['`]s\b/g, 's');
  const groups: string[][] = [];
  for (const group of folded.split(/\s+/)) {
    // A fast path for nearly every word.
    const words = PLAIN_WORD.test(group)
      ? [group]
      : group.match(WORD)?.map((word) => (isUnspaced(word) ? word : truncate(word, MAX_WORD)));
    if (words) groups.push(words);
  }
  return groups;
}

export function wordsOf(text: string): string[] {
  return wordGroups(text).flat();
}

/** Words as one, so that it does not matter where spaces and hyphens stood. */
export function keyOf(words: string[]): string {
  return truncate(words.join(''), MAX_KEY);
}

export function isUnspaced(word: string): boolean {
  return word.charCodeAt(0) >= 0xe00 && STARTS_UNSPACED.test(word);
}

/** Whether a word can have a typo, and so belongs in the table of words. Numbers and codes cannot. */
export function isSpelled(word: string): boolean {
  return !/\d/.test(word) && !isUnspaced(word);
}

/** `kt204b` gives `kt`, `204` and `b`. */
export function lettersAndNumbers(word: string): string[] {
  return word.match(/\d+|\D+/g) ?? [];
}

/** Each character of unspaced text with the one after it. The last stands alone. */
export function characterPairs(word: string): string[] {
  return Array.from(word).map((character, index, all) => character + (all[index + 1] ?? ''));
}

/** What a text is found by: each word, and hyphenated ones also as one. With `parts`, `48t` is also `48` and `t`. */
export function termsOf(groups: string[][], parts = false): string[] {
  const terms: string[] = [];
  for (const group of groups) {
    for (const word of group) {
      if (isUnspaced(word)) for (const pair of characterPairs(word)) terms.push(pair);
      else if (parts && /\d\D|\D\d/.test(word)) terms.push(word, ...lettersAndNumbers(word));
      else terms.push(word);
    }
    if (group.length > 1 && !group.some(isUnspaced)) terms.push(keyOf(group));
  }
  return terms;
}
