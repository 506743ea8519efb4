import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { OAuth2Server } from 'oauth2-mock-server';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import { ProviderClients } from '#modules/auth/providers/provider-clients.js';
import { brief, ok, tally } from './support/client.js';
import { atOnce } from './support/factories.js';
import { GitHub } from './support/github.js';
import { useMailServer } from './support/mail-server.js';
import { enableSecondFactor } from './support/second-factor.js';
import { PASSWORD, useStore, withStore } from './support/store.js';

const RETURN = 'https://shop.example.com/signed-in';
const [oidc, github, mail] = [new OAuth2Server(), new GitHub(), useMailServer()];
const person = { claims: {}, userinfo: {} };
afterAll(() => Promise.all([oidc.stop(), github.stop()]));

const store = useStore(async () => {
  await Promise.all([oidc.issuer.keys.generate('RS256'), oidc.start(0, '127.0.0.1'), github.start()]);
  oidc.issuer.url = `http://127.0.0.1:${oidc.address().port}`;
  oidc.service.on('beforeTokenSigning', ({ payload }) => Object.assign(payload, person.claims));
  oidc.service.on('beforeUserinfo', (answer) => (answer.body = { sub: person.claims.sub, ...person.userinfo }));
  return {
    ...{ OIDC_ISSUER: oidc.issuer.url, OIDC_CLIENT_ID: 'shop', OIDC_CLIENT_SECRET: 'oidc secret' },
    ...{ GITHUB_URL: github.url, GITHUB_CLIENT_ID: 'shop', GITHUB_CLIENT_SECRET: 'github secret' },
    ...{ RETURN_URLS: RETURN, SMTP_URL: mail.url },
  };
});

/** Plays the browser as far as the provider's redirect. */
async function visit(provider) {
  const { url, verifier } = await ok(
    store.guest.post('/auth/providers/start', { provider, returnUrl: `${RETURN}?cart=7` }),
  );
  const callback = new URL((await fetch(url, { redirect: 'manual' })).headers.get('location'));
  return { url: new URL(url), callback, verifier };
}
const land = ({ pathname, search }) => store.guest.get(pathname + search);
const backAt = async (callback) => new URL((await land(callback)).headers.get('location'));

async function ticketFor(claims, { provider = 'oidc', userinfo = {} } = {}) {
  Object.assign(person, { claims: { sub: randomUUID(), ...claims }, userinfo });
  const { callback, verifier } = await visit(provider);
  return { ticket: (await backAt(callback)).searchParams.get('ticket'), verifier };
}
const login = (ticket) => store.guest.post('/auth/providers/login', ticket);
const signIn = async (claims, options = undefined) => login(await ticketFor(claims, options));
const verified = (email) => ({ email, email_verified: true });

describe('the trip', () => {
  it('uses state and PKCE, and comes back once with a ticket that needs its verifier', async () => {
    person.claims = { sub: 'trip', ...verified('trip@example.com') };
    const { url, callback, verifier } = await visit('oidc');

    const back = await backAt(callback);

    const ticket = back.searchParams.get('ticket');
    expect(Object.fromEntries(url.searchParams)).toMatchObject({
      code_challenge_method: 'S256',
      state: callback.searchParams.get('state'),
    });
    expect(back.href).toBe(`${RETURN}?cart=7&ticket=${ticket}`);
    expect(brief(await land(callback))).toBe('401 invalid_token');
    expect(await store.dump()).not.toMatch(new RegExp([ticket, verifier, url.searchParams.get('state')].join('|')));
    expect(brief(await login({ ticket, verifier: (await visit('oidc')).verifier }))).toBe('401 invalid_token');
    expect(tally(await atOnce(3, () => login({ ticket, verifier })))).toEqual({ 200: 1, '401 invalid_token': 2 });
  });

  it.each(['oidc', 'github'])("refuses another trip's code at %s, and a made-up state", async (provider) => {
    const [mine, theirs] = [await visit(provider), await visit(provider)];
    mine.callback.searchParams.set('code', theirs.callback.searchParams.get('code'));
    theirs.callback.searchParams.set('state', 'made-up');

    expect((await backAt(mine.callback)).search).toBe('?cart=7&error=provider_failed');
    expect(brief(await land(theirs.callback))).toBe('401 invalid_token');
  });

  it.each([{ nonce: 'other' }, { aud: 'other' }, { iss: 'https://other.example.com' }, { exp: 1 }])(
    'refuses an ID token with %j',
    async (claims) => {
      expect((await ticketFor({ ...verified('odd@example.com'), ...claims })).ticket).toBeNull();
    },
  );

  it('comes back with an error when the person declines', async () => {
    const { callback } = await visit('github');
    callback.search = `error=access_denied&state=${callback.searchParams.get('state')}`;
    expect((await backAt(callback)).searchParams.get('error')).toBe('access_denied');
  });

  it.each([
    `${RETURN}/more`,
    `${RETURN}/../x`,
    'https://shop.example.com.example.org/signed-in',
    'https://shop.example.com@example.org/signed-in',
    '//example.org',
  ])('never returns to %s', async (returnUrl) => {
    expect(brief(await store.guest.post('/auth/providers/start', { provider: 'oidc', returnUrl }))).toBe(
      '422 validation_failed returnUrl:invalid_choice',
    );
  });

  it('is only for providers that are switched on and answer', async () => {
    const start = async ({ guest }, provider) =>
      brief(await guest.post('/auth/providers/start', { provider, returnUrl: RETURN }));

    expect(await ok(store.guest.get('/auth/providers'))).toEqual({ providers: ['github', 'oidc'] });
    expect(await start(store, 'google')).toBe('422 validation_failed provider:invalid_choice');
    expect(await withStore({ ...store.environment, OIDC_ISSUER: github.url }, (own) => start(own, 'oidc'))).toBe(
      '503 provider_unavailable',
    );
  });
});

