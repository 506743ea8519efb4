/** How many typos a word of this length may be typed with. */
export function typosAllowed(length: number): number {
  return length >= 9 ? 2 : length >= 5 ? 1 : 0;
}

/** How many typos turn `word` into `typed`, if it may have that many. Two swapped letters count as one. */
export function typosBetween(typed: string, word: string): number | undefined {
  const allowed = typosAllowed(Math.max(typed.length, word.length));
  if (Math.abs(typed.length - word.length) > allowed) return undefined;
  let [twoBack, previous]: [number[], number[]] = [[], Array.from({ length: word.length + 1 }, (_, index) => index)];
  for (let row = 1; row <= typed.length; row++) {
    const current = [row];
    for (let column = 1; column <= word.length; column++) {
      const swapped = typed[row - 1] === word[column - 2] && typed[row - 2] === word[column - 1];
      current[column] = Math.min(
        (previous[column] ?? 0) + 1,
        (current[column - 1] ?? 0) + 1,
        (previous[column - 1] ?? 0) + (typed[row - 1] === word[column - 1] ? 0 : 1),
        swapped ? (twoBack[column - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    if (Math.min(...current) > allowed) return undefined;
    [twoBack, previous] = [previous, current];
  }
  return [previous[word.length]].find((typos = Infinity) => typos <= allowed);
}

/** Each three letters in a row, after the length of the word that they are from. */
function trigrams(letters: string[], length: number): string[] {
  return letters.slice(2).map((_, index) => `'${length}${letters.slice(index, index + 3).join('')}'`);
}

/** The tsvector under which a word is found by `similarWordsQuery`. */
export function trigramsOf(word: string): string {
  return word.length < 4 ? '' : trigrams(Array.from(`^${word}$`), word.length).join(' ');
}

/**
 * A tsquery for the words that `typed` may be a typo of, and for some more. It cuts `typed` into one piece more than
 * there are typos, so that one piece must be right. The letter between two pieces is left out, since a swap there
 * would spoil both.
 */
export function similarWordsQuery(typed: string): string {
  const letters = Array.from(`^${typed}$`);
  const alternatives = [-2, -1, 0, 1, 2].flatMap((difference) => {
    const length = typed.length + difference;
    const allowed = typosAllowed(Math.max(typed.length, length));
    if (allowed === 0 || Math.abs(difference) > allowed) return [];
    const size = Math.max(3, Math.floor((letters.length - allowed) / (allowed + 1)));
    const middle = letters.slice(size, -size);
    const middles = middle.length >= 5 ? [middle.slice(1, -1)] : [middle.slice(0, 3), middle.slice(-3)];
    const pieces = [letters.slice(0, size), letters.slice(-size), ...(allowed === 2 ? middles : [])];
    // The two ends of a piece narrow it down well enough.
    return pieces.map((piece) =>
      trigrams(piece, length).filter((_, index, all) => index === 0 || index === all.length - 1),
    );
  });
  return alternatives
    .filter((all) => all.length > 0)
    .map((all) => all.join('&'))
    .join('|');
}
