// All that a headless storefront needs, for a guest, with the typed client alone. Give it a demo store's address.
import assert from 'node:assert/strict';
import { createClient, type Schemas } from 'tillhouse/client';

const client = createClient({ baseUrl: process.argv[2] ?? 'http://127.0.0.1:3000' });

/** A real storefront would show the problem to the shopper. */
async function must<Data>(call: Promise<{ data?: Data; error?: { detail: string } }>): Promise<Data> {
  const { data, error } = await call;
  if (data === undefined) throw new Error(error?.detail);
  return data;
}

// The header: the shop's name, and a menu from the category tree.
const store = await must(client.GET('/api/v1/store'));
const categories: Schemas['Category'][] = [];
for await (const category of client.paginate('/api/v1/categories', { params: { query: { sort: 'position' } } }))
  categories.push(category);
const menu = (parentId: string | null): string[] =>
  categories
    .filter((category) => category.parentId === parentId)
    .flatMap(({ id, name }) => [name, ...menu(id).map((entry) => `${name} > ${entry}`)]);
console.log(`${store.name}: ${menu(null).join(', ')}`);

const format = new Intl.NumberFormat(store.language, { style: 'currency', currency: store.currency });
const money = (minorUnits: number): string =>
  format.format(minorUnits / 10 ** (format.resolvedOptions().maximumFractionDigits ?? 2));

// A search, typo and all, with the counts for its filters.
const query = { q: 'stonware mugs', sort: 'relevance' as const, option: ['Colour:Blue'], inStock: true };
const facets = await must(client.GET('/api/v1/product-facets', { params: { query } }));
for (const { name, values } of facets.options)
  console.log(`${name}: ${values.map(({ value, count }) => `${value} (${count})`).join(', ')}`);
const [hit] = (await must(client.GET('/api/v1/products', { params: { query } }))).items;
assert(hit, 'The store has no blue mug.');

// The product's page, with recommendations.
const productPath = { params: { path: { idOrSlug: hit.slug } } };
const product = await must(client.GET('/api/v1/products/{idOrSlug}', productPath));
const related = await must(client.GET('/api/v1/products/{idOrSlug}/related', productPath));
const variant = product.variants.find(({ options }) => options.Colour === 'Blue');
assert(variant?.currentPrice);
console.log(
  `${product.name}, ${money(variant.currentPrice)}. See also: ${related.items.map(({ name }) => name).join(', ')}`,
);

// The cart. Keep its id and its token in a cookie.
const { id, token } = await must(client.POST('/api/v1/carts', { body: {} }));
const params = { path: { id }, header: { 'Cart-Token': token } };
await must(client.POST('/api/v1/carts/{id}/items', { params, body: { variantId: variant.id, quantity: 2 } }));

// The country is enough to offer shipping. A store without shipping methods offers none, and charges nothing.
const estimate = await must(
  client.PATCH('/api/v1/carts/{id}', { params, body: { shippingAddress: { country: 'US' } } }),
);
const cart = await must(
  client.PATCH('/api/v1/carts/{id}', {
    params,
    body: {
      email: 'guest@example.com',
      shippingAddress: { name: 'Sample Guest', line1: '1 Main St', city: 'Springfield', region: 'IL', country: 'US' },
      shippingMethodId: estimate.shippingMethods.at(-1)?.id ?? null,
    },
  }),
);
assert.deepEqual(cart.problems, []);

// The checkout. With the total that the shopper saw, no other can be charged.
const order = await must(client.POST('/api/v1/carts/{id}/checkout', { params, body: { expectedTotal: cart.total } }));
const asGuest = { params: { path: { id: order.id }, header: { 'Order-Token': order.token } } };

// The payment: send the browser to its page, or show how to make the transfer.
const payment = await must(client.POST('/api/v1/orders/{id}/payments', { ...asGuest, body: {} }));
console.log(payment.url ?? payment.instructions);

// The page of the order, which its token opens.
const { number, total, paymentStatus, shippingStatus } = await must(client.GET('/api/v1/orders/{id}', asGuest));
assert.equal(total, cart.total);
console.log(`Order ${number}, for ${money(total)}, is ${paymentStatus} and ${shippingStatus}.`);
