import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { Settings } from '#core/config/settings.js';
import { DemoService } from '#modules/store/demo/demo.service.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { backUp } from '#operations/back-up.js';
import { restore } from '#operations/restore.js';
import { brief, ok } from './support/client.js';
import { launch } from './support/command.js';
import { createDatabase, createFolder } from './support/database.js';
import { atOnce, createOrder, hurry, lapse, times } from './support/factories.js';
import { addGermanRates, balanceOf, GERMANY, readXml, SELLER } from './support/invoices.js';
import { useMailServer } from './support/mail-server.js';
import { PASSWORD, useStore, withStore } from './support/store.js';
import { useStripe } from './support/stripe.js';
import { Surfer } from './support/surfer.js';
import { eventually, holdLocks } from './support/waiting.js';

const [mail, stripe] = [useMailServer(), useStripe()];
const store = useStore(() => ({ ...stripe.settings, SMTP_URL: mail.url, STORE_CURRENCY: 'EUR', SECRET_KEY: 'shared' }));
const OFFICE = { ...GERMANY, company: 'Example Büro AG', line1: 'Marktplatz 2' };
let early;

const place = (fields = {}, buyer = store.guest, own = store) =>
  createOrder(own, buyer, { price: 3960, shippingAddress: GERMANY, ...fields });
const fileOf = ({ id }, type, own = store) => ok(own.admin.get(`/invoices/${id}/${type}`));
const xmlOf = async (document) => readXml(await fileOf(document, 'xml'));
const currentXmlOf = async (made) => xmlOf((await documentsOf(made)).at(-1));
const reasonsOf = async (made) => (await documentsOf(made)).map(({ reason }) => reason);
const deliver = (event) => ok(stripe.deliver(store.guest, event));
const taxReport = async (query = '') => (await ok(store.admin.get(`/reports/tax?${query}`))).items;

async function documentsOf({ path }) {
  await store.settled();
  return store.admin.all(`${path}/invoices`);
}

async function paid(fields, buyer, own = store) {
  const made = await place(fields, buyer, own);
  await ok(own.admin.post(`${made.path}/pay`));
  return made;
}

async function atStripe(fields) {
  const made = await place(fields);
  await ok(store.admin.post(`${made.path}/payments`, { provider: 'stripe' }));
  return { ...made, session: stripe.sessions.at(-1) };
}

function expectNoGaps(documents) {
  for (const [kind, prefix] of Object.entries({ invoice: 'INV', credit_note: 'CN' })) {
    const numbers = documents.filter((one) => one.kind === kind).map(({ number }) => number);
    expect(numbers).toEqual(times(numbers.length, (index) => `${prefix}-${String(index + 1).padStart(6, '0')}`));
  }
}

beforeAll(async () => {
  await store.app.get(UnitOfWork).run(() => store.app.get(DemoService).add(3));
  await addGermanRates(store);
  await ok(
    store.admin.patch('/store', {
      pricesIncludeTax: true,
      paymentInstructions: 'IBAN DE02 1203 0000 0000 2020 51 BIC X',
    }),
  );
  early = await paid();
});
afterEach(() => stripe.reset());

it("needs rounding by rate and the seller's details, which then cannot be cleared", async () => {
  const refusedFields = async (changes) =>
    (await store.admin.patch('/store', changes)).body.errors.map(({ field }) => field);
  expect(brief(await store.admin.post(`${early.path}/invoices`, {}))).toBe('409 invoices_off');
  expect(await refusedFields({ invoices: true })).toEqual(['taxRounding', 'address', 'vatId']);
  await ok(store.admin.patch('/store', SELLER));
  expect(await refusedFields({ vatId: null, taxRounding: 'line' })).toEqual(['taxRounding', 'vatId']);
});

