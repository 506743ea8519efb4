import { randomUUID } from 'node:crypto';
import { Injectable, Module } from '@nestjs/common';
import { DeclaredPages } from '#web/kit/declared-pages.js';
import { WebPage } from '#web/kit/page.js';
import { brief, ok } from './support/client.js';
import { atOnce, createVariant } from './support/factories.js';
import { useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

@Injectable()
class BrokenPage {
  @WebPage('/admin/broken', 'admin')
  show() {
    throw new Error('a secret detail');
  }
}
@Module({ providers: [BrokenPage] })
class BrokenModule {}

const store = useStore({ DEMO_DATA: 'true', STORE_TIME_ZONE: 'Europe/Paris' }, { modules: [BrokenModule] });
let admin;
beforeAll(async () => (admin = await Surfer.signedIn(store)));
const idOf = (surfer) => surfer.url.pathname.split('/').at(-1);
const fileOf = (bytes) => new File([bytes], 'upload');

it('lets each role into exactly its own pages of the back office', async () => {
  const paths = store.app
    .get(DeclaredPages)
    .all.map(({ path }) => path)
    .filter((path) => path.startsWith('/admin') && path !== '/admin/changes');
  const forEditors =
    /^\/admin(\/(products|variants|categories|imports|export|posts|stock-count|synonyms|search|my-tasks).*)?$/;
  const surfers = [
    new Surfer(store),
    ...(await Promise.all(
      ['user', 'editor'].map(async (role) => Surfer.signedIn(store, (await store.register(role)).user.email)),
    )),
  ];

  expect(paths.length).toBeGreaterThan(25);
  for (const path of paths) {
    const seen = [];
    for (const surfer of surfers) seen.push((await surfer.open(path.replace(':id', randomUUID()))).title);
    expect([path, seen[0], seen[1], seen[2] !== 'Not allowed']).toEqual([
      path,
      'Sign in',
      'Not allowed',
      forEditors.test(path),
    ]);
  }
  const links = (await surfers[2].open('/admin')).page.querySelectorAll('a[href^="/admin"]');
  expect(links.map(({ attributes }) => attributes.href).filter((href) => !forEditors.test(href))).toEqual([]);
});

it('answers browsers with pages, and API routes with problem+json', async () => {
  const seen = [];
  for (const path of ['/nowhere', '/admin/orders/1', '/admin/orders/%zz', '/admin/orders?page=x', '/admin/broken'])
    seen.push([(await admin.open(path)).status, admin.title]);

  expect(seen).toEqual([
    [404, 'Not found'],
    [404, 'Not found'],
    [404, 'Not found'],
    [422, 'That did not work'],
    [500, 'Something went wrong'],
  ]);
  expect(admin.text).not.toContain('a secret detail');
  expect(admin.response.headers.get('content-security-policy')).toMatch(/^default-src 'self'; (?!.*unsafe)/);
  expect(JSON.parse((await admin.open('/api/v1/nowhere')).text).code).toBe('not_found');
});

it("shows the reports' figures on the dashboard, and pages through the demo store's orders", async () => {
  const [{ orders }] = (await ok(store.admin.get('/reports/summary'))).items;
  await admin.open('/admin');
  expect([orders > 20, admin.all('.tile strong')[1], admin.all('.chart rect').length]).toEqual([
    true,
    String(orders),
    30,
  ]);

  const numbers = [];
  for (
    let next = '/admin/orders';
    next;
    next = admin.page.querySelectorAll('.pager a').find((link) => link.text === 'Next')?.attributes.href
  )
    numbers.push(...(await admin.open(next)).all('td a'));
  expect(numbers).toEqual((await store.admin.all('/orders')).map(({ number }) => `#${number}`));
  expect((await admin.open('/admin/orders?q=1001&status=')).all('td a')).toEqual(['#1001']);
  expect((await admin.open('/admin/orders.csv?q=1001')).text).toContain('"1001"');
});

it('creates a product from a price as people type it, and tells the second of two editors', async () => {
  await (
    await admin.open('/admin/products/new')
  ).submit('Create the product', { name: 'Kettle', price: '19.999', stock: '5' });
  expect(admin.all('.error')).toEqual([expect.stringMatching(/^Price must be an amount/)]);
  await admin.submit('Create the product', { price: '1,299.00', options: 'Size: 1: 2' });
  const read = () => ok(store.admin.get(`/products/${idOf(admin)}`));
  expect((await read()).variants).toMatchObject([{ price: 129_900, stock: 5, options: { Size: '1: 2' } }]);

  await ok(store.admin.patch(`/products/${idOf(admin)}`, { name: 'Theirs' }));
  await admin.submit('Save', { name: 'Mine', description: '\nTwo\r\nlines' });
  expect([admin.status, admin.all('.theirs')[0], (await read()).name]).toEqual([412, 'Saved now: Theirs', 'Theirs']);
  await admin.submit('Save');
  expect(await read()).toMatchObject({ name: 'Mine', description: '\nTwo\nlines' });
});

it('adjusts stock once for a double click, and leaves alone what was not touched', async () => {
  const variant = await createVariant(store, { options: { 'Ratio: wide': '16:9' } });
  const request = (await admin.open(`/admin/variants/${variant.id}`)).fill('Adjust the stock', {
    delta: '3',
    reason: 'Delivery',
  });

  await atOnce(3, () => admin.open(...request));
  await (await admin.open(admin.url)).submit('Save', { price: '2,50' });

  expect(await ok(store.admin.get(`/variants/${variant.id}`))).toMatchObject({
    stock: 13,
    price: 250,
    options: variant.options,
  });
  expect(admin.all('td[data-label=Change]')).toEqual(['+3', '+10']);
});

it.each([
  ['categories', 'category', 'categories', { name: 'Bath' }, { slug: 'bath' }, { description: 'Wet' }],
  [
    'tax-rates',
    'tax rate',
    'tax-rates',
    { name: 'VAT', country: 'de', percent: '7,5' },
    { country: 'DE', percent: 7.5 },
    { region: 'BY' },
  ],
  [
    'shipping-methods',
    'shipping method',
    'shipping-methods',
    { name: 'Post', price: '4.90', countries: 'us, ca' },
    { price: 490, countries: ['US', 'CA'], active: true },
    { name: 'Parcel' },
  ],
  [
    'discounts',
    'discount',
    'discounts',
    { code: 'TEN', amountOff: '10', endsAt: '2099-07-01T00:00' },
    { amountOff: 1000, endsAt: '2099-06-30T22:00:00.000Z' },
    { code: 'TENNER' },
  ],
  [
    'posts',
    'post',
    'posts',
    { title: 'Hello', body: 'Text', tags: 'a, b' },
    { tags: ['a', 'b'], status: 'draft' },
    { title: 'Goodbye' },
  ],
  [
    'webhooks',
    'webhook',
    'webhook-endpoints',
    { url: 'https://hooks.invalid/a', events: ['refund.failed', 'user.closed'] },
    { events: ['refund.failed', 'user.closed'], active: true },
    { url: 'https://hooks.invalid/b' },
  ],
])('creates, lists, edits and deletes %s', async (pages, noun, api, typed, stored, edit) => {
  await (await admin.open(`/admin/${pages}/new`)).submit(`Create the ${noun}`, typed);
  const id = idOf(admin);

  await admin.submit('Save', edit);
  expect(await ok(store.admin.get(`/${api}/${id}`))).toMatchObject({ ...stored, ...edit });
  expect((await admin.open(`/admin/${pages}`)).text).toContain(id);
  await (await admin.open(`/admin/${pages}/${id}`)).submit(`Delete the ${noun}`);
  expect([admin.notice, brief(await store.admin.get(`/${api}/${id}`))]).toEqual([
    `The ${noun} is deleted.`,
    '404 not_found',
  ]);
});

it('previews a file whose name column cannot be told, and imports it as corrected', async () => {
  const settle = async () => {
    await store.settled();
    await admin.open(admin.url);
  };
  await (
    await admin.open('/admin/imports')
  ).submit('Read the file', { file: fileOf('Thing;Cost of it\nWhisk;4,50\n') });
  await settle();
  expect(admin.notice).toBe('The name column cannot be told. Choose the columns below.');

  await admin.submit('Read it again', { name: 'Thing', price: 'Cost of it' });
  await settle();
  const found = () => store.admin.all('/products?q=whisk&status=any');
  expect([admin.all('dd')[1], await found()]).toEqual(['1: 1 new, 0 changed', []]);
  await admin.submit('Import these products');
  await settle();
  expect(await found()).toMatchObject([{ variants: [{ price: 450 }] }]);
});

it('gives a role, deactivates, and keeps the last admin', async () => {
  const { user } = await store.register();
  await (await admin.open(`/admin/users/${user.id}`)).submit('Save', { roles: ['editor'] });
  await admin.submit('Deactivate');

  expect(await ok(store.admin.get(`/users/${user.id}`))).toMatchObject({ roles: ['editor'], active: false });
  expect((await admin.open('/admin/users?active=false')).all('td[data-label=Address]')).toEqual([user.email]);
  expect((await (await admin.open(`/admin/users/${store.admin.user.id}`)).submit('Deactivate')).notice).toBe(
    'The store must keep one active admin.',
  );
});

it('retries a failed job', async () => {
  await store.sql(
    `SELECT graphile_worker.permanently_fail_jobs(ARRAY[(graphile_worker.add_job('clean-up.sessions', run_at => now() + '1 hour')).id], 'No luck')`,
  );
  expect((await admin.open('/admin/jobs')).all('td').slice(0, 2)).toEqual(['clean-up.sessions', 'No luck']);

  expect((await admin.submit('Retry now')).notice).toBe('The job is tried again.');
  await store.settled();
  expect((await admin.open('/admin/jobs')).all('td')).toEqual([]);
});

it("deletes a comment on its post's page", async () => {
  const { id } = await ok(store.admin.post('/posts', { title: 'News', body: 'Text', status: 'published' }));
  await ok((await store.register()).post(`/posts/${id}/comments`, { body: 'Rude words' }));
  expect((await admin.open(`/admin/posts/${id}`)).text).toContain('Rude words');

  expect((await admin.submit('Delete')).notice).toBe('The comment is deleted.');
  expect(await store.admin.all(`/posts/${id}/comments`)).toEqual([]);
});

it('exports the catalogue', async () => {
  const { text, response } = await admin.open('/admin/export?format=csv');

  expect(response.headers.get('content-disposition')).toContain('products.csv');
  expect(text).toContain('Stoneware mug');
});
