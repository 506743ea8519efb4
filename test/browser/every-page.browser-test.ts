import { DeclaredPages } from '#web/kit/declared-pages.js';
import { walk } from '../../scripts/browser.js';
import { ok } from '../support/client.js';
import { cart, createProduct } from '../support/factories.js';
import { importFile } from '../support/files.js';
import { SELLER } from '../support/invoices.js';
import { ADMIN, useStore } from '../support/store.js';
import { BackOffice, useBrowser } from './pages.js';

/** Markup that would run or show, and a word too long for a phone. */
const MARKUP = `"'></textarea></title><img id=hit src=x onerror=alert(1)>${'W'.repeat(40)}`;
const store = useStore({ DEMO_DATA: 'true', STORE_NAME: '<b id=hit>Shop</b>' });
const open = useBrowser(store);
const starts = [
  '/admin/missing',
  '/account/verify-email?token=x',
  '/account/reset-password?token=x',
  '/account/invitation?token=x',
  '/account/sign-out',
];

beforeAll(async () => {
  const post = (path, body) => ok(store.admin.post(path, body));
  await ok(store.admin.patch('/store', { ...SELLER, name: undefined }));
  await ok(store.admin.patch('/users/me', { name: MARKUP, bio: MARKUP }));
  const category = await post('/categories', { name: MARKUP, slug: 'a', description: MARKUP });
  const variants = [{ price: 999_999, stock: 3, sku: MARKUP, options: { [MARKUP]: MARKUP } }];
  const product = await createProduct(store, {
    name: MARKUP,
    description: MARKUP,
    tags: [MARKUP],
    categoryId: category.id,
    variants,
  });
  await post('/tax-rates', { name: MARKUP, country: 'US', region: MARKUP, percent: 5 });
  await post('/shipping-methods', { name: MARKUP, price: 100 });
  await post('/discounts', { code: MARKUP.slice(0, 64), percentOff: 5 });
  const shippingAddress = { name: MARKUP, line1: MARKUP, city: MARKUP, region: MARKUP, country: 'US' };
  const order = await post('/orders', {
    ...cart([product.variants[0], 2]),
    billingAddress: { ...shippingAddress, company: MARKUP },
    note: MARKUP,
    metadata: { gift: MARKUP },
    shippingAddress,
    discountCode: MARKUP.slice(0, 64),
  });
  await post(`/orders/${order.id}/pay`, { note: MARKUP });
  const items = [{ lineId: order.items[0].id, quantity: 1 }];
  await post(`/orders/${order.id}/shipments`, { items, carrier: MARKUP.slice(0, 100), note: MARKUP });
  const { id: returnId } = await post(`/orders/${order.id}/returns`, { items, reason: MARKUP });
  await post(`/returns/${returnId}/approve`, { note: MARKUP });
  await post(`/orders/${order.id}/refunds`, { amount: 100, note: MARKUP });
  await post(`/orders/${order.id}/notes`, { note: MARKUP });
  const unpaid = await post('/orders', { ...cart([product.variants[0], 1]), shippingAddress });
  starts.push(`/admin/orders/${order.id}`, `/account/orders/${order.id}`, `/admin/orders/${unpaid.id}/items`);
  await post(`/variants/${product.variants[0].id}/stock-adjustments`, { delta: 1, reason: MARKUP });
  const article = await post('/posts', { title: MARKUP, body: 'Text', tags: [MARKUP], status: 'published' });
  await post(`/posts/${article.id}/comments`, { body: MARKUP });
  await post('/pages', { title: MARKUP, body: 'Text', status: 'published', purpose: 'terms' });
  await post('/withdrawals', { name: MARKUP, orderNumber: MARKUP.slice(0, 50), email: ADMIN.email });
  await post('/users/me/addresses', shippingAddress);
  await post('/carts', { items: [{ variantId: product.variants[0].id, quantity: 9 }] });
  starts.push(
    `/products/${product.slug}`,
    '/categories/a',
    '/categories',
    '/checkout',
    `/search?q=${encodeURIComponent(MARKUP)}`,
  );
  const ticked = `?row-${order.id}=on&row-${unpaid.id}=on`;
  starts.push(...['print', 'pay', 'ship'].map((action) => `/admin/orders/${action}${ticked}`));
  starts.push(`/admin/products/change?row-${product.id}=on`, '/admin/search?q=WWW');
  await post('/customer-groups', { name: MARKUP.slice(0, 100) });
  await post('/tasks', { title: MARKUP });
  await post('/synonyms', { words: ['W'.repeat(60), 'wide'] });
  await post('/promotions', { name: MARKUP, percentOff: 5 });
  await post('/price-lists', { name: MARKUP, prices: [{ variantId: product.variants[0].id, price: 999 }] });
  await post('/roles', { name: MARKUP.slice(0, 60), permissions: ['orders:read'] });
  await post('/api-keys', { name: MARKUP, roles: ['user'] });
  await post('/webhook-endpoints', { url: `https://hooks.invalid/${MARKUP}`, events: ['user.closed'] });
  const cell = `"${MARKUP.replaceAll('"', '""')}"`;
  const preview = await importFile(store.admin, `Name,Price,${cell}\nThing,${cell},x\n`, { dryRun: true });
  const pages = { products: product, variants: product.variants[0], imports: preview, users: store.admin.user };
  // A file that is refused has a page too.
  for (const path of ['/customer-imports', '/order-imports'])
    starts.push(
      `/admin${path}/${(await importFile(store.admin, `Email,${cell}\na@example.com,x`, { dryRun: true }, path)).id}`,
    );
  starts.push(...Object.entries(pages).map(([name, { id }]) => `/admin/${name}/${id}`), '/admin');
  await store.settled();
});