it('invoices a paid order for what was paid, mails it, and credits each refund', async () => {
  const made = await paid();
  const refund = await ok(store.admin.post(`${made.path}/refunds`, { amount: 1190 }));
  const [invoice, creditNote] = await documentsOf(made);

  expect(invoice).toMatchObject({ kind: 'invoice', number: 'INV-000001', total: 7920, taxTotal: 1265 });
  expect(await xmlOf(invoice)).toMatchObject({ total: 7920, due: 0, rates: [{ percent: 19, net: 6655, tax: 1265 }] });
  expect(creditNote).toMatchObject({ number: 'CN-000001', total: 1190, taxTotal: 190, refundId: refund.id });
  const { text } = await xmlOf(creditNote);
  expect([text('TypeCode'), text('InvoiceReferencedDocument IssuerAssignedID')]).toEqual(['381', 'INV-000001']);

  const pdf = await fileOf(invoice, 'pdf');
  expect(pdf.toString('latin1')).toMatch(
    /^%PDF-1\.7[^]*\/AFRelationship \/Alternative[^]*<fx:ConformanceLevel>EN 16931/,
  );
  const [attachment] = (await mail.next(made.order.email, /^Invoice INV-000001 for order/)).attachments;
  expect([attachment.filename, attachment.content.equals(pdf)]).toEqual(['INV-000001.pdf', true]);
  expect(await store.admin.all('/audit-log?action=invoice.issued')).toHaveLength(2);
});

it('shows a document only to those who may read its order, in the API and on the pages', async () => {
  const [made, other] = [await paid(), await place()];
  const [{ id }] = await documentsOf(made);
  const path = `/invoices/${id}/pdf`;
  expect((await store.guest.get(path, { 'order-token': made.order.token })).status).toBe(200);
  expect(brief(await store.guest.get(path, { 'order-token': other.order.token }))).toBe('401 invalid_token');
  expect(brief(await (await store.register()).get(path))).toBe('404 not_found');

  const guest = await new Surfer(store).open(`/account${made.path}?token=${made.order.token}`);
  await guest.open(guest.page.querySelector('a[href*="/pdf"]').getAttribute('href'));
  expect(guest.response.headers.get('content-type')).toBe('application/pdf');

  const staff = await (await Surfer.signedIn(store)).open(`/admin${other.path}`);
  await staff.submit('Issue the invoice');
  await staff.submit('Credit it, and issue a new invoice');
  expect(staff.notice).toMatch(/Invoice INV-\d+ replaces INV-\d+/);
  expect((await staff.open('/admin/invoices')).all('a[href$="/pdf"]').length).toBeGreaterThan(3);
  expect((await staff.open('/admin/tax-report')).text).toContain('Germany');
});

it("invoices an earlier order only when asked, with its refunds, and never the demo's", async () => {
  await ok(store.admin.post(`${early.path}/refunds`, { amount: 100 }));
  expect(await reasonsOf(early)).toEqual([]);
  const answers = await atOnce(3, () => store.admin.post(`${early.path}/invoices`, {}));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
  expect(await reasonsOf(early)).toEqual(['sale', 'refund']);

  const [demo] = await store.sql(`SELECT id FROM demo_records WHERE kind = 'order'`);
  expect(brief(await store.admin.post(`/orders/${demo.id}/invoices`, {}))).toBe('409 not_invoiceable');
  const before = await taxReport();
  await ok(store.admin.delete('/store/demo'));
  expect(await taxReport()).toEqual(before);
});

describe('an invoice before payment', () => {
  async function invoiced() {
    const made = await place();
    return { ...made, invoice: await ok(store.admin.post(`${made.path}/invoices`, {})) };
  }

  it('says how to pay, and stays the only one', async () => {
    const made = await invoiced();
    const { due, text } = await xmlOf(made.invoice);
    expect([due, text('IBANID'), text('PaymentReference')]).toEqual([
      7920,
      'DE02120300000000202051',
      made.order.number,
    ]);
    await ok(store.admin.post(`${made.path}/pay`));
    expect(await documentsOf(made)).toEqual([made.invoice]);
  });

  it('is replaced when the items change, and credited when the order is cancelled', async () => {
    const made = await invoiced();
    await ok(store.admin.patch(made.path, { note: 'No change to the invoice' }));
    await ok(store.admin.patch(made.path, { items: [{ variantId: made.variant.id, quantity: 1 }] }));
    expect((await documentsOf(made)).map(({ total }) => total)).toEqual([7920, 7920, 3960]);
    await ok(store.admin.post(`${made.path}/cancel`));
    expect(balanceOf(await documentsOf(made))).toBe(0);
    expect(brief(await store.admin.post(`${made.path}/invoices`, {}))).toBe('409 not_invoiceable');
  });

  it('is credited when the order expires, and issued anew if it is paid late', async () => {
    const made = await place();
    await ok(store.admin.post(`${made.path}/invoices`, { billingAddress: OFFICE }));
    await lapse(store, made.order);
    await eventually(async () => (await reasonsOf(made)).length === 2);
    await ok(store.admin.post(`${made.path}/pay`));
    expect(await reasonsOf(made)).toEqual(['sale', 'cancellation', 'sale']);
    expect((await currentXmlOf(made)).text('BuyerTradeParty Name')).toBe(OFFICE.company);
  });

  it('is replaced when an export turns into a sale within the EU', async () => {
    const { path, order } = await place({ shippingAddress: { ...GERMANY, country: 'CH' } });
    await ok(store.admin.post(`${path}/invoices`, { billingAddress: OFFICE }));
    expect((await currentXmlOf({ path })).rates).toMatchObject([{ category: 'G' }]);

    await ok(store.admin.patch(path, { shippingAddress: { ...order.shippingAddress, country: 'NL' } }));

    expect((await currentXmlOf({ path })).rates).toMatchObject([{ category: 'E' }]);
  });
});

