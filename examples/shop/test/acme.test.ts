import { after, before, it } from 'node:test';
import { expect } from 'expect';
import type { Order, Payment, Product } from 'tillhouse';
import { brief, ok, testPaymentProvider, TestStore } from 'tillhouse/testing';
import { AcmeModule } from '../src/plugins/acme/acme.module.js';
import { AcmeStandIn } from './acme-stand-in.js';
import { Browser } from './browser.js';

const acme = new AcmeStandIn();
const store = new TestStore();
before(async () => {
  await acme.start();
  await store.start({}, { plugins: [AcmeModule.register(acme.options)] });
});
after(async () => {
  await store.stop();
  acme.stop();
});

const ADDRESS = { name: 'Test Customer', line1: '1 Main St', city: 'Springfield', country: 'US' };

async function cartOf(price = 1200) {
  const product = { name: 'Mug', status: 'active', variants: [{ price }] };
  const { variants } = await ok(store.admin.post<Product>('/products', product));
  return { items: [{ variantId: variants[0].id, quantity: 2 }], shippingAddress: ADDRESS };
}

testPaymentProvider(it, { store, name: 'acme', pay: ({ url }) => acme.pay(url) });

it("ships at Acme's rates, by express only with a phone number, and nowhere else", async () => {
  const cart = await cartOf();
  const { shippingMethods } = await ok(store.guest.post<{ shippingMethods: { id: string }[] }>('/orders/quote', cart));
  expect(shippingMethods).toMatchObject([
    { name: 'Acme Ground', price: 500 },
    { name: 'Acme Express', price: 1400 },
  ]);

  const express = (address: object) =>
    store.admin.post('/orders', {
      ...cart,
      shippingMethodId: shippingMethods[1].id,
      shippingAddress: { ...ADDRESS, ...address },
    });
  expect(brief(await express({}))).toBe('409 phone_needed');
  expect(brief(await express({ country: 'DE' }))).toBe('409 shipping_unavailable');
  expect(await ok(express({ phone: '+1 217 555 0100' }))).toMatchObject({ shippingTotal: 1400, total: 3800 });
});

it('takes no order and no payment while Acme is down, and goes on afterwards', async () => {
  const cart = await cartOf();
  const { id } = await ok(store.admin.post<Order>('/orders', cart));

  acme.down = true;
  const answers = [await store.admin.post('/orders', cart), await store.admin.post(`/orders/${id}/payments`)];
  acme.down = false;

  expect(answers.map(brief)).toEqual(['503 pricing_unavailable', '503 payment_provider_unavailable']);
  expect(await ok(store.admin.post(`/orders/${id}/payments`))).toMatchObject({ provider: 'acme', status: 'open' });
});

it("passes on Acme's refusal", async () => {
  const { id } = await ok(store.admin.post<Order>('/orders', await cartOf(900_000)));

  const { body } = await store.admin.post(`/orders/${id}/payments`);

  expect(body).toMatchObject({ code: 'payment_refused', detail: 'Acme Pay takes at most 10,000.00.' });
});

it('closes the page of a cancelled order, and shows staff the provider by its name', async () => {
  const { id } = await ok(store.admin.post<Order>('/orders', await cartOf()));
  const payment = await ok(store.admin.post<Payment>(`/orders/${id}/payments`));
  await ok(store.admin.post(`/orders/${id}/cancel`));
  await store.settled();
  expect(acme.checkouts.find(({ key }) => key === payment.id)?.state).toBe('closed');

  const password = 'a password for orders';
  const { user } = await store.register('admin', { password });
  const browser = new Browser(store.url);
  await browser.submit('/account/sign-in', 'sign-in', { email: user.email, password });
  const page = await (await browser.open(`/admin/orders/${id}`)).text();
  expect(page).toContain('Acme Pay');
  expect(page).not.toContain('Stripe');
});