describe('the account', () => {
  it('is opened at the first sign-in, and found by its subject after', async () => {
    const first = await ok(signIn({ sub: 'same', name: 'New\nPerson' }, { userinfo: verified('New@Example.com') }));

    expect(first.user).toMatchObject({
      email: 'new@example.com',
      name: 'New Person',
      emailVerified: true,
      hasPassword: false,
      roles: ['user'],
    });
    expect((await ok(signIn({ sub: 'same', ...verified('moved@example.com') }))).user.id).toBe(first.user.id);
    await expect(store.login('new@example.com')).rejects.toThrow('invalid_credentials');
    expect(brief(await signIn({}))).toBe('409 provider_email_missing');

    await ok(store.admin.patch(`/users/${first.user.id}`, { active: false }));
    expect(brief(await signIn({ sub: 'same' }))).toBe('401 invalid_credentials');
  });

  it("takes GitHub's primary address, not the public one", async () => {
    github.user = { id: 42, login: 'octo', name: null, email: 'admin@example.com' };
    github.emails = [
      { email: 'admin@example.com', primary: false, verified: false },
      { email: 'octo@example.com', primary: true, verified: true },
    ];

    expect((await ok(signIn({}, { provider: 'github' }))).user).toMatchObject({
      email: 'octo@example.com',
      name: 'octo',
      emailVerified: true,
    });
  });

  it('is joined only when both sides have verified the address', async () => {
    const client = await store.register();
    const { email, id } = client.user;
    expect(brief(await signIn(verified(email)))).toBe('409 email_taken');
    await mail.verify(client);

    for (const email_verified of [false, 'false', undefined])
      expect(brief(await signIn({ email, email_verified }))).toBe('409 email_taken');
    expect((await ok(signIn(verified(email)))).user.id).toBe(id);
  });

  it('is linked to any address when its user asks, to one user, until it is unlinked', async () => {
    const [client, other] = await atOnce(2, () => store.register());
    const claims = { sub: 'linked', email: 'elsewhere@example.com' };

    const identity = await ok(client.post('/auth/identities', await ticketFor(claims)));

    expect(await client.all('/auth/identities')).toEqual([identity]);
    expect((await ok(signIn(claims))).user.id).toBe(client.user.id);
    expect(brief(await other.post('/auth/identities', await ticketFor(claims)))).toBe('409 provider_taken');
    expect(brief(await other.delete(`/auth/identities/${identity.id}`))).toBe('404 not_found');
    await ok(client.delete(`/auth/identities/${identity.id}`));
    expect((await ok(signIn(claims))).user.id).not.toBe(client.user.id);
  });

  it("claims its address when the provider vouches at its opening or at its owner's linking, and not by joining", async () => {
    const [linking, joined] = await atOnce(2, () => store.register());
    await ok(store.guest.post('/auth/verify-email', { token: (await mail.next(joined.user.email, /Welcome/)).token }));

    await ok(linking.post('/auth/identities', await ticketFor(verified(linking.user.email))));

    expect([
      (await ok(signIn(verified('vouched@example.com')))).user.emailClaimed,
      (await ok(signIn({ email: 'not-vouched@example.com' }))).user.emailClaimed,
      (await ok(linking.get('/users/me'))).emailClaimed,
      (await ok(signIn(verified(joined.user.email)))).user.emailClaimed,
    ]).toEqual([true, false, true, false]);
  });

  it('is unlinked by a reset only with revokeAccess', async () => {
    const claims = { sub: 'reset', ...verified('reset@example.com') };
    await ok(signIn(claims));
    const linkedAfter = async (fields) => {
      const token = await mail.resetToken(store, claims.email);
      await ok(store.guest.post('/auth/reset-password', { token, password: PASSWORD, ...fields }));
      return (await (await store.login(claims.email)).all('/auth/identities')).length;
    };

    expect([await linkedAfter({}), await linkedAfter({ revokeAccess: true })]).toEqual([1, 0]);
  });

  it('still needs its second factor', async () => {
    const client = await mail.verify(await store.register());
    const { next } = await enableSecondFactor(client);
    const ticket = await ticketFor(verified(client.user.email));

    expect([await login(ticket), await login({ ...ticket, code: 'wrong' })].map(brief)).toEqual([
      '403 second_factor_required',
      '403 wrong_code',
    ]);
    expect(await client.all('/auth/identities')).toEqual([]);
    expect(brief(await login({ ...ticket, code: next }))).toBe('200');
  });

  it("goes to the address's owner, without the provider of whoever opened it unverified", async () => {
    const claims = { sub: 'squatter', email: 'owner@example.com', email_verified: false };
    await ok(signIn(claims));

    await ok(
      store.guest.post('/auth/reset-password', {
        token: await mail.resetToken(store, claims.email),
        password: PASSWORD,
      }),
    );

    expect(brief(await signIn(claims))).toBe('409 email_taken');
  });

  it('can be closed without a password, just after signing in', async () => {
    const enter = async () => store.guest.as(await ok(signIn({ sub: 'leaver', ...verified('leaver@example.com') })));
    const stale = await enter();
    await store.sql(`UPDATE sessions SET created_at = now() - interval '11 minutes'`);

    expect(brief(await stale.post('/auth/close-account'))).toBe('403 recent_sign_in_required');
    expect(brief(await (await enter()).post('/auth/close-account'))).toBe('204');
    await store.settled();
    expect(await store.dump()).not.toContain('leaver');
  });
});

