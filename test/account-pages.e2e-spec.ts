import { OAuth2Server } from 'oauth2-mock-server';
import { freePort } from '#core/common/free-port.js';
import { brief, ok } from './support/client.js';
import { atOnce, createOrder, times } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { enableSecondFactor } from './support/second-factor.js';
import { ADMIN, PASSWORD, useStore, withStore } from './support/store.js';
import { useStripe } from './support/stripe.js';
import { Surfer } from './support/surfer.js';

const [mail, stripe, oidc] = [useMailServer(), useStripe(), new OAuth2Server()];
afterAll(() => oidc.stop());
const store = useStore(async () => {
  await Promise.all([oidc.issuer.keys.generate('RS256'), oidc.start(0, '127.0.0.1')]);
  oidc.issuer.url = `http://127.0.0.1:${oidc.address().port}`;
  oidc.service.on('beforeTokenSigning', ({ payload }) =>
    Object.assign(payload, { email: 'sso@example.com', email_verified: true, name: 'Sso' }),
  );
  return {
    ...stripe.settings,
    SMTP_URL: mail.url,
    PORT: String(await freePort()),
    OIDC_ISSUER: oidc.issuer.url,
    OIDC_CLIENT_ID: 'shop',
    OIDC_CLIENT_SECRET: 'secret',
  };
});
const visit = (url) => new Surfer(store).open(url);
async function customer() {
  const client = await store.register();
  return { client, surfer: await Surfer.signedIn(store, client.user.email) };
}

describe('the cookie', () => {
  it('is HttpOnly and SameSite, lasts only with remember me, and is Secure over HTTPS', () =>
    withStore({ PUBLIC_URL: 'https://shop.example.com' }, async (own) => {
      const cookieAfter = async (remember) => {
        const surfer = Object.assign(await new Surfer(own).open('/account/sign-in'), { stays: true });
        await surfer.submit('Sign in', { ...ADMIN, remember });
        return surfer.response.headers.getSetCookie().find((line) => line.includes('session'));
      };

      expect(await cookieAfter(false)).toMatch(
        /^__Host-tillhouse-session=[\w-]+; Path=\/; HttpOnly; Secure; SameSite=Lax$/,
      );
      expect(await cookieAfter('on')).toContain('Max-Age=2592000');
    }));

  it('opens no API route, does not survive a change, and ends with logout-all', async () => {
    const { client, surfer } = await customer();
    const forged = new Surfer(store);
    forged.cookies.set(
      'tillhouse-session',
      surfer.cookies.get('tillhouse-session').replace(/^./, (first) => (first === 'A' ? 'B' : 'A')),
    );

    expect((await surfer.open('/api/v1/users/me')).status).toBe(401);
    expect([(await forged.open('/account')).title, (await surfer.open('/account')).title]).toEqual([
      'Sign in',
      'Profile',
    ]);
    await ok(client.post('/auth/logout-all'));
    expect((await surfer.open('/account')).title).toBe('Sign in');
  });

  it('is worthless after signing out', async () => {
    const { surfer } = await customer();
    const kept = new Map(surfer.cookies);

    expect((await surfer.submit('Sign out')).notice).toBe('You are signed out.');
    expect((await Object.assign(surfer, { cookies: kept }).open('/account')).title).toBe('Sign in');
  });
});

it.each([
  ['/admin/orders?status=paid', '/admin/orders?status=paid'],
  ['//example.com/admin', '/admin'],
])('leads from next=%s to %s', async (next, landing) => {
  const surfer = await (await visit(`/account/sign-in?next=${encodeURIComponent(next)}`)).submit('Sign in', ADMIN);

  expect(surfer.url.href).toBe(store.url + landing);
});

it("refuses a form from another origin, without its token, or with another browser's", async () => {
  const { client, surfer } = await customer();
  const send = async (headers, values = {}) =>
    (await Object.assign(await surfer.open('/account'), { headers }).submit('Save', { name: 'Changed', ...values }))
      .status;
  const theirs = (await visit('/account/sign-in')).fill('Sign in')[1].body.get('_csrf');

  expect([
    await send({ origin: 'https://example.com' }),
    await send({ origin: 'null' }),
    await send({ 'sec-fetch-site': 'same-site' }),
    await send({}, { _csrf: false }),
    await send({}, { _csrf: theirs }),
  ]).toEqual(times(5, () => 403));
  expect((await ok(client.get('/users/me'))).name).toBe('Test User');
  expect(await send({ origin: store.url })).toBe(200);
});

it('counts wrong passwords together with the API', () =>
  withStore({ RATE_LIMIT: 'on' }, async (own) => {
    for (let tries = 0; tries < 10; tries++) await own.guest.post('/auth/login', { ...ADMIN, password: 'wrong' });

    const surfer = await Surfer.signedIn(own);

    expect([surfer.status, surfer.notice]).toEqual([429, expect.stringMatching(/^Too many tries. Wait \d+ seconds/)]);
  }));

