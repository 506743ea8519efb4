import { readFileSync } from 'node:fs';
import { ok } from '../support/client.js';
import { cart } from '../support/factories.js';
import { useMailServer } from '../support/mail-server.js';
import { createStaff } from '../support/staff.js';
import { ADMIN, PASSWORD, useStore } from '../support/store.js';
import { BackOffice, useBrowser } from './pages.js';

const mail = useMailServer();
const store = useStore(() => ({ DEMO_DATA: 'true', SMTP_URL: mail.url }));
const open = useBrowser(store);
const BERLIN = { name: 'Erika Muster', line1: 'Ring 2', postalCode: '10115', city: 'Berlin', country: 'DE' };

/** The sign-in page is in the shop's language, which changes on the way. */
async function signIn(email = ADMIN.email, password = ADMIN.password) {
  const office = await (await open(BackOffice)).open('/account/sign-in');
  await office.page.locator('main [name=email]').fill(email);
  await office.page.locator('main [name=password]').fill(password);
  await office.page.keyboard.press('Enter');
  await office.page.waitForURL('**/admin');
  return office;
}

it('goes from the demo to a German shop by the checklist', async () => {
  const owner = await signIn();
  const step = async (name) => {
    await owner.follow('Dashboard');
    await owner.follow(name);
  };

  await owner.follow('Remove the demo');
  await owner.unfold('Remove the demo');
  await owner.submit('Remove the demo');
  await owner.submit('Send a test mail');
  await mail.next(ADMIN.email, /A test mail/);

  await step("Enter the shop's name and address");
  await owner.submit('Save', {
    ...{ 'Shop name': 'Töpferei', 'E-mail': 'laden@example.com', 'VAT id': 'DE123456789' },
    ...{ Name: 'Töpferei GmbH', Street: 'Weg 1', 'Postal code': '50667', City: 'Köln', Country: { option: 'DE' } },
    ...{ Language: { option: 'de' }, 'Time zone': { option: 'Europe/Berlin' }, Currency: { option: 'EUR' } },
    ...{ 'Prices include tax': true, 'Round tax': { option: 'rate' }, 'Issue invoices': true },
    ...{ 'Bank details': 'IBAN DE02 1203 0000 0000 2020 51', 'Unpaid units': '20' },
  });
  await step('Add a product');
  await owner.submit('Create the product', {
    Name: 'Becher',
    Price: '11,90',
    Stock: '20',
    SKU: 'BE',
    Options: 'Größe: S, L',
    Status: { option: 'active' },
  });
  await step('Set up shipping');
  await owner.submit('Create the shipping method', { Name: 'Paket', Price: '0', Countries: 'DE' });
  await step('Set up tax');
  await owner.submit('Create the tax rate', { Name: 'MwSt.', Country: { option: 'DE' }, Percent: '19' });
  for (const purpose of ['terms', 'privacy', 'imprint'])
    await ok(store.admin.post('/pages', { title: purpose, body: 'Text', status: 'published', purpose }));

  await owner.follow('Dashboard');
  await owner.shows('Set up your shop: 9 of 10 done');
  expect(await owner.page.locator('.warnings').count()).toBe(0);
});

it('has a packer print and ship ten orders that the owner marked as paid', async () => {
  const [{ variants }] = await store.guest.all('/products');
  for (let index = 0; index < 10; index++) {
    const order = { ...cart([variants[index % 2], 1]), shippingAddress: BERLIN, email: `kunde${index}@example.com` };
    await ok(store.guest.post('/orders', order));
  }
  const owner = await signIn();
  await owner.follow('10 To be paid');
  await owner.withAllRows('Mark as paid');
  await owner.submit('Record €119.00 as received');

  const packer = await signIn((await createStaff(store, ['orders:read', 'orders:ship'])).user.email, PASSWORD);
  await packer.follow('10 To ship');
  await packer.withAllRows('Print pick list and packing slips');
  expect(await packer.text()).toMatch(/BE-L\s+5[^]*BE-S\s+5/);
  expect([await packer.page.locator('.slip').count(), await packer.barriers()]).toEqual([10, []]);
  await packer.follow('Ship these orders');
  expect(await packer.barriers()).toEqual([]);
  await packer.submit('Ship 10 orders', { Carrier: 'DHL' });

  expect(await packer.notice()).toBe('Shipped: 10 orders.');
  expect(await store.admin.all('/orders?status=shipped')).toHaveLength(10);
});

it("has the owner handle a return and download the quarter's tax report", async () => {
  const [order] = await store.admin.all('/orders');
  const items = [{ lineId: order.items[0].id, quantity: 1 }];
  await ok(store.admin.post(`/orders/${order.id}/returns`, { items, reason: 'Zu klein' }));
  const owner = await signIn();

  await owner.follow('1 Returns to answer');
  await owner.follow(`#${order.number}`);
  await owner.unfold('Approve the return');
  await owner.submit('Approve the return');
  await owner.submit('Receive the return', { 'Put the units back': true, 'Refund them, €11.90': true });
  await owner.submit('I have sent the refund of €11.90');
  await owner.follow('Tax report');
  await owner.follow('This quarter');
  const [download] = await Promise.all([
    owner.page.waitForEvent('download'),
    owner.page.getByRole('link', { name: 'Export as CSV' }).click(),
  ]);

  expect(readFileSync(await download.path(), 'utf8')).toMatch(/DE.*19.*90\.00.*17\.10/);
});
