// Writes test/releases/VERSION: the API, the public names, and a backup with every table filled, beside what it answered.
import { once } from 'node:events';
import { readdirSync, readFileSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { OAuth2Server } from 'oauth2-mock-server';
import { TOTP } from 'otpauth';
import sharp from 'sharp';
import Stripe from 'stripe';
import { backUp, Settings } from '../dist/src/index.js';
import { ok, TestStore } from '../dist/src/testing/index.js';
import { PASSWORD } from '../dist/src/testing/test-store.js';
import { publicNames } from './public-names.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const release = `test/releases/${version}`;
const write = (name, value) => writeFileSync(`${release}/${name}`, `${JSON.stringify(value, null, 1)}\n`);
// Fails when the release is already there.
mkdirSync(release);
copyFileSync('openapi.json', `${release}/openapi.json`);
write('names.json', publicNames());

const RETURN = 'https://shop.example.com/';
const settings = { SECRET_KEY: 'the key of a test archive', PUBLIC_URL: RETURN, WEBHOOKS_ALLOW_PRIVATE: 'true' };
const oidc = new OAuth2Server();
await Promise.all([oidc.issuer.keys.generate('RS256'), oidc.start(0, '127.0.0.1')]);
oidc.issuer.url = `http://127.0.0.1:${oidc.address().port}`;
oidc.service.on('beforeTokenSigning', ({ payload }) =>
  Object.assign(payload, { sub: 'one', email: 'provider@example.com', email_verified: true }),
);
const provider = { OIDC_ISSUER: oidc.issuer.url, OIDC_CLIENT_ID: 'a', OIDC_CLIENT_SECRET: 'b', RETURN_URLS: RETURN };
// Stands in for Stripe, with one payment page that is paid as soon as it is made.
const session = { id: 'cs_1', status: 'complete', payment_status: 'paid', payment_intent: 'pi_1', currency: 'usd' };
const stripe = createServer((_, response) => response.end(JSON.stringify(session))).listen(0, '127.0.0.1');
await once(stripe, 'listening');
const payments = {
  ...{ STRIPE_SECRET_KEY: 'sk_test_archive', STRIPE_WEBHOOK_SECRET: 'whsec_archive' },
  STRIPE_API_URL: `http://127.0.0.1:${stripe.address().port}`,
};
const store = await new TestStore().start({ ...settings, ...provider, ...payments, RATE_LIMIT: 'on' });
const { admin, guest } = store;
const post = (client, ...request) => ok(client.post(...request));

function form(bytes) {
  const body = new FormData();
  body.set('file', new Blob([bytes]), 'file');
  return body;
}

async function addAccounts() {
  const customer = await store.register('user', { email: 'customer@example.com' });
  await store.settled();
  const folder = join(store.environment.DATA_DIR, 'mail');
  const mails = await Promise.all(readdirSync(folder).map((file) => simpleParser(readFileSync(join(folder, file)))));
  const [, token] = /token=(\S+)/.exec(mails.find(({ to }) => to.text === customer.user.email).text);
  await post(customer, '/auth/verify-email', { token });
  const { secret } = await post(customer, '/auth/second-factor/setup', { password: PASSWORD });
  await post(customer, '/auth/second-factor/enable', { code: new TOTP({ secret }).generate() });
  await post(guest, '/auth/forgot-password', { email: customer.user.email });

  const start = () => post(guest, '/auth/providers/start', { provider: 'oidc', returnUrl: RETURN });
  const [{ url, verifier }] = [await start(), await start()];
  const callback = new URL((await fetch(url, { redirect: 'manual' })).headers.get('location'));
  const back = new URL((await guest.get(callback.pathname + callback.search)).headers.get('location'));
  await post(guest, '/auth/providers/login', { ticket: back.searchParams.get('ticket'), verifier });
  return { customer, secret };
}

async function addCatalogue() {
  const category = await post(admin, '/categories', { name: 'Thé 茶' });
  const product = await post(admin, '/products', {
    ...{ name: 'Sencha', description: 'A tab\t, a new line\nand a \\.', status: 'active', categoryId: category.id },
    variants: [{ sku: 'SEN-1', options: { Size: '100 g' }, price: 999, stock: 50 }],
  });
  const picture = sharp({ create: { width: 8, height: 8, channels: 3, background: 'teal' } });
  const image = await post(admin, `/products/${product.id}/images`, form(await picture.png().toBuffer()));
  await post(admin, '/product-imports', form('Name,SKU,Price,Stock\nTeapot,POT-1,24.50,3\n'));
  await post(admin, '/tax-rates', { name: 'VAT', country: 'DE', percent: 19, appliesToShipping: true });
  await post(admin, '/shipping-methods', { name: 'Post', price: 490 });
  await post(admin, '/discounts', { code: 'TEN', percentOff: 10, usageLimitPerCustomer: 1 });
  return { variantId: product.variants[0].id, imagePath: new URL(image.url).pathname };
}

/** One dispute of the order's payment, and one of a payment that the store has not heard of. */
async function payAndDispute({ id, total, token }) {
  session.amount_total = total;
  await post(guest, `/orders/${id}/payments`, {}, { 'order-token': token });
  for (const payment_intent of [session.payment_intent, 'pi_2']) {
    const object = { id: 'du_1', payment_intent, amount: total, currency: 'usd', status: 'lost', reason: 'general' };
    const created = Math.floor(Date.now() / 1000);
    const payload = JSON.stringify({ type: 'charge.dispute.closed', created, data: { object } });
    const signature = Stripe.webhooks.generateTestHeaderString({ payload, secret: payments.STRIPE_WEBHOOK_SECRET });
    await post(guest, '/payments/stripe/webhook', Buffer.from(payload), { 'stripe-signature': signature });
  }
}

try {
  const webhook = await post(admin, '/webhook-endpoints', { url: 'http://127.0.0.1:9/', events: ['post.published'] });
  const { key } = await post(admin, '/api-keys', { name: 'Archive', roles: ['admin'] });
  const [{ customer, secret }, { variantId, imagePath }] = [await addAccounts(), await addCatalogue()];

  const shippingAddress = { name: 'Test Customer', line1: 'Hauptstraße 1', city: 'Köln', country: 'DE' };
  const cart = { items: [{ variantId, quantity: 3 }], shippingAddress };
  const { id } = await post(customer, '/orders', { ...cart, discountCode: 'TEN' }, { 'idempotency-key': 'one' });
  await post(admin, `/orders/${id}/pay`);
  const items = [{ variantId, quantity: 1 }];
  await post(admin, `/orders/${id}/shipments`, { items, carrier: 'Post', trackingNumber: '1' });
  await post(admin, `/orders/${id}/ship`, { carrier: 'Post', trackingNumber: '2' });
  await post(admin, `/orders/${id}/refunds`, { items, restock: true });
  await post(admin, `/orders/${id}/refunds`, { amount: 100 });
  const asked = await post(customer, `/orders/${id}/returns`, { items, reason: 'Too bitter.' });
  await post(admin, `/returns/${asked.id}/approve`);
  await post(admin, `/returns/${asked.id}/receive`, { restock: true, refund: true });
  await post(admin, `/orders/${id}/notes`, { note: 'Prefers black tea.' });
  const details = { billingAddress: shippingAddress, note: 'Ring twice.', metadata: { gift: 'yes' } };
  const guestOrder = await post(guest, '/orders', { ...cart, ...details, email: 'guest@example.com' });
  await payAndDispute(guestOrder);

  await post(admin, '/posts', { title: 'Open', body: '*Now*', tags: ['news'], status: 'published' });
  await post(customer, '/posts/open/comments', { body: 'Good.' });
  await post(admin, '/tasks', { title: 'Count the tea', dueDate: '2030-01-31' });
  await store.settled();

  const day = guestOrder.placedAt.slice(0, 10);
  const paths = `/users /api-keys /audit-log?limit=100 /categories /products?status=any /products?q=sen /product-imports
    /variants/${variantId}/stock-movements /tax-rates /shipping-methods /discounts /orders /orders/${id}/payments /refunds
    /variants/${variantId}/inventory /orders/${id}/shipments /orders/${id}/timeline /returns /disputes
    /reports/revenue?from=${day}&to=${day} /posts /posts/open/comments /tasks /webhook-endpoints
    /webhook-endpoints/${webhook.id}/deliveries`.split(/\s+/);
  const answers = {};
  for (const path of paths) answers[path] = await ok(admin.get(path));
  await backUp(new Settings(store.environment), `${release}/store.zip`);
  const secrets = { apiKey: key, secondFactor: secret, webhook, order: { id: guestOrder.id, token: guestOrder.token } };
  const image = { path: imagePath, base64: (await ok(guest.get(imagePath))).toString('base64') };
  write('store.json', { settings, secrets, image, answers });
} finally {
  await Promise.all([store.stop(), oidc.stop()]);
  stripe.close();
}
