// Each measure takes a running store, and gives the rows of a table.
import assert from 'node:assert/strict';
import { drive, median, rounded } from './load.js';
import { CONNECTIONS, scenariosOf } from './scenarios.js';

/** `keptUp` counts the time until the last job is done too: it is the rate that leaves no backlog. */
export async function scenarios(store, { seconds, rounds }) {
  const rows = {};
  for (const [name, operation] of Object.entries(await scenariosOf(store))) {
    const runs = [];
    await drive(operation, CONNECTIONS, seconds);
    for (let round = 0; round < rounds; round++) {
      await store.settled();
      const { times, seconds: took } = await drive(operation, CONNECTIONS, seconds);
      const [backlog, ended] = [await store.backlog(), performance.now()];
      await store.settled();
      const keptUp = times.length / (took + (performance.now() - ended) / 1000);
      runs.push({ perSecond: times.length / took, p99Ms: times[Math.floor(times.length * 0.99)], backlog, keptUp });
    }
    rows[name] = Object.fromEntries(
      Object.keys(runs[0]).map((key) => [key, rounded(median(runs.map((run) => run[key])))]),
    );
  }
  return rows;
}

async function msOf(read, tries) {
  const times = [];
  while (times.length < tries) {
    const began = performance.now();
    await read();
    times.push(performance.now() - began);
  }
  return rounded(median(times), 1);
}

/** A list's first page, and one by a cursor from nine tenths of the way down. */
export async function pages({ signIn, sql }) {
  const [admin, rows] = [await signIn(), {}];
  for (const [list, column] of Object.entries({ products: 'created_at', orders: 'placed_at' })) {
    const [deep] = await sql(`
      SELECT (extract(epoch FROM ${column}) * 1e6)::float8 AS key, id FROM ${list}
      ORDER BY ${column} DESC, id DESC OFFSET (SELECT count(*) * 9 / 10 FROM ${list}) LIMIT 1`);
    if (!deep) continue;
    const cursor = Buffer.from(JSON.stringify(['time<', deep.key, deep.id])).toString('base64url');
    const read = (query) => async () => assert.notDeepEqual((await admin.get(`/${list}${query}`)).items, []);
    await msOf(read(''), 200);
    rows[list] = { firstMs: await msOf(read(''), 200), deepMs: await msOf(read(`?cursor=${cursor}`), 200) };
  }
  return rows;
}

/** Each report over the last 365 days. */
export async function reports({ signIn, sql }, { rounds }) {
  const admin = await signIn();
  const [from, to] = [364, 0].map((days) => new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10));
  const [{ revenue }] = await sql(
    `SELECT coalesce(sum(revenue), 0)::float8 AS revenue FROM orders WHERE status = 'completed' AND placed_at >= $1`,
    [`${from}T00:00Z`],
  );
  const rows = {};
  for (const name of [
    'revenue',
    'revenue?interval=month',
    'revenue-by-category',
    'top-customers',
    'top-products',
    'low-stock',
    'summary',
  ]) {
    const read = () => admin.get(`/reports/${name}${name.includes('?') ? '&' : '?'}from=${from}&to=${to}`);
    const { items } = await read();
    if (name.startsWith('revenue'))
      assert.equal(
        items.reduce((sum, item) => sum + item.revenue, 0),
        revenue,
      );
    rows[name] = { ms: await msOf(read, rounds) };
  }
  return rows;
}

/** Ten minutes of mixed load, of which one request in fifty is an order. */
export async function memory(store) {
  const { order, hot, ...others } = await scenariosOf(store);
  const reads = Object.values(others);
  const mix = [order, hot, ...Array.from({ length: 98 }, (_, at) => reads[at % reads.length])];
  const rows = {};
  for (let minute = 1; minute <= 10; minute++) {
    const { times } = await drive((connection) => mix[Math.floor(Math.random() * 100)](connection), CONNECTIONS, 60);
    rows[`minute ${minute}`] = { requests: times.length, MiB: store.memoryMiB(), backlog: await store.backlog() };
  }
  return rows;
}
