import { once } from 'node:events';
import { createServer } from 'node:http';
import jsQR from 'jsqr';
import { PNG } from 'pngjs';
import sharp from 'sharp';
import { freePort } from '#core/common/free-port.js';
import { createOrder } from '../support/factories.js';
import { useMailServer } from '../support/mail-server.js';
import { totp } from '../support/second-factor.js';
import { ADMIN, PASSWORD, useStore } from '../support/store.js';
import { eventually } from '../support/waiting.js';
import { AccountPages, BackOffice, useBrowser } from './pages.js';

const mail = useMailServer();
const store = useStore(async () => ({ SMTP_URL: mail.url, PORT: String(await freePort()), RATE_LIMIT: 'on' }));
const open = useBrowser(store);
const linkIn = async (email, subject) => /http\S+/.exec((await mail.next(email, subject)).text)[0];

async function backOffice(email = ADMIN.email, password = ADMIN.password) {
  const office = await open(BackOffice);
  await office.signIn(email, password);
  return office;
}

it('registers, verifies, sets up the second factor, signs in with it, and resets the password', async () => {
  const [account, email] = [await open(AccountPages), 'new@example.com'];
  await account.register('New Customer', email, PASSWORD);
  await (await account.open(await linkIn(email, /Welcome/))).submit('Confirm my address');
  expect(await account.notice()).toBe('Your address is confirmed.');

  const { data, width, height } = PNG.sync.read(await account.beginSecondFactor(PASSWORD));
  const secret = new URL(jsQR(new Uint8ClampedArray(data), width, height).data).searchParams.get('secret');
  expect(await account.barriers()).toEqual([]);
  const step = Math.floor(Date.now() / 30_000);
  await account.submit('Turn it on', { Code: totp(secret, step) });
  const recoveryCodes = await account.page.locator('.secrets code').allInnerTexts();
  await account.signOut();
  await account.signIn(email, PASSWORD);
  await account.submit('Sign in', { Code: totp(secret, step + 1) });
  expect([await account.title(), recoveryCodes.length]).toEqual(['Profile', 10]);

  await account.signOut();
  await account.follow('Forgot your password?');
  await account.submit('Send the link', { 'E-mail': email });
  await (
    await account.open(await linkIn(email, /Reset/))
  ).submit('Set the password', { 'New password': 'nine green kettles' });
  await account.signIn(email, PASSWORD);
  expect(await account.notice()).toBe('The address or the password is wrong.');
  await account.signIn(email, 'nine green kettles');
  await account.submit('Sign in', { Code: recoveryCodes[0] });
  expect(await account.title()).toBe('Profile');
});

it('imports a file with a corrected column, edits a product, and uploads an image', async () => {
  const office = await backOffice();
  await office.preview('Name,Price,Shelf,Stock\nTeapot,5.00,"24,90",7\nCosy,3.00,on request,2\n');
  await office.submit('Read it again', { Price: { option: 'Shelf' } });
  await office.shows('What it would do');
  expect(await office.text()).toMatch(/Row 3, Shelf\s+"on request"/);
  await office.submit('Import these products');
  await office.shows('Imported');

  await office.openProduct('Teapot');

  const buffer = await sharp({ create: { width: 40, height: 30, channels: 3, background: 'brown' } })
    .png()
    .toBuffer();
  await office.submit(
    'Save',
    { Name: 'Brown teapot', 'Add pictures': { name: 'pot.png', mimeType: 'image/png', buffer } },
    'dblclick',
  );
  await office.submit('Save', { 'Alt text': 'The pot' });

  await eventually(() => office.page.getByAltText('The pot').evaluate((image) => image.naturalWidth > 0));
  expect(await store.admin.all('/products?q=teapot&status=any')).toMatchObject([
    { name: 'Brown teapot', images: [{ alt: 'The pot' }], variants: [{ price: 2490, stock: 7 }] },
  ]);
});

it('sees an order arrive, then pays, ships and refunds it', async () => {
  const office = await backOffice();
  const { order, read } = await createOrder(store, store.guest);

  await office.page.getByRole('link', { name: `#${order.number}` }).waitFor();
  await office.follow(`#${order.number}`);
  await office.submit('Record the payment');
  await office.submit('Mark as shipped', { Carrier: 'DHL', 'Tracking number': 'JD01' });
  await office.follow('Refund');
  await office.submit('Review the refund', { 'Test product': '2', 'Put the units back': true });
  await office.submit('Refund $20.00');

  expect([await office.status(), await read()]).toMatchObject([
    'Refunded',
    { refundedTotal: 2000, trackingNumber: 'JD01' },
  ]);
});

it("refuses an editor the admin's pages", async () => {
  const office = await backOffice((await store.register('editor')).user.email, PASSWORD);

  expect(await office.page.locator('#menu a').allInnerTexts()).toEqual([
    'Dashboard',
    'Products',
    'Categories',
    'Stock count',
    'Import and export',
    'Synonyms',
    'Posts',
    'Your tasks',
    'Your account',
  ]);
  expect(await (await office.open('/admin/orders')).title()).toBe('Not allowed');
});

it('refuses a post from another origin, even one that has the cookie and the token', async () => {
  const office = await (await backOffice()).open('/admin/categories/new');
  const form = await office.page.locator('main form').innerHTML();
  const other = createServer((_, response) =>
    response
      .setHeader('content-type', 'text/html')
      .end(`<link rel="icon" href="data:,"><form method="post" action="${office.page.url()}">${form}</form>`),
  );
  await once(other.listen(0, '127.0.0.1'), 'listening');

  await (
    await office.open(`http://127.0.0.1:${other.address().port}`)
  ).submit('Create the category', { Name: 'Forged' });
  other.close().closeAllConnections();

  expect([await office.title(), await store.guest.all('/categories?q=Forged')]).toEqual(['Not allowed', []]);
});

it('signs in and reaches the content by keyboard alone', async () => {
  const { page } = await (await open(AccountPages)).open('/account/sign-in');
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  await press('Tab', 'Enter', 'Tab');
  await page.keyboard.type(ADMIN.email);
  await press('Tab');
  await page.keyboard.type(ADMIN.password);
  await press('Enter');

  await page.waitForURL(/admin/);
  expect(await page.title()).toBe('Dashboard · Tillhouse');
});
