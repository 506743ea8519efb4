/** Draws that are the same in every run. */
export function seeded(seed) {
  let state = seed;
  const fraction = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const below = (limit) => Math.floor(fraction() * limit);
  const shuffled = (items) =>
    items
      .map((item) => [fraction(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { fraction, below, shuffled, pick: (items) => items[below(items.length)] };
}

/** The word with one letter left out, added, replaced or swapped with the next, anywhere in it. */
export function withTypo(word, { below, pick }) {
  const [at, letter] = [below(word.length), pick('abcdefghijklmnopqrstuvwxyz')];
  const [before, own, after] = [word.slice(0, at), word[at], word.slice(at + 1)];
  const typo = before + pick([after, letter + own + after, letter + after, after.slice(0, 1) + own + after.slice(1)]);
  return typo.toLowerCase() === word.toLowerCase() ? withTypo(word, { below, pick }) : typo;
}
