import { fold, isPlainAscii, truncate } from './fold.js';

/** Scripts written without spaces, in which a word may start at any character. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}ー`;
/** Signs that belong to a word, as in 100%, snake_case, O'Brien, 12" and C++. Other punctuation divides words. */
const SIGNS = `%_'"+#`;
const WORD = new RegExp(`([${UNSPACED}]+)|(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}${SIGNS}])+|\\p{So}`, 'gu');
const SIGN = new RegExp(`[${SIGNS}]`);
const PART = new RegExp(`[${SIGNS}]|[^${SIGNS}]+`, 'gu');

const MAX_TERM = 48;
const MAX_UNSPACED_TERM = 12;
/** Half of PostgreSQL's size limit for a tsvector. */
const MAX_BYTES = 500_000;

/** A tsvector that holds each word of `texts` from every place where a search may start. */
export function searchDocument(texts: (string | null | undefined)[]): string {
  const terms = new Set<string>();
  const text = fold(texts.join(' '));
  // A fast path for text of only ASCII letters and digits. It gives the same terms.
  const simple = isPlainAscii(text) && !SIGN.test(text);
  if (simple) for (const word of text.match(/[a-z\d]+/g) ?? []) terms.add(word.slice(0, MAX_TERM));
  for (const [word, unspaced] of simple ? [] : text.matchAll(WORD)) {
    const parts = unspaced ? Array.from(word) : (word.match(PART) ?? []);
    const length = unspaced ? MAX_UNSPACED_TERM : MAX_TERM;
    parts.forEach((_, start) => terms.add(truncate(parts.slice(start, start + length).join(''), length)));
    if (word.includes("'")) terms.add(truncate(word.replaceAll("'", ''), length));
  }
  let bytes = 0;
  return [...terms]
    .filter((term) => term !== '' && (bytes += Buffer.byteLength(term) + 4) <= MAX_BYTES)
    .map(quote)
    .join(' ');
}

/** A tsquery in which every word must start a term. Without any word it is empty, and matches nothing. */
export function searchQuery(text: string): string {
  const pieces = new RegExp(`.{1,${MAX_UNSPACED_TERM}}`, 'gu');
  return [...fold(text).matchAll(WORD)]
    .flatMap(([word, unspaced]) => (unspaced ? (word.match(pieces) ?? []) : [truncate(word, MAX_TERM)]))
    .map((term) => `${quote(term)}:*`)
    .join(' & ');
}

function quote(term: string): string {
  return `'${term.replaceAll("'", "''")}'`;
}