describe('an OpenID server', () => {
  const [BASIC, POST] = ['client_secret_basic', 'client_secret_post'];
  /** It lists some ways to send the secret, and holds the client to one, as Hydra and Authelia do. */
  const strict = {};
  const server = createServer(async (request, response) => {
    const send = (status, body, headers = {}) =>
      response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
    if (request.method === 'GET') {
      const endpoints = { authorization_endpoint: `${strict.base}/authorize`, token_endpoint: `${strict.base}/token` };
      return send(200, { issuer: strict.issuer, ...endpoints, token_endpoint_auth_methods_supported: strict.listed });
    }
    const inBody = new URLSearchParams(await text(request)).get('client_secret') === 'secret';
    const method = request.headers.authorization === `Basic ${btoa('shop:secret')}` ? BASIC : inBody && POST;
    strict.tried.push(method);
    if (method !== strict.takes)
      return send(401, { error: 'invalid_client' }, method === BASIC && { 'www-authenticate': 'Basic' });
    const id_token = await oidc.issuer.buildToken({
      scopesOrTransform: (_, payload) => Object.assign(payload, { sub: 'one', aud: 'shop' }, strict.claims),
    });
    return send(200, { access_token: 'token', token_type: 'bearer', id_token });
  });
  let local;
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    local = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => server.close().closeAllConnections());

  function clientsOf(OIDC_ISSUER, behaviour) {
    Object.assign(strict, { base: local, issuer: local, tried: [], listed: undefined, takes: BASIC }, behaviour);
    return new ProviderClients(
      new Settings({ ...store.environment, OIDC_ISSUER, OIDC_CLIENT_SECRET: 'secret' }),
      store.app.get(Keyring),
    );
  }
  async function profileFrom(clients, claims = { iss: local }) {
    const nonce = new URL(await clients.authorizationUrl('oidc', 'state')).searchParams.get('nonce');
    strict.claims = { nonce, ...claims };
    return clients.profile('oidc', 'state', { code: 'code', state: 'state' });
  }

  it.each([
    [[POST, BASIC], BASIC, [BASIC, BASIC]],
    [[POST, BASIC], POST, [BASIC, POST, POST]],
    [[POST], POST, [POST, POST]],
    [undefined, BASIC, [BASIC, BASIC]],
  ])('that lists %j and takes %s is sent %j in two sign-ins', async (listed, takes, tried) => {
    const clients = clientsOf(local, { listed, takes });

    expect([await profileFrom(clients), await profileFrom(clients)]).toMatchObject([
      { subject: 'one' },
      { subject: 'one' },
    ]);
    expect(strict.tried).toEqual(tried);
  });

  it("for many of Microsoft's tenants is held to the issuer of each token's own tenant", async () => {
    // openid-client knows Microsoft by its origin. So every request is sent to the server above, whatever it names.
    const MICROSOFT = 'https://login.microsoftonline.com';
    const realFetch = globalThis.fetch;
    let redirected = 0;
    globalThis.fetch = (url, init) => (redirected++, realFetch(local + new URL(url).pathname, init));
    try {
      await profileFrom(clientsOf(local, {}));
      expect(redirected).toBe(2);
      const clients = clientsOf(`${MICROSOFT}/organizations/v2.0`, {
        base: MICROSOFT,
        issuer: `${MICROSOFT}/{tenantid}/v2.0`,
      });
      const iss = `${MICROSOFT}/first/v2.0`;

      expect(await profileFrom(clients, { iss, tid: 'first' })).toMatchObject({ issuer: iss, emailVerified: false });
      await expect(profileFrom(clients, { iss, tid: 'second' })).rejects.toThrow('unexpected JWT claim value');
    } finally {
      globalThis.fetch = realFetch;
    }
  });
});
