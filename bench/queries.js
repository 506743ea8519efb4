// Ways in which a shopper may ask for a product that they know. Each gives a query, or nothing if it does not fit the product.
import { withTypo } from './random.js';

const wordsOf = ({ name }) => name.split(/\s+/).filter((word) => /[\p{L}\p{N}]/u.test(word));

/** The name with one of its words that match `pattern` changed. */
function changeOne(product, pattern, change, { pick }) {
  const words = wordsOf(product);
  const at = pick([...words.keys()].filter((index) => pattern.test(words[index])));
  return at === undefined ? undefined : words.with(at, change(words[at])).join(' ');
}

function otherNumber(word) {
  if (/[^aeiou]y$/i.test(word)) return `${word.slice(0, -1)}ies`;
  if (/(ss|x|ch|sh)$/i.test(word)) return `${word}es`;
  return /s$/i.test(word) ? word.replace(/ies$/i, 'y').replace(/(?<=ss|x|ch|sh)es$|s$/i, '') : `${word}s`;
}

const UNKNOWN_WORDS = ['zxqv', 'blorpt', 'qwrtz', 'vvkj'];
const COMMON_WORDS = ['cheap', 'new', 'best', 'buy', 'sale', 'nice', 'original', 'online'];

export const KINDS = {
  name: ({ name }) => name,
  'word order': (product, { shuffled }) => wordsOf(product).length > 1 && shuffled(wordsOf(product)).join(' '),
  'half-typed': (product) => {
    const words = wordsOf(product);
    const last = words.at(-1) ?? '';
    return /^\p{L}{4,}$/u.test(last) && words.with(-1, last.slice(0, Math.ceil(last.length / 2))).join(' ');
  },
  plural: (product, random) => changeOne(product, /^[a-z]{4,}$/i, otherNumber, random),
  'one typo': (product, random) => changeOne(product, /^[a-z]{5,}$/i, (word) => withTypo(word, random), random),
  'two typos': (product, random) =>
    changeOne(product, /^[a-z]{9,}$/i, (word) => withTypo(withTypo(word, random), random), random),
  'no hyphen or apostrophe': ({ name }) => /\w['’-]\w/.test(name) && name.replace(/(?<=\w)['’-](?=\w)/g, ''),
  'space left out': (product, { below }) => {
    const words = wordsOf(product);
    const at = below(words.length - 1);
    return words.length > 1 && words.toSpliced(at, 2, words[at] + words[at + 1]).join(' ');
  },
  'space put in': (product, random) =>
    changeOne(
      product,
      /^\w{7,}$/,
      (word) => `${word.slice(0, word.length >> 1)} ${word.slice(word.length >> 1)}`,
      random,
    ),
  'with an option': ({ name, options }, { pick }) => {
    const option = options.find((one) => /colou?r/i.test(one.name)) ?? pick(options);
    return option && `${pick(option.values)} ${name}`;
  },
  'with the brand': ({ name, attributes }) => attributes.Brand && `${attributes.Brand[0]} ${name}`,
  'a word too many': (product, { below, pick }) => {
    const words = wordsOf(product);
    return words.toSpliced(below(words.length + 1), 0, pick(pick([UNKNOWN_WORDS, COMMON_WORDS]))).join(' ');
  },
  SKU: ({ variants }, { pick }) => pick(variants)?.sku,
  'SKU, run together': ({ variants }, { pick }) => {
    const sku = pick(variants)?.sku ?? '';
    return /[^a-z\d]/i.test(sku) && sku.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  },
  barcode: ({ variants }, { pick }) => pick(variants)?.barcode,
};

/** Up to `count` queries of each kind, each for another product. */
export function queriesFor(products, count, random) {
  return Object.entries(KINDS).flatMap(([kind, ask]) =>
    random
      .shuffled(products)
      .map((product) => ({ kind, product, q: ask(product, random) }))
      .filter(({ q }) => q && q.length <= 500)
      .slice(0, count),
  );
}

export function nonsense({ below, pick }) {
  const word = () => Array.from({ length: 5 + below(6) }, () => pick('bcdfghjkqvwxz')).join('');
  return Array.from({ length: 1 + below(3) }, word).join(' ');
}
