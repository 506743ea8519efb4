// The storefront's pages beside the API's routes. docs/performance.md describes it.
import { drive, median, rounded } from './load.js';
import { CONNECTIONS, scenariosOf } from './scenarios.js';
import { seed } from './seed.js';
import { withEmptyDatabase, withStore } from './store.js';

const PAIRS = { productPage: 'product', categoryPage: 'list' };
const [WARM_UP, ROUNDS] = [3, 7];

async function rateOf(operation) {
  const { times, seconds } = await drive(operation, CONNECTIONS, 2);
  return times.length / seconds;
}

await withEmptyDatabase((url) =>
  withStore(url, async (store) => {
    await seed(store, { products: 2000, orders: 0, days: 1 });
    const operations = await scenariosOf(store);
    await store.settled();
    const rows = {};
    for (const [page, route] of Object.entries(PAIRS)) {
      const rounds = [];
      while (rounds.length < WARM_UP + ROUNDS)
        rounds.push([await rateOf(operations[route]), await rateOf(operations[page])]);
      const of = (figure) => median(rounds.slice(WARM_UP).map(figure));
      rows[page] = {
        routePerSecond: rounded(of(([rate]) => rate)),
        pagePerSecond: rounded(of(([, rate]) => rate)),
        ratio: rounded(
          of(([ofRoute, ofPage]) => ofPage / ofRoute),
          2,
        ),
      };
    }
    console.table(rows);
  }),
);
