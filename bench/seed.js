import { PASSWORD } from './store.js';

/** None begins with another, since search matches by prefix. */
export const WORDS = Array.from(
  { length: 300 },
  (_, at) => `${'bdfgklmnprst'[at % 12]}${'aeiou'[((at / 12) % 5) | 0]}${'lmnrs'[(at / 60) | 0]}o`,
);
export const CUSTOMERS = 32;
const DESCRIPTION = 'Made in small batches and packed without plastic. Wash it by hand in warm water. '
  .repeat(3)
  .slice(0, 200);

/** The product of that number. Each word is in one name of a hundred. */
export function productAt(number) {
  const name = [0, 1, 2].map((place) => WORDS[place * 100 + ((number + place * ((number / 100) | 0)) % 100)]).join(' ');
  return { name, slug: `item-${number}`, sku: `S-${number}`, price: 100 + ((number * 37) % 9900) };
}

// Past orders go in as SQL, because a million would take the API an hour. Each has one to three lines with their ledger,
// a payment and a parcel.
const PAST_ORDERS = `
  WITH offers AS (
    SELECT row_number() OVER () - 1 AS at, v.id, v.product_id, v.sku, v.price, p.name, p.category_id, c.name AS category
    FROM variants v JOIN products p ON p.id = v.product_id JOIN categories c ON c.id = p.category_id
  ), buyers AS (
    SELECT row_number() OVER () - 1 AS at, id, email FROM users WHERE email LIKE 'past-%'
  ), planned AS MATERIALIZED (
    SELECT n, gen_random_uuid() AS order_id, now() - (1 - n::float8 / $3) * $4 * interval '1 day' AS placed_at
    FROM generate_series($1::bigint, $2) n
  ), lines AS MATERIALIZED (
    SELECT planned.*, gen_random_uuid() AS line_id, position, offers.*
    FROM planned, generate_series(0, (n % 3)::int) position, offers
    WHERE offers.at = (n * 7919 + position * 101) % (SELECT count(*) FROM offers)
  ), sums AS MATERIALIZED (
    SELECT n, order_id, placed_at, sum(price) AS total, string_agg(sku, chr(10)) AS skus,
      json_agg(json_build_object('lineId', line_id, 'quantity', 1)) AS items
    FROM lines GROUP BY 1, 2, 3
  ), placed AS (
    INSERT INTO orders (id, number, status, payment_status, shipping_status, closed_as, customer_id, email, currency, subtotal,
      discount_total, shipping_total, tax_total, total, paid_total, revenue, shipping_address, search_text, history, placed_at)
    SELECT order_id, nextval('order_numbers'), 'completed', 'paid', 'shipped', 'completed', buyers.id, email, 'USD', total,
      0, 0, 0, total, total, total, $5::json, lower(concat_ws(chr(10), email, $5::json ->> 'name', skus)), '[]', placed_at
    FROM sums JOIN buyers ON buyers.at = n * 104729 % (SELECT count(*) FROM buyers) ORDER BY n
  ), sold AS (
    INSERT INTO order_lines (id, order_id, position, variant_id, product_id, category_id, category_name, sku, name, options,
      quantity, shipped_quantity, unit_price, total, revenue)
    SELECT line_id, order_id, position, id, product_id, category_id, category, sku, name, '{}', 1, 1, price, price, price
    FROM lines ORDER BY n
  ), paid AS (
    INSERT INTO payments (order_id, provider, status, accepted, amount, currency, created_at)
    SELECT order_id, 'manual', 'succeeded', true, total, 'USD', placed_at FROM sums
  ), shipped AS (
    INSERT INTO shipments (order_id, items, created_at) SELECT order_id, items, placed_at FROM sums
  ), taken AS (
    UPDATE variants v SET stock = stock - units, on_hand = on_hand - units
    FROM (SELECT id, count(*) AS units FROM lines GROUP BY 1) counts WHERE v.id = counts.id
  )
  INSERT INTO stock_movements (variant_id, delta, stock, kind, reason, order_id)
  SELECT id, -1, stock - row_number() OVER (PARTITION BY id ORDER BY n), 'sale', 'A past order', order_id
  FROM lines JOIN variants USING (id)`;

export const ADDRESS = { name: 'Test Customer', line1: '1 Main St', city: 'Springfield', country: 'US' };

/** Fills an empty store. Its past orders are spread evenly over `days`, ten to a customer. */
export async function seed({ guest, signIn, sql, settled }, { products, orders, days }) {
  const admin = await signIn();
  for (let from = 0; from < products; from += 50_000) {
    const rows = Array.from({ length: Math.min(50_000, products - from) }, (_, at) => {
      const { name, slug, sku, price } = productAt(from + at);
      return [slug, name, DESCRIPTION, `Type ${at % 20}`, true, sku, 1_000_000, (price / 100).toFixed(2)].join();
    });
    await admin.import([
      'Handle,Title,Body (HTML),Type,Published,Variant SKU,Variant Inventory Qty,Variant Price',
      ...rows,
    ]);
  }
  for (let at = 0; at < CUSTOMERS; at++)
    await guest.post('/auth/register', { email: `customer-${at}@example.com`, name: 'Customer', password: PASSWORD });
  await sql(
    `INSERT INTO users (email, name, roles) SELECT 'past-' || n || '@example.com', 'Customer', '{user}' FROM generate_series(1, $1::int) n`,
    [Math.ceil(orders / 10)],
  );
  await sql('VACUUM ANALYZE products, variants, categories, users');
  for (let from = 1; from <= orders; from += 100_000)
    await sql(PAST_ORDERS, [from, Math.min(from + 99_999, orders), orders, days, ADDRESS]);
  await settled();
  if (orders > 0) await sql('VACUUM ANALYZE');
}
