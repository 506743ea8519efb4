import { after, before, it } from 'node:test';
import { expect } from 'expect';
import type { Product } from 'tillhouse';
import { brief, type Client, ok, TestStore } from 'tillhouse/testing';
import config from '../tillhouse.config.js';
import { Browser } from './browser.js';

const store = new TestStore();
before(() => store.start({}, config));
after(() => store.stop());

const PASSWORD = 'a password for reviews';

function createProduct(): Promise<Product> {
  return ok(store.admin.post<Product>('/products', { name: 'Mug', status: 'active', variants: [{ price: 1200 }] }));
}

/** A new customer with an order of the product. */
async function customerOf({ variants }: Product, { paid = true } = {}): Promise<Client> {
  const customer = await store.register('user', { password: PASSWORD });
  const { id } = await ok(
    customer.post<{ id: string }>('/orders', {
      items: [{ variantId: variants[0].id, quantity: 1 }],
      shippingAddress: { name: 'Test Customer', line1: '1 Main St', city: 'Springfield', country: 'US' },
    }),
  );
  if (paid) await ok(store.admin.post(`/orders/${id}/pay`));
  return customer;
}

function review(customer: Client, product: Product, stars: number, text = 'Keeps the tea warm.') {
  return customer.post<{ id: string }>(`/products/${product.id}/reviews`, { author: 'A tea drinker', stars, text });
}

async function ratingOf({ id }: Product): Promise<object> {
  return (await ok(store.guest.get<Product>(`/products/${id}`))).customFields;
}

async function signedIn(role: 'user' | 'editor'): Promise<Browser> {
  const { user } = await store.register(role, { password: PASSWORD });
  const browser = new Browser(store.url);
  await browser.submit('/account/sign-in', 'sign-in', { email: user.email, password: PASSWORD });
  return browser;
}

it('takes one review from each buyer, and none from anyone else', async () => {
  const product = await createProduct();
  const buyer = await customerOf(product);

  expect(brief(await review(store.guest, product, 5))).toBe('401 unauthenticated');
  expect(brief(await review(await customerOf(product, { paid: false }), product, 5))).toBe('403 not_a_buyer');
  expect(brief(await review(buyer, await createProduct(), 5))).toBe('403 not_a_buyer');
  expect(brief(await review(buyer, product, 6))).toBe('422 validation_failed stars:out_of_range');
  expect(brief(await review(buyer, product, 5))).toBe('201');
  expect(brief(await review(buyer, product, 4))).toBe('409 already_reviewed');
});

it('shows the reviews that staff approve, and their rating on the product', async () => {
  const product = await createProduct();
  const good = await ok(review(await customerOf(product), product, 5, 'Very <b>good</b>'));
  const fair = await ok(review(await customerOf(product), product, 2));
  expect(await ratingOf(product)).toEqual({ rating: null, reviewCount: 0 });
  expect(await store.guest.all(`/products/${product.id}/reviews`)).toEqual([]);

  const staff = await signedIn('editor');
  expect(await (await staff.open('/admin/reviews?status=pending')).text()).toContain('Very &lt;b&gt;good');
  expect((await (await signedIn('user')).open('/admin/reviews')).status).toBe(403);
  await Promise.all([good, fair].map(({ id }) => staff.submit('/admin/reviews', `approved-${id}`)));
  expect(await ratingOf(product)).toEqual({ rating: 3.5, reviewCount: 2 });

  await staff.submit('/admin/reviews', `rejected-${fair.id}`);
  expect(await ratingOf(product)).toEqual({ rating: 5, reviewCount: 1 });
  expect(await store.guest.all(`/products/${product.id}/reviews`)).toMatchObject([{ id: good.id }]);
  expect(brief(await store.admin.patch(`/products/${product.id}`, { customFields: { rating: 1 } }))).toBe(
    '422 validation_failed customFields.rating:read_only',
  );
});

it('erases reviews with their account', async () => {
  const product = await createProduct();
  const buyer = await customerOf(product);
  const { id } = await ok(review(buyer, product, 4, 'Soon forgotten'));
  const staff = await signedIn('editor');
  await staff.submit('/admin/reviews', `approved-${id}`);
  expect(await ratingOf(product)).toEqual({ rating: 4, reviewCount: 1 });

  await ok(buyer.post('/auth/close-account', { password: PASSWORD }));
  await store.settled();

  expect(await ratingOf(product)).toEqual({ rating: null, reviewCount: 0 });
  expect(await (await staff.open('/admin/reviews')).text()).not.toContain('Soon forgotten');
});
