import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const LANGUAGES = ['de', 'fr', 'es'];

const dictionaryOf = (language) => JSON.parse(readFileSync(`themes/default/locales/${language}.json`, 'utf8'));
const placeholdersOf = (text) => (text.match(/\{\w+\}/g) ?? []).sort().join();

/** The content of each file under `folder` whose name ends in `extension`, but for tests. */
function filesIn(folder, extension) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(extension) && !name.endsWith('spec.ts'))
    .map((name) => readFileSync(join(folder, name), 'utf8'));
}

/** The string literal that `pattern` finds, in either kind of quotes, at each of its matches in `files`. */
function literalsIn(files, pattern) {
  return files.flatMap((file) => [...file.matchAll(pattern)].map(([, single, double]) => single ?? double));
}

const keys = Object.keys(dictionaryOf('de'));
const templates = filesIn('themes/default', '.liquid');

describe.each(LANGUAGES)('%s.json', (language) => {
  const dictionary = dictionaryOf(language);

  it('has the same keys as the others, in the same order', () => {
    expect(Object.keys(dictionary)).toEqual(keys);
  });

  it('keeps the placeholders of each key', () => {
    expect(Object.entries(dictionary).filter(([key, text]) => placeholdersOf(key) !== placeholdersOf(text))).toEqual(
      [],
    );
  });
});

it('translates every text of the templates', () => {
  const texts = literalsIn(templates, /(?:'([^'\n]+)'|"([^"\n]+)")\s*\|\s*t\b/g);

  expect(texts).toContain('Add to cart');
  expect(texts.filter((text) => !keys.includes(text))).toEqual([]);
});

it('translates every text() of the shop and account pages', () => {
  const pages = [...filesIn('src/web/shop', '.ts'), ...filesIn('src/web/account', '.ts')];
  const texts = literalsIn(pages, /\btext\(\s*(?:'([^'\n]+)'|"([^"\n]+)")/g);

  expect(texts).toContain('Your cart');
  expect(texts.filter((text) => !keys.includes(text))).toEqual([]);
});

it('has no key that nothing uses: reword it when its English text changes', () => {
  const source = [...templates, ...filesIn('src', '.ts')].join('\n');
  // A field without a label shows its name in words: `currentPassword` as "Current password".
  const asFieldName = (key) => key.toLowerCase().replace(/ (\w)/g, (_, letter) => letter.toUpperCase());
  // A message may be put together from whole sentences, as in cart-problems.ts.
  const occurs = (key) => key.split(/(?<=\.) /).every((sentence) => source.includes(sentence));

  expect(keys.filter((key) => !occurs(key) && !source.includes(`name: '${asFieldName(key)}'`))).toEqual([]);
});
