// How often a search puts a known product among the first three. docs/search.md describes it, and has the current figures.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { program } from 'commander';
import { rounded } from './load.js';
import { withMeilisearch } from './meilisearch.js';
import { nonsense, queriesFor } from './queries.js';
import { seeded } from './random.js';
import { withDatabase, withStore } from './store.js';

const options = program
  .name('node bench/relevance.js')
  .argument('<files...>', 'catalogues that the store can import, each measured on its own')
  .option('--meilisearch <program>', 'measures this Meilisearch too')
  .option('--queries <count>', 'of each kind, for each catalogue', Number, 100)
  .option('--seed <number>', 'draws other queries', Number, 1)
  .option('--misses', "prints the store's misses")
  .parse()
  .opts();

/** For each row of the result, each engine's hits and tries. */
const tallies = { kinds: {}, catalogues: {} };

function count(table, row, engine, hit) {
  const tally = ((tallies[table][row] ??= {})[engine] ??= { hits: 0, tries: 0 });
  tally.hits += Number(hit);
  tally.tries++;
}

async function measure(engine, search, file, products) {
  const random = seeded(options.seed);
  for (const { kind, product, q } of queriesFor(products, options.queries, random)) {
    const found = await search(q);
    // No query by name can tell two products of one name apart.
    const hit = found.some(({ id, name }) => id === product.id || (!/SKU|barcode/.test(kind) && name === product.name));
    count('kinds', kind, engine, hit);
    for (const row of [`${basename(file)} (${products.length})`, 'all']) count('catalogues', row, engine, hit);
    if (!hit && options.misses && engine === 'Tillhouse')
      console.log(`${kind}: "${q}" wants "${product.name}", and finds: ${found.map(({ name }) => name).join(' | ')}`);
  }
  for (let tries = 0; tries < options.queries; tries++)
    count('kinds', 'nonsense finds nothing', engine, (await search(nonsense(random))).length === 0);
}

await withDatabase(undefined, (url) =>
  withStore(url, async ({ guest, signIn, sql }) => {
    const admin = await signIn();
    const search = async (q) => (await guest.get(`/products?sort=relevance&limit=3&q=${encodeURIComponent(q)}`)).items;
    for (const file of program.args) {
      await sql('TRUNCATE products, categories, search_words CASCADE');
      await admin.upload(readFileSync(file));
      await sql('ANALYZE');
      const [products, categories] = [
        await guest.all('/products?sort=createdAt'),
        await guest.all('/categories?sort=slug'),
      ];
      await measure('Tillhouse', search, file, products);
      if (options.meilisearch)
        await withMeilisearch(options.meilisearch, products, categories, (other) =>
          measure('Meilisearch', other, file, products),
        );
    }
  }),
);

for (const table of Object.values(tallies)) {
  const cellsOf = (engines) => ({
    queries: engines.Tillhouse.tries,
    ...Object.fromEntries(
      Object.entries(engines).map(([name, { hits, tries }]) => [`${name} %`, rounded((100 * hits) / tries, 1)]),
    ),
  });
  console.table(Object.fromEntries(Object.entries(table).map(([row, engines]) => [row, cellsOf(engines)])));
}
