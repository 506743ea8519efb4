// From registering to an order, with the typed client. Give it the store's address.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { createClient, type Schemas } from 'tillhouse/client';

const client = createClient({ baseUrl: process.argv[2] ?? 'http://127.0.0.1:3000' });

const registered = await client.POST('/api/v1/auth/register', {
  body: { email: `${randomUUID()}@example.com`, name: 'Sample Customer', password: 'seven blue teapots' },
});
if (registered.error) throw new Error(registered.error.detail);
// From here on, the client sends the access token, and refreshes it when it has expired.
client.setTokens(registered.data);

async function findMug(): Promise<Schemas['Variant']> {
  for await (const product of client.paginate('/api/v1/products', { params: { query: { q: 'mug', sort: 'price' } } })) {
    const variant = product.variants.find(({ price, stock }) => price !== null && stock !== 0);
    if (variant) return variant;
  }
  throw new Error('The store has no mug on sale.');
}
const mug = await findMug();

// The client gives each order an Idempotency-Key, and keeps it if it has to retry. So no order is placed twice.
const shippingAddress = { name: 'Sample Customer', line1: '1 Main St', city: 'Springfield', country: 'US' };
const order = (quantity: number) =>
  client.POST('/api/v1/orders', { body: { items: [{ variantId: mug.id, quantity }], shippingAddress } });

const refused = await order(1_000_000);
assert(refused.error?.code === 'insufficient_stock');
console.log(`Only ${refused.error.errors?.[0]?.available} are left.`);

const { data: placed, error } = await order(1);
if (error) throw new Error(error.detail);
console.log(`Order ${placed.number} is ${placed.status}: ${placed.total} minor units of ${placed.currency}.`);