it('keeps what staff mended on an invoice, until the order gets another billing address', async () => {
  const buyer = await store.register();
  const exemption = { kind: 'reverse_charge', vatId: 'FR12345678901', reason: 'Article 196' };
  await ok(store.admin.put(`/users/${buyer.user.id}/tax-exemption`, exemption));
  const lyon = { ...GERMANY, city: 'Lyon', country: 'FR' };
  const made = await paid({ shippingAddress: lyon }, buyer);
  const reissue = async (body) => store.admin.post(`/invoices/${(await documentsOf(made)).at(-1).id}/reissue`, body);
  const billed = async () => {
    const { text } = await currentXmlOf(made);
    return [text('BuyerTradeParty Name'), text('BuyerTradeParty SpecifiedTaxRegistration ID')];
  };

  await ok(reissue({ billingAddress: OFFICE, vatId: 'FR99999999999' }));
  await ok(reissue({}));
  await ok(store.admin.patch(made.path, { shippingAddress: { ...lyon, line1: '2 rue Neuve' } }));
  expect(await billed()).toEqual([OFFICE.company, 'FR99999999999']);
  await ok(store.admin.patch(made.path, { billingAddress: { ...lyon, company: 'Exemple SARL' } }));
  expect(await billed()).toEqual(['Exemple SARL', 'FR99999999999']);

  const current = (await documentsOf(made)).at(-1);
  await ok(store.admin.post(`${made.path}/cancel`));
  expect(brief(await store.admin.post(`/invoices/${current.id}/reissue`, {}))).toBe('409 not_reissuable');
  const abroad = await paid({ shippingAddress: { ...GERMANY, country: 'CH' } }, buyer);
  expect((await currentXmlOf(abroad)).rates).toMatchObject([{ category: 'G' }]);
});

it('mends a wrong address with a credit note and a new invoice, and never changes the first', async () => {
  const made = await paid();
  const [first] = await documentsOf(made);
  const pdf = await fileOf(first, 'pdf');
  await ok(store.admin.patch(made.path, { shippingAddress: { ...GERMANY, phone: '+49 89 1234' } }));
  expect(await reasonsOf(made)).toEqual(['sale']);
  await ok(store.admin.patch(made.path, { billingAddress: OFFICE }));
  const [, , second] = await documentsOf(made);

  await ok(store.admin.post(`${made.path}/ship`));
  const third = await ok(
    store.admin.post(`/invoices/${second.id}/reissue`, { billingAddress: { ...OFFICE, company: 'Right AG' } }),
  );
  expect(brief(await store.admin.post(`/invoices/${second.id}/reissue`, {}))).toBe('409 not_reissuable');
  const names = await Promise.all(
    [first, second, third].map(async (one) => (await xmlOf(one)).text('BuyerTradeParty Name')),
  );
  expect(names).toEqual(['Test Customer', 'Example Büro AG', 'Right AG']);
  expect(balanceOf(await documentsOf(made))).toBe(7920);
  expect((await fileOf(first, 'pdf')).equals(pdf)).toBe(true);
  for (const statement of ['UPDATE invoices SET total = 1', `UPDATE invoices SET pdf = ''`, 'DELETE FROM invoices'])
    await expect(store.sql(statement)).rejects.toThrow('cannot be changed or deleted');
});

