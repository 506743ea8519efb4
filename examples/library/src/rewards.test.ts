import assert from 'node:assert/strict';
import { test } from 'node:test';
import { brief, ok, TestStore } from 'tillhouse/testing';
import { additions } from './rewards.js';

void test('an order earns a reward that can be claimed once', async (context) => {
  const store = new TestStore();
  context.after(() => store.stop());
  await store.start({ DEMO_DATA: 'true' }, additions);
  const customer = await store.register();
  const [mug] = await store.guest.all<{ variants: { id: string }[] }>('/products?q=mug');
  const shippingAddress = { name: 'Test Customer', line1: '1 Main St', city: 'Springfield', country: 'US' };

  const { id } = await ok(
    customer.post<{ id: string }>('/orders', {
      items: [{ variantId: mug.variants[0].id, quantity: 1 }],
      shippingAddress,
    }),
  );
  await store.settled();

  assert.deepEqual(await customer.all('/rewards'), [{ id, userId: customer.user.id, claimed: false }]);
  const claims = await Promise.all([customer.post(`/rewards/${id}/claim`), customer.post(`/rewards/${id}/claim`)]);
  assert.deepEqual(claims.map(brief).sort(), ['200', '409 already_claimed']);
  assert.equal(brief(await store.guest.get('/rewards')), '401 unauthenticated');
});
