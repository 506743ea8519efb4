import { ok } from './client.js';

export const ADDRESS = { name: 'Test Customer', line1: '1 Main St', city: 'Springfield', country: 'US' };

export function createProduct(store, fields = {}) {
  const product = { name: 'Test product', status: 'active', variants: [{ price: 1000, stock: 10 }], ...fields };
  return ok(store.admin.post('/products', product));
}

export async function createVariant(store, fields = {}) {
  return (await createProduct(store, { variants: [{ price: 1000, stock: 10, ...fields }] })).variants[0];
}

/** An order's body, from `[variant, quantity]` pairs. */
export function cart(...lines) {
  return { items: lines.map(([variant, quantity]) => ({ variantId: variant.id, quantity })), shippingAddress: ADDRESS };
}

export async function stockOf(store, variant) {
  return (await ok(store.admin.get(`/variants/${variant.id}`))).stock;
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const atOnce = (count, work) => Promise.all(times(count, work));
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