it('credits a refund when it succeeds, and reverses that if it fails after all', async () => {
  const made = await atStripe();
  await deliver(stripe.pay(made.session));
  stripe.faults.refund = 'refuse';
  expect(brief(await store.admin.post(`${made.path}/refunds`, { amount: 500 }))).toBe('409 refund_refused');
  stripe.reset();
  stripe.refundStatus = 'pending';
  await ok(store.admin.post(`${made.path}/refunds`, { amount: 500 }));
  expect(await reasonsOf(made)).toEqual(['sale']);

  const sent = stripe.refunds.at(-1);
  await deliver(stripe.settleRefund(sent, 'succeeded'));
  expect(await reasonsOf(made)).toEqual(['sale', 'refund']);
  await deliver(stripe.settleRefund(sent, 'failed'));
  expect(balanceOf(await documentsOf(made))).toBe(7920);

  stripe.reset();
  await deliver(stripe.refundInDashboard(made.session));
  const documents = await documentsOf(made);
  expect(documents.map(({ reason }) => reason)).toEqual(['sale', 'refund', 'refund_failed', 'refund']);
  expect([balanceOf(documents), balanceOf(documents, 'taxTotal')]).toEqual([0, 0]);
});

it('credits a cancelled order through its refund, also once invoices are off, and never money that was not accepted', async () => {
  const made = await atStripe();
  const second = stripe.pay(made.session);
  await ok(store.admin.post(`${made.path}/pay`));
  await deliver(second);
  expect(await reasonsOf(made)).toEqual(['sale']);
  expect(await store.admin.all(`/refunds?orderId=${made.order.id}`)).toMatchObject([
    { reason: 'payment_not_accepted' },
  ]);

  await ok(store.admin.patch('/store', { invoices: false, vatId: null }));
  await ok(store.admin.post(`${made.path}/cancel`));
  expect(await documentsOf(made)).toMatchObject([{ total: 7920 }, { reason: 'refund', total: 7920 }]);
  await ok(store.admin.patch('/store', SELLER));
});

it("writes to customers in the store's language", async () => {
  await ok(store.admin.patch('/store', { language: 'de' }));
  await mail.next((await store.register()).user.email, /^Willkommen bei Example Ceramics/);
  const made = await place();
  const confirmation = await mail.next(made.order.email, /^Ihre Bestellung/);
  expect(confirmation.text).toMatch(/überweisen Sie 79,20\s€[^]*Davon Steuer: 12,65\s€[^]*Deutschland/);
  expect(confirmation.html).toContain('lang="de"');
  await ok(store.admin.post(`${made.path}/pay`));
  await mail.next(made.order.email, /^Rechnung INV-/);
  expect((await xmlOf((await documentsOf(made))[0])).text('Description')).toMatch(/^Bezahlt am \d+\. \p{L}+ \d{4}/u);
  await ok(store.admin.patch('/store', { language: 'en' }));
});

it('never changes a past period of the tax report', async () => {
  await ok(store.admin.post('/tax-rates', { name: 'Sales tax', country: 'US', percent: 10 }));
  const inUsa = (region) => ({ price: 1100, quantity: 1, shippingAddress: { ...GERMANY, country: 'US', region } });
  const buyer = await store.register();
  const [moved, refunded] = [await paid(inUsa('New York'), buyer), await atStripe(inUsa('ny'))];
  await deliver(stripe.pay(refunded.session));
  await ok(store.admin.post(`${refunded.path}/refunds`, { amount: 550 }));
  await store.sql(`UPDATE sales SET paid_at = '2026-01-31 23:59:59Z' WHERE country = 'US'`);
  await store.sql(`UPDATE refunds SET created_at = '2026-02-01Z' WHERE order_id = $1`, [refunded.order.id]);
  const filed = () => Promise.all(['from=2026-01-01&to=2026-01-31', 'from=2026-02-01&to=2026-02-28'].map(taxReport));
  const row = { country: 'US', region: 'US-NY', rate: 10, exemption: null };
  const expected = [[{ ...row, net: 2000, tax: 200 }], [{ ...row, net: -500, tax: -50 }]];
  expect(await filed()).toEqual(expected);

  await ok(store.admin.patch(moved.path, { shippingAddress: inUsa('TX').shippingAddress }));
  await deliver(stripe.settleRefund(stripe.refunds.at(-1), 'failed'));
  await ok(buyer.post('/auth/close-account', { password: PASSWORD }));
  await store.settled();
  expect(await filed()).toEqual(expected);
  expect(await taxReport('from=2026-03-01')).toContainEqual({ ...row, net: 500, tax: 50 });
  const csv = await ok(store.admin.get('/reports/tax?to=2026-02-28&format=csv'));
  expect(csv.toString().split('\r\n')[1]).toBe('"US","US-NY",10,,15.00,1.50,"EUR"');
});

