// This build and another, side by side. docs/performance.md describes it.
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { program } from 'commander';
import { FILES, timeImport } from './import.js';
import { drive, median, rounded } from './load.js';

const options = program
  .name('node bench/compare.js')
  .argument('<folder>', 'a built checkout of another release, with its bench folder')
  .option('--parts <names...>', 'any of scenarios, import', ['scenarios', 'import'])
  .option('--seconds <count>', 'the length of a round', Number, 2)
  .option('--rounds <count>', 'of each scenario; figures are their median', Number, 7)
  .option('--rows <count>', 'of each imported file', Number, 100_000)
  .parse()
  .opts();

/** Each build starts and fills its store with its own code. */
async function buildAt(folder) {
  const load = (name) => import(pathToFileURL(join(folder, 'bench', name)));
  const build = { ...(await load('store.js')), ...(await load('seed.js')), ...(await load('scenarios.js')) };
  return { ...build, withNewStore: (work) => build.withDatabase(undefined, (url) => build.withStore(url, work)) };
}

const [other, own] = [await buildAt(resolve(program.args[0])), await buildAt(resolve(import.meta.dirname, '..'))];

async function readyScenarios(build, store) {
  await build.seed(store, { products: 2000, orders: 0, days: 1 });
  const operations = await build.scenariosOf(store);
  await store.settled();
  return operations;
}

async function rateOf(operation) {
  const { times, seconds } = await drive(operation, own.CONNECTIONS, options.seconds);
  return times.length / seconds;
}

/** The two take turns, so that a busy moment of the machine costs both alike. */
async function scenarios(otherStore, ownStore) {
  const [theirs, ours] = [await readyScenarios(other, otherStore), await readyScenarios(own, ownStore)];
  const rows = {};
  for (const name of ['product', 'list', 'search']) {
    const rounds = [];
    while (rounds.length < options.rounds + 2) rounds.push([await rateOf(theirs[name]), await rateOf(ours[name])]);
    // The first two warm them up.
    const of = (figure) => median(rounds.slice(2).map(figure));
    rows[name] = {
      otherPerSecond: rounded(of(([rate]) => rate)),
      ownPerSecond: rounded(of(([, rate]) => rate)),
      ratio: rounded(
        of(([before, now]) => now / before),
        2,
      ),
    };
  }
  return rows;
}

async function imports() {
  const rows = {};
  for (const [kind, file] of Object.entries(FILES)) {
    const secondsOf = (build) =>
      build.withNewStore(async ({ signIn }) => (await timeImport(await signIn(), file, options.rows, 0)).seconds);
    const [otherSeconds, ownSeconds] = [await secondsOf(other), await secondsOf(own)];
    rows[kind] = { otherSeconds, ownSeconds, ratio: rounded(ownSeconds / otherSeconds, 2) };
  }
  return rows;
}

if (options.parts.includes('scenarios'))
  console.table(await other.withNewStore((theirs) => own.withNewStore((ours) => scenarios(theirs, ours))));
if (options.parts.includes('import')) console.table(await imports());
