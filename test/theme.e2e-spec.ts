import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Injectable, Module } from '@nestjs/common';
import { html, ThemeSlot, WebPage } from '../src/index.js';
import { ok } from './support/client.js';
import { createOrder, createProduct } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { atCheckout } from './support/shopping.js';
import { useStore, withStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

const root = mkdtempSync(join(tmpdir(), 'tillhouse-theme-'));
afterAll(() => rmSync(root, { recursive: true }));

function themeOf(files) {
  const folder = mkdtempSync(join(root, 'theme-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

@Injectable()
class Extras {
  @ThemeSlot('product')
  stars(_, productId) {
    return html`<p id="stars">${productId}</p>`;
  }

  @ThemeSlot('product')
  broken() {
    throw new Error('On purpose');
  }

  @WebPage('/categories', 'public')
  brands() {
    return { template: 'pages/brands', title: 'Brands', data: { brands: ['<Acme>'] } };
  }
}

@Module({ providers: [Extras] })
class ExtrasModule {}

const mail = useMailServer();
const THEME_DIR = themeOf({
  'snippets/footer.liquid': '<footer>Made by {{ shop.name }}</footer>',
  'pages/brands.liquid': '<h1>{{ brands | first }}</h1>',
  'pages/blog.liquid': "<h1>Blog</h1>\n\n{% render '../../package.json' %}",
  'assets/theme.css': 'body{color:red}',
  'locales/en.json': '{"Add to cart": "Into the basket"}',
  'mails/order-placed.liquid': '<p>Cheers for {{ order.number }}</p>',
  'mails/order-paid.liquid': "{% render 'missing' %}",
});
const store = useStore(() => ({ THEME_DIR, SMTP_URL: mail.url }), { plugins: [ExtrasModule] });
const open = (path) => new Surfer(store).open(path);

it('takes single templates, assets and texts from THEME_DIR, and slots and pages from plugins', async () => {
  const { id, slug } = await createProduct(store);
  const page = await open(`/products/${slug}`);
  expect(page.all('footer, .buy button, #stars')).toEqual(['Into the basket', id, 'Made by Tillhouse']);
  expect((await open('/categories')).title).toBe('<Acme>');

  const { text, response } = await page.open(page.attribute('[href^="/theme/theme.css"]', 'href'));
  expect([text, response.headers.get('cache-control')]).toEqual([
    'body{color:red}',
    expect.stringContaining('immutable'),
  ]);
  expect((await open('/theme/..%2Flayout.liquid')).status).toBe(404);
});

it('names the file and the line of a template that fails, and reads no file outside the theme', async () => {
  const page = await open('/blog');
  expect([page.status, page.all('main p')[0]]).toEqual([
    500,
    `The theme is broken: ${join(THEME_DIR, 'pages/blog.liquid')}, line 3: there is no template "../../package.json"`,
  ]);
});

it('writes a mail with its own template, and with the built-in one if that is broken', async () => {
  const { order, path } = await createOrder(store, store.guest);
  expect((await mail.next(order.email, /^Your order/)).html).toContain(`<p>Cheers for ${order.number}</p>`);
  await ok(store.admin.post(`${path}/pay`));
  expect((await mail.next(order.email, /^Payment/)).html).toContain('We have your payment.');
});

it.each([
  ['pages/cart.liquid', '<h1>Cart</h1>\n{% if cart %}', 'line 2'],
  ['layout.liquid', '\n\n{{ content | shout }}', 'line 3'],
  ['locales/de.json', '{\n"Cart": "Korb",\n}', 'line 3'],
])('refuses to start with a broken %s', async (name, text, line) => {
  const folder = themeOf({ [name]: text });
  await expect(withStore({ THEME_DIR: folder }, () => undefined)).rejects.toThrow(`${join(folder, name)}, ${line}`);
});

it("speaks the store's language on the shop's and the account's pages, and English in the back office", () =>
  withStore({ STORE_CURRENCY: 'EUR' }, async (own) => {
    const shopper = await atCheckout(
      own,
      await createProduct(own, { variants: [{ price: 123_450 }] }),
      1,
      await Surfer.signedIn(own),
    );
    await ok(own.admin.patch('/store', { language: 'de' }));
    await (await shopper.open('/checkout')).submit('Zahlungspflichtig bestellen');

    expect([shopper.attribute('html', 'lang'), shopper.all('.total dd')]).toEqual(['de', ['1.234,50 €']]);
    expect([shopper.all('.error').length > 0, /required|marked/.test(shopper.all('.error, .notice').join())]).toEqual([
      true,
      false,
    ]);
    expect([(await shopper.open('/account/password')).title, (await shopper.open('/admin/pages')).title]).toEqual([
      'Passwort',
      'Pages',
    ]);
  }));