it('numbers without gaps under concurrency, and exports a period', async () => {
  await atOnce(6, async () => ok(store.admin.post(`${(await paid()).path}/refunds`, {})));
  await store.settled();
  const documents = await store.admin.all('/invoices?sort=createdAt');
  expectNoGaps(documents);

  const namesIn = async (query) => {
    const names = [];
    const zip = await yauzl.fromBufferPromise(await ok(store.admin.get(`/invoice-export?${query}`)));
    for await (const { fileName } of zip.eachEntry()) names.push(fileName);
    return names;
  };
  expect(await namesIn('from=2020-01-01')).toEqual(['invoices.csv', ...documents.map(({ number }) => `${number}.pdf`)]);
  expect(await namesIn('to=2020-01-01')).toEqual(['invoices.csv']);

  const zip = await yauzl.fromBufferPromise(await ok(store.admin.get('/invoice-export?from=2020-01-01')));
  const { value: list } = await zip.eachEntry()[Symbol.asyncIterator]().next();
  const lastRow = (await text(await zip.openReadStreamPromise(list))).trim().split('\r\n').at(-1);
  expect(lastRow.replaceAll('"', '')).toMatch(
    /^CN-\d+,credit_note,refund,INV-\d+,.*,Test Customer,,DE,-66.55,-12.65,-79.20,EUR$/,
  );
});

it('keeps its documents and their series through a backup, a late job, an erasure and kill -9', async () => {
  const path = join(createFolder(), 'store.zip');
  await backUp(new Settings(store.environment), path);
  const DATABASE_URL = await createDatabase({ empty: true });
  await restore(new Settings({ DATABASE_URL, DATA_DIR: createFolder(), SECRET_KEY: 'shared' }), path);

  await withStore({ DATABASE_URL, SECRET_KEY: 'shared', RUN_JOBS: 'false', JOB_LEASE_SECONDS: '1' }, async (own) => {
    const before = await own.admin.all('/invoices?sort=createdAt');
    expect((await fileOf(before[0], 'pdf', own)).equals(await fileOf(before[0], 'pdf'))).toBe(true);

    const buyer = await own.register();
    const [erased, other] = [await paid({ billingAddress: OFFICE }, buyer, own), await paid({}, own.guest, own)];
    await ok(own.admin.post(`${erased.path}/ship`));
    await ok(buyer.post('/auth/close-account', { password: PASSWORD }));
    await own.sql(`SELECT FROM graphile_worker.reschedule_jobs(ARRAY(
      SELECT id FROM graphile_worker.jobs WHERE task_identifier = 'invoices.order-paid'), run_at => now() + '1 hour')`);
    const victim = launch(createFolder(), ['start'], { ...own.environment, RUN_JOBS: 'true' });
    await own.settled();
    expect((await erased.read()).billingAddress).toBeNull();

    // One job has taken its number and waits to write the timeline. The other waits for its number.
    const held = await holdLocks(own, 'LOCK order_timeline_entries IN SHARE MODE');
    await hurry(own, 'invoices.order-paid');
    await held.waiters(2);
    await victim.stop('SIGKILL');
    await held.release();

    const successor = launch(createFolder(), ['start'], { ...own.environment, RUN_JOBS: 'true' });
    const after = await eventually(async () => {
      const all = await own.admin.all('/invoices?sort=createdAt');
      return all.length === before.length + 2 && all;
    }).finally(() => successor.stop());
    expectNoGaps(after);
    expect(
      after
        .slice(-2)
        .map(({ orderId }) => orderId)
        .sort(),
    ).toEqual([erased.order.id, other.order.id].sort());
    const xml = readXml(
      await fileOf(
        after.find(({ orderId }) => orderId === erased.order.id),
        'xml',
        own,
      ),
    );
    expect(xml.text('BuyerTradeParty Name')).toBe('Example Büro AG');
  });
});
