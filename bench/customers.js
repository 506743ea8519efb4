// Times the list of customers: `npm run build && node bench/customers.js [ORDERS] [CUSTOMERS]`.
import { setTimeout as sleep } from 'node:timers/promises';
import { ADDRESS } from './seed.js';
import { withDatabase, withStore } from './store.js';

const [orders = 1_000_000, customers = orders / 4] = process.argv.slice(2).map(Number);
const RUNS = 9;

// Bare orders, since the list reads no lines. Every second customer is a guest.
const ORDERS = `
  INSERT INTO orders (number, status, payment_status, shipping_status, closed_as, customer_id, email, currency, subtotal,
    discount_total, shipping_total, tax_total, total, paid_total, revenue, shipping_address, search_text, history, placed_at)
  SELECT n, 'completed', 'paid', 'shipped', 'completed', CASE WHEN buyer % 2 = 0 THEN md5(buyer::text)::uuid END,
    'buyer-' || buyer || '@example.com', 'USD', total, 0, 0, 0, total, total, total, $4::json, '', '[]',
    now() - n * interval '1 minute'
  FROM generate_series($1::bigint, $2) n, LATERAL (SELECT n * 104729 % $3 AS buyer, 100 + n * 37 % 9900 AS total) chosen`;
const ACCOUNTS = `
  INSERT INTO users (id, email, name, roles)
  SELECT md5(n::text)::uuid, 'buyer-' || n || '@example.com', 'Customer ' || n, '{user}' FROM generate_series(0, $1::int - 1, 2) n`;
const QUERIES = [
  ...['', 'page=1', 'sort=-spent', 'sort=-orders', 'sort=-lastOrderAt', 'hasAccount=false', 'marketingConsent=true'],
  ...['q=buyer-1234@example.com', 'q=example', 'q=nobody', 'q=nobody&page=1', 'q=buyer-77&sort=-spent&page=1'],
];

await withDatabase(process.env.DATABASE_URL, (url) =>
  withStore(url, async ({ signIn, sql }) => {
    // As after an upgrade: the orders are there, and each customer waits once to be worked out.
    await sql('ALTER TABLE orders DISABLE TRIGGER USER; ALTER TABLE users DISABLE TRIGGER USER');
    await sql(ACCOUNTS, [customers]);
    for (let from = 1; from <= orders; from += 100_000)
      await sql(ORDERS, [from, Math.min(from + 99_999, orders), customers, ADDRESS]);
    await sql('ALTER TABLE orders ENABLE TRIGGER USER; ALTER TABLE users ENABLE TRIGGER USER');
    await sql('VACUUM ANALYZE');
    const began = performance.now();
    await sql(`INSERT INTO stale_customers (user_id, email)
      SELECT id, NULL FROM users UNION ALL SELECT DISTINCT NULL::uuid, email FROM orders WHERE customer_id IS NULL`);
    while ((await sql('SELECT FROM stale_customers LIMIT 1')).length > 0) await sleep(500);
    const [{ count }] = await sql('SELECT count(*) FROM customers');
    console.log(
      `${orders} orders, ${count} customers, worked out in ${Math.round((performance.now() - began) / 1000)} s`,
    );
    await sql('VACUUM ANALYZE customers, stale_customers');

    const admin = await signIn();
    for (const query of QUERIES) {
      const times = [];
      for (let run = 0; run < RUNS; run++) {
        const start = performance.now();
        await admin.send('GET', `/api/v1/customers?${query}`);
        times.push(Math.round(performance.now() - start));
      }
      times.sort((a, b) => a - b);
      console.log(`median ${times[RUNS >> 1]} ms, slowest ${times.at(-1)} ms: /customers?${query}`);
    }
  }),
);
