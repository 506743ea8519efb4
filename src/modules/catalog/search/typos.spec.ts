import fc from 'fast-check';
import { otherNumbersOf } from './plurals.js';
import { similarWordsQuery, trigramsOf, typosBetween } from './typos.js';

const letter = fc.constantFrom(...'abcdefgh');
const typo = fc.tuple(fc.nat(), fc.nat(3), letter).map(([place, kind, other]) => (word) => {
  const at = place % word.length;
  const [own, after] = [word[at], word.slice(at + 1)];
  return (
    word.slice(0, at) + [after, other + own + after, other + after, after.slice(0, 1) + own + after.slice(1)][kind]
  );
});

it('looks up every word that a text can be a typo of', () => {
  const lookup = fc.property(
    fc.string({ unit: letter, minLength: 5, maxLength: 16 }),
    fc.array(typo, { minLength: 1, maxLength: 2 }),
    (word, typos) => {
      const typed = typos.reduce((text, make) => make(text), word);
      if (typos.length === 1) expect(typosBetween(typed, word)).toBeLessThanOrEqual(1);
      if (typosBetween(typed, word) === undefined) return;
      const stored = trigramsOf(word).split(' ');
      const pieces = similarWordsQuery(typed).split('|');
      expect(pieces.some((piece) => piece.split('&').every((trigram) => stored.includes(trigram)))).toBe(true);
    },
  );
  fc.assert(lookup, { seed: 1, numRuns: 3000 });
});

it.each([
  ['mgu', 'mug', undefined],
  ['bowk', 'bowl', undefined],
  ['shrt', 'shirt', 1],
  ['hsirt', 'shirt', 1],
  ['bakcpakc', 'backpack', undefined],
  ['stonwere', 'stoneware', 2],
])('counts the typos in %s for %s as %s', (typed, word, typos) => {
  expect(typosBetween(typed, word)).toBe(typos);
});

it.each([
  ['en', 'dress/dresses knife/knives battery/batteries woman/women hoodie/hoodies'],
  ['de', 'hemd/hemden schuh/schuhe buch/bucher auto/autos'],
  ['fr', 'robe/robes chapeau/chapeaux bocal/bocaux'],
  ['es', 'camisa/camisas pantalon/pantalones lapiz/lapices'],
])('knows plurals in %s both ways', (language, pairs) => {
  for (const [singular, plural] of pairs.split(' ').map((pair) => pair.split('/'))) {
    expect(otherNumbersOf(singular, language)).toContain(plural);
    expect(otherNumbersOf(plural, language)).toContain(singular);
  }
});