it('keeps what was typed but the password, and puts the message beside its field', async () => {
  const surfer = await (
    await visit('/account/register')
  ).submit('Open the account', { name: '"Ann"', email: 'ann', password: 'my long password' });

  expect([surfer.status, surfer.all('#open-the-account-email-notes')]).toEqual([
    422,
    ['E-mail address must be an e-mail address.'],
  ]);
  expect(Object.fromEntries(surfer.fill('Open the account')[1].body)).toMatchObject({
    name: '"Ann"',
    email: 'ann',
    password: '',
  });
});

it('signs in through a provider, and not with a ticket that another browser began', async () => {
  const surfer = await (await visit('/account/sign-in')).submit('Continue with single sign-on');
  expect([surfer.title, surfer.all('.account-menu .muted')]).toEqual(['Profile', ['sso@example.com']]);
  expect((await (await surfer.open('/account/sign-ins')).submit('Unlink')).notice).toBe('The provider is unlinked.');
  expect((await surfer.submit('Link single sign-on')).notice).toBe('The provider is linked.');

  const other = Object.assign(await visit('/account/sign-in'), { stays: true });
  await other.submit('Continue with single sign-on');
  expect((await visit(other.response.headers.get('location'))).notice).toContain('was not finished');
});

it('asks for the code, and forgets the right password once that has changed', async () => {
  const client = await mail.verify(await store.register());
  const { recoveryCodes } = await enableSecondFactor(client);
  const [first, second] = [
    await Surfer.signedIn(store, client.user.email),
    await Surfer.signedIn(store, client.user.email),
  ];

  expect((await first.open('/account')).title).toBe('Sign in');
  expect((await (await first.open('/account/code')).submit('Sign in', { code: '000000' })).all('.error')).toEqual([
    'The code is wrong, or was used before.',
  ]);
  await first.submit('Sign in', { code: recoveryCodes[0] });
  await (
    await first.open('/account/password')
  ).submit('Change the password', { currentPassword: PASSWORD, newPassword: 'nine green kettles' });

  expect([first.title, (await second.submit('Sign in', { code: recoveryCodes[1] })).status]).toEqual(['Password', 403]);
  await (
    await first.open('/account/second-factor')
  ).submit('Turn it off', { password: 'nine green kettles', code: recoveryCodes[2] });
  expect(first.notice).toBe('Your second factor is off.');
});

it('shows an API key once, makes one for a double click, and stores it nowhere', async () => {
  const { client, surfer } = await customer();
  const request = (await surfer.open('/account/api-keys')).fill('Create the key', { name: 'Till' });

  const clicks = await atOnce(2, () =>
    Object.assign(new Surfer(store), { cookies: new Map(surfer.cookies) }).open(...request),
  );

  const [key, again] = clicks.flatMap((click) => click.all('.secrets code'));
  expect([again, (await client.all('/api-keys')).length]).toEqual([key, 1]);
  expect(brief(await client.as({ accessToken: key }).get('/users/me'))).toBe('200');
  expect((await clicks[0].open('/account/api-keys')).text + (await store.dump())).not.toContain(key);
  expect((await clicks[0].submit('Revoke')).notice).toBe('The key is revoked.');
});

it('ends another sign-in, and closes the account', async () => {
  const { client, surfer } = await customer();

  await (await surfer.open('/account/sign-ins')).submit('End');
  expect(brief(await client.get('/users/me'))).toBe('401 invalid_token');
  await (await surfer.open('/account')).submit('Close the account', { password: PASSWORD });
  expect([surfer.notice, (await ok(store.admin.get(`/users/${client.user.id}`))).active]).toEqual([
    'Your account is closed.',
    false,
  ]);
});

it("lets a guest's link pay that order, and shows it to no one else", async () => {
  const { order } = await createOrder(store, store.guest);
  const path = `/account/orders/${order.id}`;
  const surfer = Object.assign(await visit(`${path}?token=${order.token}`), { stays: true });

  await surfer.submit('Pay $20.00');
  const session = stripe.sessions.at(-1);
  expect(surfer.response.headers.get('location')).toBe(session.url);
  await ok(stripe.deliver(store.guest, stripe.pay(session)));

  expect((await visit(session.success_url)).all('.history .badge')).toEqual(['Waiting for payment', 'Paid']);
  expect([
    (await visit(path)).title,
    (await visit(`${path}?token=x`)).status,
    (await (await customer()).surfer.open(path)).status,
  ]).toEqual(['Sign in', 403, 404]);
});

it("lists and cancels one's own orders", async () => {
  const { client, surfer } = await customer();
  const { order, read } = await createOrder(store, client);

  expect((await surfer.open('/account/orders')).all('.orders a')).toEqual([`Order ${order.number}`]);
  expect((await (await Surfer.signedIn(store)).open('/account/orders')).all('.orders li')).toEqual([]);
  await (await surfer.open(`/account/orders/${order.id}`)).submit('Cancel the order');
  expect((await read()).status).toBe('cancelled');
});
