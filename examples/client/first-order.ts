// From registering to an order, with a typed client. Give it the store's address.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

const baseUrl = process.argv[2] ?? 'http://127.0.0.1:3000';
const guest = createClient<paths>({ baseUrl });

const registered = await guest.POST('/api/v1/auth/register', {
  body: { email: `${randomUUID()}@example.com`, name: 'Sample Customer', password: 'seven blue teapots' },
});
if (registered.error) throw new Error(registered.error.detail);
const customer = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${registered.data.accessToken}` } });

const found = await guest.GET('/api/v1/products', { params: { query: { q: 'mug', inStock: true, sort: 'price' } } });
const variant = found.data?.items[0]?.variants.find(({ price, stock }) => price !== null && stock !== 0);
if (!variant) throw new Error('The store has no mug on sale.');

const shippingAddress = { name: 'Sample Customer', line1: '1 Main St', city: 'Springfield', country: 'US' };
const order = (quantity: number, key: string) =>
  customer.POST('/api/v1/orders', {
    params: { header: { 'Idempotency-Key': key } },
    body: { items: [{ variantId: variant.id, quantity }], shippingAddress },
  });

const refused = await order(1_000_000, randomUUID());
assert(refused.error?.code === 'insufficient_stock');
console.log(`Only ${refused.error.errors?.[0]?.available} are left.`);

// After a timeout, send the same key again: it gives the same order, never a second one.
const key = randomUUID();
const [placed, again] = [await order(1, key), await order(1, key)];
if (placed.error) throw new Error(placed.error.detail);
assert.equal(again.data?.id, placed.data.id);
console.log(
  `Order ${placed.data.number} is ${placed.data.status}: ${placed.data.total} minor units of ${placed.data.currency}.`,
);
