import fc from 'fast-check';
import { firstFreeSlug, isSlug, MAX_SLUG, slugify } from './slug.js';

it.each([
  ["Baker's Crème Brûlée", 'bakers-creme-brulee'],
  ['Große Łódź', 'grosse-lodz'],
  ['Зелёный чай', 'зелёный-чай'],
  ['हिन्दी किताब', 'हिन्दी-किताब'],
  ['☕', 'item'],
])('makes %s into %s', (name, slug) => {
  expect(slugify(name, 'item')).toBe(slug);
});

it('makes a valid slug of any name, which a URL leads back to', () => {
  const valid = fc.property(fc.string({ unit: 'grapheme', maxLength: 300, size: 'max' }), (name) => {
    const base = slugify(name, 'item');
    const slug = firstFreeSlug(base, new Set([base]));
    expect([isSlug(slug), Array.from(slug).length <= MAX_SLUG, slug.normalize('NFC')]).toEqual([
      true,
      true,
      `${base}-2`,
    ]);
  });
  fc.assert(valid, { seed: 1, numRuns: 300 });
});
