// This build and another, side by side. docs/performance.md describes it.
import { resolve } from 'node:path';
import { program } from 'commander';
import { FILES, timeImport } from './import.js';
import { drive, median, rounded } from './load.js';
import { CONNECTIONS, scenariosOf } from './scenarios.js';
import { seed } from './seed.js';
import { withEmptyDatabase, withStore } from './store.js';

const options = program
  .name('node bench/compare.js')
  .argument('<folder>', 'a built checkout of another release')
  .option('--parts <names...>', 'any of scenarios, import', ['scenarios', 'import'])
  .option('--only <pattern>', 'the scenarios to measure', (pattern) => new RegExp(pattern), /./)
  .option('--seconds <count>', 'the length of a round', Number, 2)
  .option('--rounds <count>', 'of each scenario; figures are their median', Number, 7)
  .option('--rows <count>', 'of each imported file', Number, 100_000)
  .parse()
  .opts();

const withOtherStore = (work) =>
  withEmptyDatabase((url) => withStore(url, work, resolve(program.args[0], 'dist/src/main.js')));
const withOwnStore = (work) => withEmptyDatabase((url) => withStore(url, work));

async function readyScenarios(store) {
  await seed(store, { products: 2000, orders: 0, days: 1 });
  const operations = await scenariosOf(store);
  await store.settled();
  return operations;
}

/** Waits for the jobs that it leaves, which would slow down the other store's turn. */
async function rateOf(store, operation) {
  const { times, seconds } = await drive(operation, CONNECTIONS, options.seconds);
  await store.settled();
  return times.length / seconds;
}

/** The two take turns, so that a busy moment of the machine costs both alike. */
async function scenarios(otherStore, ownStore) {
  const [theirs, ours] = [await readyScenarios(otherStore), await readyScenarios(ownStore)];
  const rows = {};
  for (const name of Object.keys(theirs).filter((one) => options.only.test(one))) {
    const rounds = [];
    while (rounds.length < options.rounds + 2)
      rounds.push([await rateOf(otherStore, theirs[name]), await rateOf(ownStore, ours[name])]);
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
    const secondsOf = async ({ signIn }) => (await timeImport(await signIn(), file, options.rows, 0)).seconds;
    const [otherSeconds, ownSeconds] = [await withOtherStore(secondsOf), await withOwnStore(secondsOf)];
    rows[kind] = { otherSeconds, ownSeconds, ratio: rounded(ownSeconds / otherSeconds, 2) };
  }
  return rows;
}

if (options.parts.includes('scenarios'))
  console.table(await withOtherStore((theirs) => withOwnStore((ours) => scenarios(theirs, ours))));
if (options.parts.includes('import')) console.table(await imports());
