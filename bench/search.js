// The speed of ranked search and facets in a large shop. docs/search.md describes it, and has the current figures.
import assert from 'node:assert/strict';
import { program } from 'commander';
import { BRANDS, CATEGORIES, COLOURS, COMMON_WORDS, fill, productAt, SIZES } from './large-shop.js';
import { median, rounded } from './load.js';
import { seeded, withTypo } from './random.js';
import { withDatabase, withStore } from './store.js';

const options = program
  .name('node bench/search.js')
  .option('--products <count>', 'products in the store', Number, 200_000)
  .option('--requests <count>', 'of each kind, one at a time', Number, 100)
  .option('--only <pattern>', 'the kinds to measure', (pattern) => new RegExp(pattern), /./)
  .option('--database-url <url>', 'an empty database, or one that it has filled before (default: an embedded one)')
  .parse()
  .opts();

const random = seeded(2);
const { below, pick, shuffled } = random;
const anyProduct = () => productAt(below(options.products));
const anyWord = () => pick(anyProduct().name.split(' '));
const anyLongWord = () => [anyWord()].find((word) => word.length >= 5) ?? anyLongWord();
const ranked = (q, filters = '') => `/products?sort=relevance&q=${encodeURIComponent(q)}${filters}`;
const facets = (filters = '') => `/product-facets?category=type-${below(CATEGORIES)}${filters}`;
const repeated = (filter, name, values) => values.map((value) => `&${filter}=${name}:${value}`).join('');
const mostFilters = () =>
  repeated('option', 'Size', SIZES) +
  repeated('option', 'Colour', [...COLOURS, ...BRANDS].slice(0, 27)) +
  repeated('attribute', 'Brand', shuffled(BRANDS).slice(0, 30)) +
  '&minPrice=1000&maxPrice=9000&inStock=true';

const KINDS = {
  'one word': () => ranked(anyWord()),
  'one word, typo': () => ranked(withTypo(anyLongWord(), random)),
  'a name': () => ranked(anyProduct().name),
  'a name, typo': () => ranked(anyProduct().name.replace(/\w{5,}/, (word) => withTypo(word, random))),
  'a name, half-typed': () => ranked(anyProduct().name.slice(0, -3)),
  'a name, a word too many': () => ranked(`${anyProduct().name} cheap`),
  'a SKU': () => ranked(`K${3 * below(options.products / 3)}-M`),
  'one word, filtered': () =>
    ranked(pick(COMMON_WORDS), `&category=type-${below(CATEGORIES)}&option=Size:M&inStock=true`),
  suggestions: () => `/search-suggestions?q=${anyWord().slice(0, 1 + below(5))}`,
  "a category's facets": () => facets(),
  "a category's facets, filtered": () => facets(`&option=Colour:${pick(COLOURS)}&inStock=true`),
  'facets of a search': () => `/product-facets?sort=relevance&q=${anyWord()}`,
  'longest query, common words': () => ranked(shuffled(COMMON_WORDS).join(' ').slice(0, 500)),
  'longest query, names': () => ranked(Array.from({ length: 100 }, anyWord).join(' ').slice(0, 500)),
  'most filters, list': () => `/products?category=type-${below(CATEGORIES)}${mostFilters()}`,
  'most filters, facets': () => facets(mostFilters()),
};

await withDatabase(options.databaseUrl, (url) =>
  withStore(url, async ({ guest, signIn, sql, settled }) => {
    const [{ count, foreign }] = await sql(`SELECT count(*)::int, bool_or(slug !~ '^item-') AS foreign FROM products`);
    if (foreign || ![0, options.products].includes(count)) throw new Error('That database holds another store.');
    if (count === 0)
      await fill(await signIn(), options.products)
        .then(settled)
        .then(() => sql('VACUUM ANALYZE'));

    const rows = {};
    for (const [kind, pathOf] of Object.entries(KINDS).filter(([name]) => options.only.test(name))) {
      const times = [];
      // The first five warm it up.
      for (let request = -5; request < options.requests; request++) {
        const [path, began] = [pathOf(), performance.now()];
        const { items, products, total } = await guest.get(path);
        if (request >= 0) times.push(performance.now() - began);
        assert.ok((total ?? (items ?? products).length) > 0, `${path} found nothing`);
      }
      times.sort((a, b) => a - b);
      rows[kind] = { medianMs: rounded(median(times)), p95Ms: rounded(times[Math.floor(times.length * 0.95)]) };
    }
    console.table(rows);
  }),
);
