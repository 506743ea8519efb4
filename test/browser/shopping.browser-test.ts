import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { freePort } from '#core/common/free-port.js';
import { ok } from '../support/client.js';
import { useMailServer } from '../support/mail-server.js';
import { ORDER_BUTTON } from '../support/shopping.js';
import { PASSWORD, useStore } from '../support/store.js';
import { useStripe } from '../support/stripe.js';
import { AccountPages, useBrowser } from './pages.js';

const [mail, stripe] = [useMailServer(), useStripe()];
const store = useStore(async () => ({
  ...stripe.settings,
  ...{ SMTP_URL: mail.url, PORT: String(await freePort()), DEMO_DATA: 'true', PAYMENT_INSTRUCTIONS: 'IBAN DE02' },
}));
const open = useBrowser(store);
const PHONE = { viewport: { width: 375, height: 700 } };
const ADDRESS = {
  'Full name': 'Test Customer',
  Street: '1 Main St',
  City: 'Albany',
  State: { option: 'NY' },
  ZIP: '12207',
};

/** The page on which a buyer pays at Stripe. */
const paymentPage = createServer(async (request, response) => {
  const session = stripe.sessions.find(({ id }) => request.url.endsWith(id));
  if (request.method !== 'POST')
    return response
      .setHeader('content-type', 'text/html')
      .end('<link rel="icon" href="data:,"><form method="post"><button>Pay</button></form>');
  await textOf(request);
  await ok(stripe.deliver(store.guest, stripe.pay(session)));
  response.writeHead(303, { location: session.success_url }).end();
});

beforeAll(async () => {
  await once(paymentPage.listen(0, '127.0.0.1'), 'listening');
  stripe.pagesUrl = `http://127.0.0.1:${paymentPage.address().port}`;
  await ok(store.admin.post('/shipping-methods', { name: 'Standard', price: 500 }));
  await ok(store.admin.post('/shipping-methods', { name: 'Express', price: 1200 }));
  await ok(store.admin.post('/tax-rates', { name: 'Sales tax', country: 'US', region: 'NY', percent: 10 }));
});
afterAll(() => paymentPage.close().closeAllConnections());

const total = ({ page }) => page.locator('.total dd').innerText();
const latestOrder = async () => (await ok(store.admin.get('/orders?limit=1'))).items[0];

async function returnOneMug(shopper, order) {
  await ok(store.admin.post(`/orders/${order.id}/shipments`, { carrier: 'DHL', trackingNumber: 'JD01' }));
  await shopper.open(/http\S+/.exec((await mail.next(order.email, /has shipped/)).text)[0]);
  expect(await shopper.text()).toContain('DHL JD01');
  await shopper.unfold('Ask for a return');
  await shopper.submit('Ask for a return', { 'Stoneware mug': '1', Reason: 'Too small' });
  expect(await store.admin.all(`/orders/${order.id}/returns`)).toMatchObject([
    { status: 'requested', items: [{ quantity: 1 }] },
  ]);
}

it.each([
  ['a guest', 'manual'],
  ['a customer', 'stripe'],
])('lets %s buy on a phone without JavaScript, pay by %s, and return an item', async (who, provider) => {
  const shopper = await open(AccountPages, { ...PHONE, javaScriptEnabled: false });
  const { page } = shopper;
  if (who === 'a customer') await shopper.signIn((await store.register()).user.email, PASSWORD);
  await shopper.open('/');
  await page.getByRole('button', { name: 'Menu' }).click();
  await shopper.follow('Kitchen');
  await page.getByRole('button', { name: 'Filter' }).click();
  await shopper.submit('Show the products', { Sand: true });
  await page.getByRole('link', { name: 'Stoneware mug' }).click();
  await shopper.follow('Sand');
  await shopper.submit('Add to cart', { Quantity: '2' });
  await shopper.submit('Go to the checkout');

  const contact = who === 'a guest' ? { 'E-mail': 'guest@example.com' } : {};
  await shopper.submit(ORDER_BUTTON, {
    ...contact,
    ...ADDRESS,
    Express: true,
    [provider === 'stripe' ? 'Card' : 'Bank transfer']: true,
  });
  // Without a script, the page learns of the state and the shipping only now.
  expect(await shopper.notice()).toContain(await total(shopper));
  const agreed = await total(shopper);
  await shopper.submit(ORDER_BUTTON);
  if (provider === 'stripe') await shopper.submit('Pay');

  const order = await latestOrder();
  expect(order).toMatchObject({
    total: Number(agreed.replace(/\D/g, '')),
    shippingTotal: 1200,
    items: [{ sku: 'DEMO-MUG-SAND', quantity: 2 }],
  });
  expect(await shopper.text()).toMatch(provider === 'stripe' ? /Thank you[^]*It is paid/ : /Thank you[^]*IBAN DE02/);
  if (provider === 'manual') await ok(store.admin.post(`/orders/${order.id}/pay`));
  await returnOneMug(shopper, order);
});

