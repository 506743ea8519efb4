import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ORDERS_OFF_MONEY, ORDERS_OFF_UNITS, VARIANTS_OFF_LEDGER, VARIANTS_OFF_RESERVED } from '#operations/sums.js';
import { brief, ok } from './support/client.js';
import { run } from './support/command.js';
import { createFolder } from './support/database.js';
import { ADDRESS, createOrder, createProduct, stockOf } from './support/factories.js';
import { importFile } from './support/files.js';
import { useMailServer } from './support/mail-server.js';
import { csv, table } from './support/reading.js';
import { useReceiver } from './support/receiver.js';
import { PASSWORD, useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

const mail = useMailServer();
const hooks = useReceiver();
const store = useStore(() => ({ SMTP_URL: mail.url, WEBHOOKS_ALLOW_PRIVATE: 'true' }));

const importOrders = (file, fields = {}) => importFile(store.admin, file, fields, '/order-imports');
const importCustomers = (file, fields = {}) => importFile(store.admin, file, fields, '/customer-imports');
const orders = () => store.admin.all('/orders?sort=createdAt');
const warningsOf = ({ problems }) => problems.map(({ row, column }) => `${row} ${column}`);

let apron;
beforeEach(async () => {
  await store.settled();
  await store.sql('TRUNCATE products, orders CASCADE');
  const variants = ['S', 'M'].map((size) => ({ sku: `AP-${size}`, options: { Size: size }, price: 9900, stock: 5 }));
  apron = await createProduct(store, { name: 'Apron', variants });
});
afterEach(async () => {
  for (const check of [ORDERS_OFF_MONEY, ORDERS_OFF_UNITS, VARIANTS_OFF_LEDGER, VARIANTS_OFF_RESERVED])
    expect(await store.sql(check)).toEqual([]);
});

const SHOPIFY = table(`
  Name | Email | Financial Status | Paid at | Fulfillment Status | Currency | Subtotal | Shipping | Taxes | Total | Discount Code | Discount Amount | Created at | Lineitem quantity | Lineitem name | Lineitem price | Lineitem sku | Lineitem fulfillment status | Shipping Name | Shipping Address1 | Shipping City | Shipping Zip | Shipping Country | Cancelled at | Refunded Amount | Risk Level
  #5001 | Ada@Example.com | paid | 2025-03-01 10:05:00 +0100 | fulfilled | USD | 45.00 | 5.00 | 4.50 | 54.50 | TEN | 5.00 | 2025-03-01 10:00:00 +0100 | 2 | Apron - S | 20.00 | AP-S | fulfilled | Ada Byron | 1 Mill Lane | Boston | '02110 | US | | 0.00 | Low
  #5001 | Ada@Example.com | | | | | | | | | | | 2025-03-01 10:00:00 +0100 | 1 | Old whisk | 10.00 | WH | fulfilled
  #5002 | | partially_refunded | | partial | USD | 40.00 | 0.00 | 0.00 | 40.00 | | 0.00 | 2025-03-02 10:00:00 +0100 | 1 | Apron - M | 30.00 | | fulfilled | | | | | | | 8.00 |
  #5002 | | | | | | | | | | | | 2025-03-02 10:00:00 +0100 | 1 | Old whisk | 10.00 | WH | pending
  #5003 | bo@example.com | refunded | | fulfilled | USD | 20.00 | 0.00 | 0.00 | 20.00 | | 0.00 | 2025-03-03 10:00:00 +0100 | 1 | Apron - S | 20.00 | AP-S | fulfilled | | | | | | | 20.00 |
  #5004 | bo@example.com | refunded | | unfulfilled | USD | 20.00 | 0.00 | 0.00 | 20.00 | | 0.00 | 2025-03-04 10:00:00 +0100 | 1 | Apron - S | 20.00 | AP-S | pending | | | | | | 2025-03-05 10:00:00 +0100 | 20.00 |
  #5005 | bo@example.com | pending | | unfulfilled | USD | 20.00 | 0.00 | 0.00 | 20.00 | | 0.00 | 2025-03-05 10:00:00 +0100 | 1 | Apron - S | 20.00 | AP-S | pending | | | | | | | 0.00 |`);

describe('past orders', () => {
  it('come in as history, after a dry run that changes nothing, and tell no one', async () => {
    await ok(
      store.admin.post('/webhook-endpoints', {
        url: hooks.url,
        events: ['order.placed', 'order.paid', 'order.completed', 'refund.succeeded'],
      }),
    );
    const dry = await importOrders(csv(SHOPIFY), { dryRun: true });
    expect([await orders(), await store.admin.all('/products?status=archived')]).toEqual([[], []]);

    const result = await importOrders(csv(SHOPIFY));

    expect(result).toMatchObject({
      format: 'shopify',
      unreadColumns: ['Risk Level'],
      counts: dry.counts,
      problems: dry.problems,
    });
    expect([result.counts, warningsOf(result)]).toMatchObject([
      { created: 5, productsCreated: 1 },
      ['4 Financial Status', '8 Financial Status'],
    ]);
    const [whisk] = await store.admin.all('/products?status=archived');
    expect(await orders()).toMatchObject([
      {
        ...{
          number: '5001',
          importedNumber: '#5001',
          status: 'completed',
          email: 'ada@example.com',
          placedAt: '2025-03-01T09:00:00.000Z',
        },
        ...{ subtotal: 5000, discountTotal: 500, shippingTotal: 500, taxTotal: 450, total: 5450, discountCode: 'TEN' },
        shippingAddress: { name: 'Ada Byron', postalCode: '02110', country: 'US' },
        items: [
          { variantId: apron.variants[0].id, unitPrice: 2000, shippedQuantity: 2, openQuantity: 0 },
          { productId: whisk.id, name: 'Old whisk', sku: 'WH' },
        ],
      },
      {
        ...{
          status: 'completed',
          paymentStatus: 'partially_refunded',
          refundedTotal: 800,
          email: expect.stringMatching(/\.invalid$/),
        },
        ...{ shippingAddress: { country: 'ZZ' }, metadata: { placeholderAddress: 'true', placeholderEmail: 'true' } },
        items: [{ variantId: apron.variants[1].id }, { productId: whisk.id, shippedQuantity: 0, openQuantity: 0 }],
      },
      { status: 'refunded', refundedTotal: 2000 },
      { status: 'cancelled', paymentStatus: 'refunded' },
      { status: 'cancelled', paymentStatus: 'unpaid' },
    ]);
    await store.settled();
    expect([mail.mails, hooks.received, await stockOf(store, apron.variants[0])]).toEqual([[], [], 5]);
    expect(await store.admin.all('/audit-log?action=orders.imported')).toMatchObject([
      { targetId: result.id, details: result.counts },
    ]);
    expect((await ok(store.admin.get('/reports/revenue?interval=month'))).items).toMatchObject([
      { period: '2025-03', orders: 2, revenue: 7700 },
    ]);
    expect(await store.admin.all('/customers?q=ada')).toMatchObject([{ orders: 1, spent: 5450 }]);
  });

  it('come in once, and follow the old shop until something happens to them here', async () => {
    await importOrders(csv(SHOPIFY));
    const before = await orders();
    expect((await importOrders(csv(SHOPIFY))).counts).toMatchObject({
      created: 0,
      updated: 0,
      unchanged: 5,
      productsCreated: 0,
    });
    expect(await orders()).toEqual(before);
    await ok(store.admin.post(`/orders/${before[0].id}/refunds`, { amount: 100 }));

    const { counts } = await importOrders(csv(SHOPIFY.with(7, SHOPIFY[7].with(2, 'paid').with(4, 'fulfilled'))));

    expect(counts).toMatchObject({ updated: 1, unchanged: 4 });
    expect(await orders()).toMatchObject([
      { refundedTotal: 100 },
      {},
      {},
      {},
      { id: before[4].id, number: '5005', status: 'completed' },
    ]);
    expect((await ok(store.admin.get('/reports/tax'))).items).toEqual([]);
  });

  it('keep their numbers clear of new orders, and of those that the store has', async () => {
    const { order } = await createOrder(store, store.admin);
    const numbered = (numbers) => csv([SHOPIFY[0], ...numbers.map((number) => SHOPIFY[5].with(0, number))]);

    const result = await importOrders(numbered([`#${order.number}`, 'EU-90001', 'Draft']));
    const next = (await createOrder(store, store.admin)).order;
    await importOrders(numbered(['EU-90002']));

    const numbers = Object.fromEntries((await orders()).map(({ number, importedNumber }) => [importedNumber, number]));
    expect(numbers).toMatchObject({
      [`#${order.number}`]: '91001',
      'EU-90001': '90001',
      Draft: '91002',
      'EU-90002': '90002',
    });
    expect([next.number, warningsOf(result)]).toEqual(['91003', ['2 Name', '4 Name']]);
    expect(await store.admin.all('/orders?q=eu-90002')).toHaveLength(1);
  });

  it('are refunded only by hand, also after a return, and get no invoice', async () => {
    await ok(
      store.admin.patch('/store', {
        taxRounding: 'rate',
        invoices: true,
        vatId: 'DE123456789',
        address: { ...ADDRESS, country: 'DE', postalCode: '10115' },
      }),
    );
    await importOrders(csv(SHOPIFY));
    const [shipped, partly] = await orders();

    const back = await ok(
      store.admin.post(`/orders/${shipped.id}/returns`, {
        items: [{ lineId: shipped.items[0].id, quantity: 1 }],
        reason: 'Torn',
      }),
    );
    await ok(store.admin.post(`/returns/${back.id}/approve`));
    await ok(store.admin.post(`/returns/${back.id}/receive`, { restock: true, refund: true }));
    const rest = await ok(store.admin.post(`/orders/${partly.id}/refunds`, {}));

    expect(rest).toMatchObject({ provider: 'manual', status: 'succeeded', amount: 3200 });
    expect(await orders()).toMatchObject([{ refundedTotal: 1980 }, { status: 'refunded' }, {}, {}, {}]);
    expect(await stockOf(store, apron.variants[0])).toBe(6);
    expect(brief(await store.admin.post(`/orders/${shipped.id}/invoices`, {}))).toBe('409 not_invoiceable');
    await store.settled();
    expect([await store.admin.all('/invoices'), mail.to(partly.email)]).toEqual([[], []]);
  });

  it.each(
    Object.entries({
      'a row for each item': `
        Order Number | Order Status | Order Date | First Name (Billing) | Last Name (Billing) | Address 1&2 (Billing) | City (Billing) | Country Code (Billing) | Email (Billing) | Cart Discount Amount | Order Shipping Amount | Order Total Amount | Order Total Tax Amount | SKU | Item Name | Quantity (- Refund) | Item Cost
        77 | Completed | 2025-03-01 10:00 | Ada | Byron | 1 Mill Lane | Boston | US | ada@example.com | 5 | 5 | 54.5 | 4.5 | AP-S | Apron - S | 2 | 20
        77 | Completed | 2025-03-01 10:00 | Ada | Byron | 1 Mill Lane | Boston | US | ada@example.com | 5 | 5 | 54.5 | 4.5 | | Pots &amp; pans | 1 | 10`,
      'a column for each item': `
        order_id | order_number | order_date | status | shipping_total | tax_total | discount_total | order_total | billing_email | billing_first_name | billing_last_name | billing_address_1 | billing_city | billing_country | line_item_1 | line_item_2
        9 | 77 | 2025-03-01 10:00:00 | wc-completed | 5.00 | 4.50 | 5.00 | 54.50 | ada@example.com | Ada | Byron | 1 Mill Lane | Boston | United States (US) | name:Apron - S|product_id:1|sku:AP-S|quantity:2|total:36.00|sub_total:40.00 | name:Pots &amp; pans|sku:|quantity:1|total:9.00|sub_total:10.00`,
    }),
  )('come from WooCommerce with %s', async (_, text) => {
    expect(await importOrders(csv(table(text)))).toMatchObject({ format: 'woocommerce', problems: [] });
    expect(await orders()).toMatchObject([
      {
        ...{ number: '77', status: 'completed', placedAt: '2025-03-01T10:00:00.000Z', total: 5450, discountTotal: 500 },
        shippingAddress: { name: 'Ada Byron', country: 'US' },
        items: [{ variantId: apron.variants[0].id, quantity: 2, discountTotal: 400 }, { name: 'Pots & pans' }],
      },
    ]);
  });

  it("are read on the store's clocks, and skipped with the cell that is wrong", async () => {
    await ok(store.admin.patch('/store', { timeZone: 'Europe/Berlin' }));
    const rows = [
      '1,completed,1/7/2025 12:00,1,4',
      '2,lost,1/7/2025,1,4',
      '3,completed,soon,1,4',
      '4,completed,1/7/2025,1.5,4',
      '5,completed,1/7/2025,1,free',
    ];
    const file = `Order ID,Status,Order Date,Quantity,Item Cost,Item Name\n${rows.map((row) => `${row},Mug`).join('\n')}`;
    expect((await importOrders(file)).problems[0].message).toContain('--date-order');

    const result = await importOrders(file, { dateOrder: 'dmy' });

    expect([result.counts.skipped, warningsOf(result)]).toEqual([
      4,
      ['3 Status', '4 Order Date', '5 Quantity', '6 Item Cost'],
    ]);
    expect(await orders()).toMatchObject([{ placedAt: '2025-07-01T10:00:00.000Z', total: 400 }]);
  });

  it.each([
    ['another currency', csv(SHOPIFY).replace('USD', 'EUR')],
    ['a file of customers', 'First Name,Email\nAda,ada@example.com'],
    ["each order's number", 'Name,Price\nMug,1'],
  ])('are refused for %s', async (cause, file) => {
    expect(await importOrders(file)).toMatchObject({
      status: 'failed',
      problems: [{ message: expect.stringContaining(cause) }],
    });
    expect(await orders()).toEqual([]);
  });
});

describe('customers', () => {
  const shopify = (...rows) =>
    csv(
      table(
        [
          'First Name | Last Name | Email | Accepts Email Marketing | Default Address Address1 | Default Address City | Default Address Country Code | Note | Tags',
          ...rows,
        ].join('\n'),
      ),
    );
  const ordersOf = (email) => csv([SHOPIFY[0], SHOPIFY[1].with(1, email), SHOPIFY[2]]);

  async function resetPassword(email) {
    await store.guest.post('/auth/forgot-password', { email });
    await ok(
      store.guest.post('/auth/reset-password', {
        token: (await mail.next(email, /password/i)).token,
        password: PASSWORD,
      }),
    );
    return store.login(email);
  }

  it('get accounts without a mail, and after a reset their addresses and orders', async () => {
    const known = await store.register();
    await importOrders(ordersOf('cy@example.com'));
    const file = shopify(
      'Cy | Lowe | CY@example.com | yes | 2 Quay | Leeds | GB | Rings first | trade',
      'No | Mail | | no',
      'Cy | Again | cy@example.com | no',
      `Other | Name | ${known.user.email} | yes`,
    );
    const dry = await importCustomers(file, { dryRun: true });
    expect(await store.admin.all('/users?q=cy@example.com')).toEqual([]);

    const result = await importCustomers(file);

    expect([result.counts, warningsOf(result)]).toEqual([dry.counts, ['3 Email', '4 Email']]);
    expect([result.counts, (await importCustomers(file)).counts]).toMatchObject([
      { created: 1, unchanged: 1, skipped: 2 },
      { created: 0, unchanged: 2 },
    ]);
    await store.settled();
    expect([mail.to('cy@example.com'), await ok(known.get('/users/me'))]).toMatchObject([
      [],
      { name: known.user.name },
    ]);
    expect(await store.admin.all('/customers?q=cy@example.com')).toMatchObject([
      { name: 'Cy Lowe', orders: 1, marketingConsent: true, note: 'Rings first', metadata: { tags: 'trade' } },
    ]);
    expect((await store.guest.post('/auth/login', { email: 'cy@example.com', password: PASSWORD })).status).toBe(401);
    const cy = await resetPassword('cy@example.com');
    expect([await cy.all('/orders'), await cy.all('/users/me/addresses')]).toMatchObject([
      [{ number: '5001' }],
      [{ defaultShipping: true }],
    ]);
  });

  it('are erased with their orders, and no file brings them back', async () => {
    const [people, bought] = [
      shopify('Di | Marsh | di@example.com | no | 2 Quay | Leeds | GB'),
      ordersOf('di@example.com'),
    ];
    await importCustomers(people);
    await importOrders(bought);
    await ok((await resetPassword('di@example.com')).post('/auth/close-account', { password: PASSWORD }));
    await store.settled();

    await importCustomers(people);
    await importOrders(bought.replace('paid', 'refunded'));

    await store.settled();
    expect(await store.dump()).not.toMatch(/di@example\.com|Marsh/);
    expect(await orders()).toMatchObject([{ total: 5450, shippingAddress: { name: 'Removed' } }]);
  });

  it('come from WooCommerce on the pages, and never with its roles', async () => {
    const file =
      'user_email,first_name,roles,billing_address_1,billing_city,billing_country,shipping_address_1,shipping_city,shipping_country\neve@example.com,Eve,administrator,1 Quay,Leeds,GB,2 Dock,Hull,GB';
    const admin = await Surfer.signedIn(store);
    const settle = () => store.settled().then(() => admin.open(admin.url));

    await (await admin.open('/admin/customer-imports')).submit('Read the file', { file: new File([file], 'upload') });
    await (await settle()).submit('Import these customers');

    expect((await settle()).all('dd').slice(0, 2)).toEqual(['WooCommerce', '1']);
    const eve = await resetPassword('eve@example.com');
    expect([(await ok(eve.get('/users/me'))).roles, (await eve.all('/users/me/addresses')).length]).toEqual([
      ['user'],
      2,
    ]);
    expect(await store.sql(`SELECT FROM history_imports WHERE position('eve@'::bytea IN file) > 0`)).toEqual([]);
  });
});

it('has a command, and a permission that editors lack', async () => {
  const folder = createFolder();
  writeFileSync(join(folder, 'orders.csv'), csv(SHOPIFY));

  const { stdout } = await run(folder, ['import-orders', 'orders.csv', '--dry-run'], {
    DATABASE_URL: store.environment.DATABASE_URL,
  });

  expect(stdout).toMatch(/Not read: Risk Level.*New: 5,.*nothing was changed/s);
  const editor = await store.register('editor');
  for (const path of ['/order-imports', '/customer-imports'])
    expect(brief(await editor.get(path))).toBe('403 forbidden');
});