it.each([
  ['light, on a desktop', { colorScheme: 'light' }],
  ['dark, at 375 pixels', { colorScheme: 'dark', viewport: { width: 375, height: 700 } }],
])('shows markup as text, passes axe and fits on every page: %s', async (_, options) => {
  const office = await open(BackOffice, options);
  const [seen, faults, withMarkup] = [[], [], []];
  const inspect = async (from) => {
    for await (const kind of walk(office.page, store.url, from)) {
      const found = [
        ...(await office.barriers()),
        (await office.overflow()) > 0 && 'overflows',
        (await office.page.locator('#hit').count()) > 0 && 'ran markup',
      ];
      faults.push(...found.filter(Boolean).map((fault) => `${kind}: ${fault}`));
      seen.push(kind);
      if ((await office.text()).includes('<img id=hit')) withMarkup.push(kind);
    }
  };

  await inspect(['/']);
  await office.signIn(ADMIN.email, ADMIN.password);
  await inspect(starts);

  expect(faults).toEqual([]);
  const unseen = store.app
    .get(DeclaredPages)
    .all.map(({ path }) => path)
    .filter((path) => !seen.includes(path));
  expect(unseen.sort()).toEqual([
    '/account/code',
    '/account/export',
    '/account/invoices/:id/pdf',
    '/account/invoices/:id/xml',
    '/account/provider',
    '/admin/changes',
    '/admin/export',
    '/admin/invoices.zip',
    '/admin/invoices/:id/pdf',
    '/admin/invoices/:id/xml',
    '/admin/orders.csv',
    '/admin/tax-report.csv',
    '/feeds/google.xml',
    '/robots.txt',
    '/sitemap.xml',
    '/sitemaps/:name',
  ]);
  expect(withMarkup).toEqual(
    expect.arrayContaining([
      '/admin',
      '/admin/orders/:id',
      '/admin/orders/:id/packing-slip',
      '/admin/orders/print',
      '/admin/search',
      '/admin/products/:id',
      '/admin/imports/:id',
      '/admin/users',
      '/account/orders/:id',
      '/products/:slug',
      '/checkout',
      '/blog/:slug',
    ]),
  );
});