it('suggests, filters and totals in place with JavaScript, and survives a double click and the back button', async () => {
  const shopper = await open(AccountPages, PHONE);
  const { page } = await shopper.open('/products');
  const hosts = new Set();
  page.on('request', (request) => hosts.add(new URL(request.url()).origin));
  await page.getByRole('button', { name: 'Filter' }).click();
  await page.getByLabel('Copper').check();
  await page.getByText('1 product', { exact: true }).waitFor();
  await page.keyboard.press('Escape');

  await page.getByRole('combobox', { name: 'Search' }).pressSequentially('stonew');
  await page.getByRole('option', { name: 'Stoneware mug' }).waitFor();
  expect(await shopper.barriers()).toEqual([]);
  await page.getByRole('option', { name: 'Stoneware mug' }).click();
  await shopper.submit('Add to cart', {}, 'dblclick');
  await page.getByLabel('Quantity').fill('3');
  await shopper.submit('Go to the checkout');

  const field = (label) => page.locator('#shipping-address').getByLabel(label);
  await field('Full name').fill('Test Customer');
  await field('Country').selectOption('CA');
  await field('Province').waitFor();
  await field('Country').selectOption('US');
  await field('State').selectOption('NY');
  await page.locator('.sums').getByText('Tax').waitFor();
  const agreed = await total(shopper);
  const before = await latestOrder();
  await shopper.submit(
    ORDER_BUTTON,
    { 'E-mail': 'quick@example.com', Street: '1 Main St', City: 'Albany', ZIP: '12207', 'Bank transfer': true },
    'dblclick',
  );
  await page.goBack();

  const order = await latestOrder();
  expect(order).toMatchObject({
    number: String(Number(before.number) + 1),
    items: [{ quantity: 3 }],
    shippingAddress: { name: 'Test Customer' },
  });
  expect([await shopper.title(), await total(shopper), [...hosts]]).toEqual([
    `Order ${order.number}`,
    agreed,
    [store.url],
  ]);
});

it('buys by keyboard alone', async () => {
  const shopper = await open(AccountPages);
  const { page } = await shopper.open('/products/copper-watering-can');
  const tabTo = async (selector) => {
    for (
      let presses = 0;
      !(await page.evaluate((wanted) => globalThis.document.activeElement.matches(wanted), selector));
      presses++
    ) {
      expect(presses).toBeLessThan(40);
      await page.keyboard.press('Tab');
    }
  };
  const press = (selector) =>
    tabTo(selector).then(() => Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]));

  await press('.buy button');
  await press('[name=checkout]');
  const typed = {
    email: 'keys@example.com',
    name: 'Test Customer',
    line1: '1 Main St',
    city: 'Albany',
    region: 'Ohio',
    postalCode: '45710',
  };
  for (const [name, text] of Object.entries(typed)) await tabTo(`[name$=${name}]`).then(() => page.keyboard.type(text));
  await tabTo('[name=provider]').then(() => page.keyboard.press('ArrowDown'));
  await press('[name=order]');

  expect(await latestOrder()).toMatchObject({
    email: typed.email,
    shippingAddress: { region: 'OH', postalCode: '45710' },
  });
});
