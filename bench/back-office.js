// How long the back office's lists and searches take in a large store. docs/performance.md describes it.
import { URLSearchParams } from 'node:url';
import { parseArgs } from 'node:util';
import { seed, WORDS } from './seed.js';
import { PASSWORD, withDatabase, withStore } from './store.js';

const ROUNDS = 5;
const PAGES = [
  ...['', '?status=paid', '?paymentStatus=refunded', '?shippingStatus=unshipped', '?page=300'].map(
    (query) => `orders${query}`,
  ),
  ...['past-4711@', 'S-123456', 'customer', 'nobody', 'zq'].map((text) => `orders?q=${text}`),
  ...['', `?q=${WORDS[0]}`, '?q=S-123456', '?inStock=false', '?status=draft'].map((query) => `products${query}`),
  ...['', '?q=past-4711@', '?sort=-spent'].map((query) => `customers${query}`),
  ...['past-4711@', WORDS[0], 'nobody'].map((text) => `search?q=${text}`),
  ...['users?q=past-4711@', 'refunds', 'returns', 'invoices', 'audit-log', 'low-stock', 'reports', ''],
];

const { values: options } = parseArgs({
  options: {
    products: { type: 'string', default: '200000' },
    orders: { type: 'string', default: '1000000' },
    'database-url': { type: 'string' },
  },
});

/** Gives the cookies of the admin's browser. */
async function signIn(base) {
  const cookiesOf = (response) => response.headers.getSetCookie().map((line) => line.split(';')[0]);
  const page = await fetch(`${base}/account/sign-in`);
  const hidden = [...(await page.text()).matchAll(/name="(_\w+)" value="([^"]*)"/g)].map((match) => match.slice(1));
  const answer = await fetch(page.url, {
    method: 'POST',
    redirect: 'manual',
    headers: { cookie: cookiesOf(page).join('; ') },
    body: new URLSearchParams([...hidden, ['email', 'admin@example.com'], ['password', PASSWORD]]),
  });
  const pairs = [...cookiesOf(page), ...cookiesOf(answer)];
  return [...new Map(pairs.map((pair) => [pair.split('=')[0], pair])).values()].join('; ');
}

await withDatabase(options['database-url'], (url) =>
  withStore(url, async (store) => {
    if ((await store.sql('SELECT FROM products LIMIT 1')).length === 0)
      await seed(store, { products: Number(options.products), orders: Number(options.orders), days: 365 });
    const cookie = await signIn(store.url);
    const rows = {};
    for (const page of PAGES) {
      const times = [];
      while (times.length < ROUNDS) {
        const began = performance.now();
        const response = await fetch(`${store.url}/admin/${page}`, { headers: { cookie }, redirect: 'manual' });
        await response.text();
        if (response.status !== 200) throw new Error(`/admin/${page} answered ${response.status}.`);
        times.push(Math.round(performance.now() - began));
      }
      rows[`/admin/${page}`] = { medianMs: times.sort((a, b) => a - b)[ROUNDS >> 1], leastMs: times[0] };
    }
    console.table(rows);
  }),
);
