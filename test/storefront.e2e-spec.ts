import { SaxesParser } from 'saxes';
import sharp from 'sharp';
import { ok } from './support/client.js';
import { createProduct, times } from './support/factories.js';
import { auditOf } from './support/sale.js';
import { atCheckout } from './support/shopping.js';
import { useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

const store = useStore({ DEMO_DATA: 'true' });
const open = (path) => new Surfer(store).open(path);
const post = (path, body) => ok(store.admin.post(path, body));
const names = (surfer) => surfer.all('.cards h3');
const MARKUP = `</script><b id=hit>"'&`;

/** The texts of each element of that name. It throws unless the XML is well-formed. */
function textsIn(xml, name) {
  const [parser, texts] = [new SaxesParser({ xmlns: true }), []];
  let current;
  parser.on('opentag', (tag) => (current = tag.name));
  parser.on('text', (text) => current === name && texts.push(text));
  parser.on('closetag', () => (current = undefined));
  parser.write(xml).close();
  return texts;
}

/** The fewest of five tries, since timed jobs and the menus add a statement now and then. */
async function statementsFor(path) {
  const counts = [];
  while (counts.length < 5) counts.push((await store.statementsOf(() => open(path))).length);
  return Math.min(...counts);
}

describe('browsing', () => {
  beforeAll(async () => {
    const shirts = await post('/categories', { name: 'Shirts' });
    const long = await post('/categories', { name: 'Long', parentId: shirts.id });
    const variant = (Size, Colour, stock, price = 2000) => ({ options: { Size, Colour }, stock, price });
    const variants = [variant('S', 'Red', 0), variant('M', 'Red', 2), variant('S', 'Teal', 9, 2500)];
    await createProduct(store, { name: 'Oxford shirt', categoryId: long.id, variants });
    await createProduct(store, { name: 'Tee', categoryId: shirts.id, variants: [variant('M', 'Red', 0, 900)] });
    await createProduct(store, { name: 'Secret shirt', status: 'draft', categoryId: shirts.id });
  });

  it('filters and sorts a category, with counts', async () => {
    const all = await open('/categories/shirts?sort=price&utm_source=x&utm_source=y');
    expect([names(all), all.all('.cards .price'), all.all('.flag')]).toEqual([
      ['Tee', 'Oxford shirt'],
      ['$9.00', 'From $20.00'],
      ['Sold out'],
    ]);
    expect(all.all('.filters .check, .choices a')).toEqual(['Long 1', 'In stock 1', 'Red 2', 'Teal 1', 'S 1', 'M 2']);

    const some = await open('/categories/shirts?option=Size:M&inStock=true&minPrice=&maxPrice=20.50');
    expect([names(some), some.all('.chips a').length]).toEqual([['Oxford shirt'], 4]);
    expect(some.attribute('.chips a', 'href')).toBe('/categories/shirts?inStock=true&maxPrice=20.50');
    expect(some.attribute('[rel=canonical]', 'href')).toMatch(/\/categories\/shirts$/);
  });

  it('filters by an option with a colon in its name', async () => {
    const { id, slug } = await post('/categories', { name: 'Models' });
    for (const scale of ['1:8', '1:24'])
      await createProduct(store, {
        name: scale,
        categoryId: id,
        variants: [{ price: 1, options: { 'Scale: a': scale } }],
      });
    const value = (await open(`/categories/${slug}`)).attribute('[name=option][value$="1:8"]', 'value');
    const page = await open(`/categories/${slug}?option=${encodeURIComponent(value)}`);
    expect([names(page), page.all('.chips a')[0]]).toEqual([['1:8'], 'Remove Scale: a: 1:8 ×']);
  });

  it('finds the same by a typo or an option under every sort, and no draft', async () => {
    for (const query of ['q=oxfrod', 'q=oxfrod&sort=price', 'q=teal&sort=name'])
      expect(names(await open(`/search?${query}`))).toEqual(['Oxford shirt']);
    expect((await open('/search?q=secret')).all('.empty p')).toEqual([expect.stringContaining('found nothing')]);
    expect((await (await Surfer.signedIn(store)).open('/products/secret-shirt')).status).toBe(404);
  });

  it('opens a product on what can be bought, and marks what is sold out beside each choice', async () => {
    const page = await open('/products/oxford-shirt');
    expect([page.all('.picker [aria-current]'), page.all('.picker .sold-out'), page.all('.stock')]).toEqual([
      ['M', 'Red'],
      ['S (Sold out)'],
      ['Only 2 left.'],
    ]);
    await page.open(`/products/oxford-shirt${page.attribute('.sold-out', 'href')}`);
    expect([page.all('.unavailable'), page.all('.buy')]).toEqual([['Sold out'], []]);
  });

  it('shows a sale with the prior price, and no sale that does not go below that', async () => {
    const { slug, variants } = await createProduct(store, { variants: [{ price: 1000 }] });
    const reprice = async (changes) => {
      await ok(store.admin.patch(`/variants/${variants[0].id}`, changes));
      return (await open(`/products/${slug}`)).all('#product .price, #product .note').slice(0, -1);
    };
    expect(await reprice({ price: 800, compareAtPrice: 1200 })).toEqual([
      '$8.00 Regular price $12.00 Sale',
      'Lowest price in the 30 days before the reduction: $10.00',
    ]);
    await reprice({ price: 2000 });
    expect(await reprice({ price: 900 })).toEqual(['$9.00']);
  });

  it('serves each size of a picture that a page names', async () => {
    const sizes = (await open('/products/stoneware-mug')).attribute('.slides img', 'srcset').split(', ');
    const widths = await Promise.all(
      sizes.map(
        async (size) =>
          (await sharp(await (await fetch(store.url + size.split(' ')[0])).arrayBuffer()).metadata()).width,
      ),
    );
    expect([sizes.map((size) => size.split(' ')[1]), widths]).toEqual([
      ['400w', '800w', '1200w'],
      [400, 800, 1200],
    ]);
  });

  it('takes no more statements for a full page than for a nearly empty one', async () => {
    const counts = [];
    for (const count of [2, 24]) {
      const { id, slug } = await post('/categories', { name: `Of ${count}` });
      const variants = times(count, (at) => ({ price: 100, options: { Size: `${at}` } }));
      const [product] = await Promise.all(times(count, () => createProduct(store, { categoryId: id, variants })));
      await store.settled();
      for (const path of [`/categories/${slug}`, `/products/${product.slug}`]) counts.push(await statementsFor(path));
    }
    expect(counts).toEqual([3, 2, 3, 2]);
  });
});

it.each([
  ['products', '/products', { name: 'Moved', status: 'active', variants: [{ price: 1 }] }],
  ['categories', '/categories', { name: 'Moved' }],
  ['posts', '/blog', { title: 'Moved', body: 'Text', status: 'published' }],
  ['pages', '/pages', { title: 'Moved', body: 'Text', status: 'published' }],
])('redirects an old slug of %s with 301', async (route, path, body) => {
  await ok(store.admin.patch(`/${route}/${(await post(`/${route}`, body)).id}`, { slug: 'größer' }));
  const { response } = await Object.assign(new Surfer(store), { stays: true }).open(`${path}/moved?a=1`);
  expect([response.status, response.headers.get('location')]).toEqual([301, `${path}/gr%C3%B6%C3%9Fer?a=1`]);
  expect((await open(`${path}/moved`)).title).toBe('Moved');
});

it("keeps users' text as text in pages, structured data, the sitemap and the feed", async () => {
  const variants = [{ price: 1999, compareAtPrice: 2500, barcode: '4006381333931', options: { [MARKUP]: MARKUP } }];
  const { slug } = await createProduct(store, { name: MARKUP, description: `${MARKUP}\u0008`, variants });
  const page = await open(`/products/${slug}`);
  const data = JSON.parse(page.page.querySelector('[type="application/ld+json"]').rawText);

  expect([page.title, page.all('#hit'), page.attribute('[property="og:title"]', 'content')]).toEqual([
    MARKUP,
    [],
    MARKUP,
  ]);
  expect(data).toMatchObject({
    '@type': 'Product',
    name: MARKUP,
    gtin: '4006381333931',
    offers: [{ price: '19.99', priceCurrency: 'USD' }],
  });
  const feed = (await open('/feeds/google.xml')).text;
  expect(['g:title', 'g:price', 'g:sale_price'].map((name) => textsIn(feed, name)[0])).toEqual([
    `${MARKUP}, ${MARKUP}`,
    '25.00 USD',
    '19.99 USD',
  ]);
  const listed = textsIn((await open('/sitemap.xml')).text, 'loc').map((url) => new URL(url).pathname);
  expect(listed).toEqual(expect.arrayContaining(['/', `/products/${slug}`, '/categories/kitchen']));
  expect([listed.includes('/products/secret-shirt'), feed.includes('Secret')]).toEqual([false, false]);
  expect((await open('/robots.txt')).text).toMatch(/Disallow: \/checkout[^]*Sitemap: http.*\/sitemap.xml/);
});

it('sets no cookie while a guest looks around, and lets only such pages into a shared cache', async () => {
  const guest = new Surfer(store);
  const caching = async (surfer, path) => (await surfer.open(path)).response.headers.get('cache-control');
  for (const path of ['/', '/products', '/categories/kitchen', '/products/stoneware-mug', '/blog'])
    expect(await caching(guest, path)).toMatch(/^public/);
  for (const path of ['/search?q=mug', '/cart', '/withdrawal', '/missing'])
    expect(await caching(guest, path)).toBe('no-store');
  expect([...guest.cookies]).toEqual([]);

  await atCheckout(store, { slug: 'stoneware-mug' }, 2, guest);
  for (const surfer of [guest, await Surfer.signedIn(store)])
    expect(await caching(surfer, '/products/stoneware-mug')).toMatch(/^private/);
  expect(guest.all('.count')).toEqual(['2']);
});

it("shows a customer their group's price, and a guest the public one", async () => {
  const [{ user }, group, { slug, variants }] = [
    await store.register(),
    await post('/customer-groups', { name: 'Trade' }),
    await createProduct(store),
  ];
  await ok(store.admin.patch(`/users/${user.id}`, { customerGroupId: group.id }));
  await post('/price-lists', {
    name: 'Trade',
    customerGroupId: group.id,
    prices: [{ variantId: variants[0].id, price: 700 }],
  });
  const priceFor = async (surfer) => (await surfer.open(`/products/${slug}`)).all('#product .price')[0];
  expect([await priceFor(await Surfer.signedIn(store, user.email)), await priceFor(new Surfer(store))]).toEqual([
    expect.stringMatching(/^\$7.00/),
    '$10.00',
  ]);
});

it('lists posts by tag and author, and takes a comment once from whoever is signed in', async () => {
  const { slug, author } = await post('/posts', {
    title: 'Oiling',
    body: 'A **drop**.',
    tags: ['care'],
    status: 'published',
  });
  await post('/posts', { title: 'Unfinished', body: 'x', tags: ['care'] });
  expect((await open('/blog?tag=care')).all('.teasers h3')).toEqual(['Oiling']);
  expect((await open(`/blog?authorId=${author.id}`)).title).toBe('Posts by Admin');
  expect((await open(`/blog/${slug}`)).all('main form')).toEqual([]);

  const reader = await (await Surfer.signedIn(store, (await store.register()).user.email)).open(`/blog/${slug}`);
  const request = reader.fill('Post the comment', { body: MARKUP });
  await reader.open(...request);
  expect((await reader.open(...request)).all('.entry .prose')).toEqual([MARKUP]);
  expect((await reader.submit('Delete')).all('.entry')).toEqual([]);
});

it('lets staff write pages and menus, which the API has too', async () => {
  const staff = await (await Surfer.signedIn(store)).open('/admin/pages/new');
  await staff.submit('Create the page', { title: 'Our terms', body: '**Fair**<script>x</script>', purpose: 'terms' });
  const draft = await post('/pages', { title: 'Later', body: 'x' });
  const terms = await ok(store.guest.get('/pages/our-terms'));

  expect([terms.bodyHtml, await auditOf(store, terms)]).toEqual(['<p><strong>Fair</strong></p>\n', ['page.created']]);
  expect([(await store.guest.get(`/pages/${draft.id}`)).status, (await open('/pages/later')).status]).toEqual([
    404, 404,
  ]);
  expect((await store.admin.patch('/pages/later', { purpose: 'terms' })).body.code).toBe('page_purpose_taken');
  expect((await open('/')).all('.footer a')).toContain('Our terms');

  await (
    await staff.open('/admin/menus')
  ).submit('Save the header', { items: 'Shop: /products\nBad: javascript:alert(1)' });
  expect(staff.all('.error')).toEqual([expect.stringContaining('Line 2')]);
  await staff.submit('Save the header', { items: 'Shop: /products\n- Mugs: /search?q=mug' });
  expect(await ok(store.guest.get('/menus/main'))).toEqual({
    name: 'main',
    automatic: false,
    items: [{ label: 'Shop', url: '/products', items: [{ label: 'Mugs', url: '/search?q=mug' }] }],
  });
  expect((await open('/')).all('#menu a')).toEqual(['Mugs', 'Show all']);
  await ok(store.admin.delete('/menus/main'));
  expect((await open('/')).all('#menu a')).toContain('Kitchen');
});

it('splits the sitemap of a large shop into parts that hold each product once', async () => {
  await store.sql(
    `INSERT INTO products (slug, name, status, sort_name, search) SELECT 'bulk-' || n, 'Bulk', 'active', 'bulk', '' FROM generate_series(1, 10000) n`,
  );
  const parts = textsIn((await open('/sitemap.xml')).text, 'loc').map((url) => new URL(url).pathname);
  const urls = (await Promise.all(parts.map(open))).map(({ text }) => textsIn(text, 'loc'));
  const listed = urls.flat().filter((url) => url.includes('/bulk-'));
  expect([parts.length, urls[1].length, listed.length, new Set(listed).size]).toEqual([3, 10_000, 10_000, 10_000]);
});

it('is gone when it is switched off, while the account pages stay', async () => {
  await ok(store.admin.patch('/store', { storefront: false }));
  for (const path of ['/products/stoneware-mug', '/cart', '/checkout', '/blog', '/sitemap.xml', '/robots.txt'])
    expect((await open(path)).status).toBe(404);
  expect([(await open('/')).all('main a'), (await open('/account/sign-in')).all('.to-cart')]).toEqual([
    ['Your account', 'Back office', 'API docs'],
    [],
  ]);
  expect((await ok(store.guest.post('/carts', {}))).checkoutUrl).toBeNull();
});
