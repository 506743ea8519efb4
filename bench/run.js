// docs/performance.md describes it, and has the current figures.
import { setTimeout as sleep } from 'node:timers/promises';
import { InvalidArgumentError, program } from 'commander';
import { importFormats } from './import-formats.js';
import { imports } from './import.js';
import { median, rounded } from './load.js';
import * as measures from './measures.js';
import { seed } from './seed.js';
import { withDatabase, withStore } from './store.js';

const PARTS = ['start', 'scenarios', 'pages', 'reports', 'import', 'formats', 'memory'];

const between = (least, most) => (text) => {
  if (/^\d+$/.test(text) && text >= least && text <= most) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
};

const options = program
  .name('npm run bench --')
  .option('--products <count>', 'products in the store', between(2000, 1e6), 2000)
  .option('--orders <count>', 'past orders', between(0, 1e7), 0)
  .option('--days <count>', 'how far back they go', between(1, 3650), 365)
  .option('--seconds <count>', 'the length of a round, and of its warm-up', between(1, 300), 5)
  .option('--rounds <count>', 'figures are the median of these', between(1, 20), 3)
  .option('--parts <names...>', `any of ${PARTS.join(', ')}`, PARTS.slice(0, -2))
  .option('--database-url <url>', 'an empty database, or one that it has filled before (default: an embedded one)')
  .parse()
  .opts();
const unknown = options.parts.find((part) => !PARTS.includes(part));
if (unknown) program.error(`error: there is no part named ${unknown}`);

async function start(url) {
  const runs = [];
  while (runs.length < options.rounds)
    runs.push(
      await withStore(url, ({ readySeconds, memoryMiB }) => sleep(3000).then(() => [readySeconds, memoryMiB()])),
    );
  const [readySeconds, idleMiB] = [0, 1].map((at) => rounded(median(runs.map((run) => run[at])), 2));
  return { start: { readySeconds, idleMiB } };
}

await withDatabase(options.databaseUrl, async (url) => {
  await withStore(url, async (store) => {
    const slugs = await store.sql('SELECT slug FROM products');
    if (slugs.length === 0) await seed(store, options);
    else if (!slugs.every(({ slug }) => /^item-\d+$/.test(slug))) throw new Error('That database holds another store.');
  });
  for (const part of options.parts) {
    const own = { start: () => start(url), import: imports, formats: importFormats }[part];
    console.log(part);
    console.table(await (own ? own() : withStore(url, (store) => measures[part](store, options))));
  }
});
