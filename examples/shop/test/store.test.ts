import { after, before, it } from 'node:test';
import { expect } from 'expect';
import { ok, TestStore } from 'tillhouse/testing';
import config from '../tillhouse.config.js';

// The whole store with your plugins, on a PostgreSQL of its own.
const store = new TestStore();
before(() => store.start({}, config));
after(() => store.stop());

it('sells a product', async () => {
  const product = { name: 'Mug', status: 'active', variants: [{ price: 1200, stock: 5 }] };
  const { variants } = await ok(store.admin.post<{ variants: { id: string }[] }>('/products', product));
  const customer = await store.register();

  const order = await ok(
    customer.post('/orders', {
      items: [{ variantId: variants[0].id, quantity: 2 }],
      shippingAddress: { name: 'Test Customer', line1: '1 Main St', city: 'Springfield', country: 'US' },
    }),
  );

  expect(order).toMatchObject({ status: 'pending', subtotal: 2400 });
});
