import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { JobHandlers } from '#core/messaging/jobs/job-handlers.js';
import { brief, ok } from './support/client.js';
import { launch } from './support/command.js';
import { createFolder } from './support/database.js';
import { ADDRESS, cart, createProduct, createVariant } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { PASSWORD, useStore, withStore } from './support/store.js';
import { eventually } from './support/waiting.js';

const mail = useMailServer();
const store = useStore(() => ({
  SMTP_URL: mail.url,
  PUBLIC_URL: 'https://shop.example.com',
  STORE_NAME: 'Tea "&" Co',
  STORE_CURRENCY: 'KWD',
}));

it("welcomes in text and HTML, with the user's text as text", async () => {
  const name = '<img src=x> Bcc: spy@example.org';
  const { user } = await store.register('user', { name });

  const { text, html, from, recipients, headerLines, token } = await mail.next(user.email, /^Welcome to Tea "&" Co$/);

  expect([from.value, recipients]).toEqual([
    [{ name: 'Tea "&" Co', address: 'no-reply@shop.example.com' }],
    [user.email],
  ]);
  expect(text).toContain(`Hello ${name},`);
  expect(html).toContain('&lt;img src=x&gt;');
  expect(html).toContain(`href="https://shop.example.com/account/verify-email?token=${token}"`);
  expect(JSON.stringify(headerLines)).not.toContain('spy');
});

it.each(['a@example.com\r\nBcc: b@example.org', '"a\r\nb"@example.com', 'a@example.com, b@example.org'])(
  'takes no address that could reach into a header: %j',
  async (email) =>
    expect(brief(await store.guest.post('/auth/forgot-password', { email }))).toBe(
      '422 validation_failed email:invalid_format',
    ),
);

it("builds links from PUBLIC_URL, whatever the request's Host", async () => {
  const { user } = await store.register();
  const headers = {
    host: 'other.example.org',
    'x-forwarded-host': 'other.example.org',
    'content-type': 'application/json',
  };

  request(`${store.url}/api/v1/auth/forgot-password`, { method: 'POST', headers }, (answer) => answer.resume()).end(
    JSON.stringify({ email: user.email }),
  );

  expect((await mail.next(user.email, /Reset/)).text).toMatch(
    /^https:\/\/shop\.example\.com\/account\/reset-password\?token=[\w-]{43}$/m,
  );
});

it('confirms an order once, and tells of its shipping', async () => {
  const customer = await store.register();
  const { variants } = await createProduct(store, {
    name: 'Mug <b>',
    variants: [{ price: 1250, options: { Size: 'L' } }],
  });
  const place = () => ok(customer.post('/orders', cart([variants[0], 2]), { 'idempotency-key': 'one' }));
  const { id, number } = await place().then(place);
  await ok(store.admin.post(`/orders/${id}/pay`));
  await ok(store.admin.post(`/orders/${id}/ship`, { note: 'Parcel 7' }));
  await store.settled();

  const confirmation = await mail.next(customer.user.email, new RegExp(`^Your order ${number}$`));
  expect(confirmation.text).toContain(`2 x Mug <b>, L: 2.500 KWD\nTotal: 2.500 KWD\n\nShips to:\n${ADDRESS.name}`);
  expect(confirmation.html).toContain('Mug &lt;b&gt;');
  expect((await mail.next(customer.user.email, /has shipped/)).text).toContain('Parcel 7');
  expect(mail.to(customer.user.email)).toHaveLength(4);
});

it('sends nothing for an operation that is rolled back at its commit', async () => {
  const customer = await store.register();
  const variant = await createVariant(store);
  await store.sql(`CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'injected'; END $$;
    CREATE CONSTRAINT TRIGGER fail AFTER INSERT ON orders INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION fail()`);

  expect(brief(await customer.post('/orders', cart([variant, 1])))).toBe('500 internal_error');

  await store.sql('DROP FUNCTION fail CASCADE');
  await store.settled();
  expect(mail.to(customer.user.email).map(({ subject }) => subject)).toEqual([expect.stringMatching(/Welcome/)]);
  expect(await store.admin.all('/failed-jobs')).toEqual([]);
});

it('fails no request and loses no mail while the server is down', async () => {
  await mail.stop();
  const { user } = await store.register();
  const failed = await eventually(async () => (await store.admin.all('/failed-jobs'))[0]);

  await mail.start();

  expect(failed).toMatchObject({ name: 'mail.welcome', error: expect.stringContaining('ECONNREFUSED') });
  await mail.next(user.email, /Welcome/);
  expect(JSON.stringify(store.logs)).not.toMatch(/p@ss|p%40ss|token=/);
});

it('gets a mail out through a worker that starts after another was killed in the middle of it', () =>
  withStore({ RUN_JOBS: 'false', SECRET_KEY: 'shared' }, async (web) => {
    const environment = {
      DATABASE_URL: web.environment.DATABASE_URL,
      SECRET_KEY: 'shared',
      SMTP_URL: mail.url,
      JOB_LEASE_SECONDS: '2',
    };
    const customer = await web.register();
    Object.assign(mail, { hangs: true, connections: 0 });
    const doomed = launch(createFolder(), ['worker'], environment);
    await eventually(() => mail.connections > 0);
    await doomed.stop('SIGKILL');
    mail.hangs = false;
    expect(await web.sql('SELECT FROM graphile_worker.jobs WHERE locked_at IS NOT NULL')).not.toEqual([]);

    const worker = launch(createFolder(), ['worker'], environment);

    await mail.verify(customer);
    expect(mail.to(customer.user.email)).toHaveLength(1);
    expect((await worker.stop()).status).toBe(0);
  }));

it('writes .eml files without SMTP_URL, one for a job however often it runs', () =>
  withStore({}, async (own) => {
    const { user } = await own.register('user', { name: 'Zoë' });
    await own.settled();
    const folder = join(own.environment.DATA_DIR, 'mail');
    const [file] = readdirSync(folder);

    const { run } = own.app.get(JobHandlers).all.find(({ job }) => job.name === 'mail.welcome');
    await run({ id: file.replace('.eml', ''), data: { id: user.id } });

    expect(readdirSync(folder)).toEqual([file]);
    expect(await simpleParser(readFileSync(join(folder, file)))).toMatchObject({
      to: { text: user.email },
      text: expect.stringContaining('Hello Zoë'),
    });
  }));

it('sends nothing more about the order of a closed account', async () => {
  const client = await store.register();
  const { id } = await ok(client.post('/orders', cart([await createVariant(store), 1])));
  await ok(store.admin.post(`/orders/${id}/pay`));
  await ok(client.post('/auth/close-account', { password: PASSWORD }));
  await store.settled();
  const sent = mail.mails.length;

  await ok(store.admin.post(`/orders/${id}/ship`));

  await store.settled();
  expect(mail.mails.slice(sent)).toEqual([]);
});
