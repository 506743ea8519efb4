import { brief, ok, tally } from './support/client.js';
import { atOnce } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { enableSecondFactor } from './support/second-factor.js';
import { PASSWORD, useStore, withStore } from './support/store.js';

const mail = useMailServer();
// Blank, so that the default holds.
const store = useStore(() => ({ RATE_LIMIT: '', TRUST_PROXY: 'loopback', SECRET_KEY: 'shared', SMTP_URL: mail.url }));
const from = (address) => ({ 'x-forwarded-for': address });
const login = (email, password, address, own = store) =>
  own.guest.post('/auth/login', { email, password }, from(address));

describe('login', () => {
  it('allows 10 wrong tries, also at once on two instances, and then not even the right one for a minute', () =>
    withStore(store.environment, async (twin) => {
      const { email } = (await store.register()).user;

      const answers = await atOnce(30, (index) =>
        login(index % 3 ? email : email.toUpperCase(), 'wrong', '192.0.2.1', index % 2 ? store : twin),
      );

      expect(tally(answers)).toEqual({ '401 invalid_credentials': 10, '429 rate_limited': 20 });
      const refused = await login(email, PASSWORD, '192.0.2.1');
      expect([refused.status, Number(refused.headers.get('retry-after')) <= 60]).toEqual([429, true]);
      expect(brief(await login(email, PASSWORD, '192.0.2.2'))).toBe('200');
      await store.sql(`UPDATE rate_limit_windows SET ends_at = ends_at - interval '1 minute'`);
      expect(brief(await login(email, PASSWORD, '192.0.2.1'))).toBe('200');
    }));

  it('does not count right tries, however many come at once', async () => {
    const { email } = (await store.register()).user;
    expect(tally(await atOnce(15, () => login(email, PASSWORD, '192.0.2.3')))).toEqual({ 200: 15 });
  });

  it.each([
    ['an IPv6 network', (index) => `2001:db8::${index + 1}`],
    ['what a client puts before the proxy', (index) => `198.51.100.${index}, 192.0.2.4`],
    ['ports that a proxy adds', (index) => `192.0.2.5:${4000 + index}`],
  ])('counts %s as one client, for an unknown address too', async (_, addressOf) => {
    const answers = await atOnce(12, (index) => login('nobody@example.com', 'wrong', addressOf(index)));
    expect(tally(answers)).toEqual({ '401 invalid_credentials': 10, '429 rate_limited': 2 });
  });
});

it.each([
  ['register', 30, '409 email_taken', { email: 'admin@example.com', name: 'Again', password: PASSWORD }],
  ['forgot-password', 20, '202', { email: 'unknown@example.com' }],
  ['reset-password', 20, '401 invalid_token', { token: 'guess', password: PASSWORD }],
])('limits %s to %i tries', async (route, tries, within, body) => {
  const answers = await atOnce(tries + 2, () => store.guest.post(`/auth/${route}`, body, from('192.0.2.6')));
  expect(tally(answers)).toEqual({ [within]: tries, '429 rate_limited': 2 });
});

it('floods no mailbox with reset links, and does not say so', async () => {
  const { email } = (await store.register()).user;

  const answers = await atOnce(8, (index) =>
    store.guest.post('/auth/forgot-password', { email }, from(`203.0.113.${index}`)),
  );

  await store.settled();
  expect([tally(answers), mail.to(email).filter(({ subject }) => /Reset/.test(subject)).length]).toEqual([
    { 202: 8 },
    5,
  ]);
});

it('allows 5 wrong codes, from however many addresses', async () => {
  const client = await mail.verify(await store.register());
  await enableSecondFactor(client);
  const body = { email: client.user.email, password: PASSWORD, code: 'wrong' };

  const answers = await atOnce(8, (index) => store.guest.post('/auth/login', body, from(`203.0.113.${index}`)));

  expect(tally(answers)).toEqual({ '403 wrong_code': 5, '429 rate_limited': 3 });
});

it('has a general limit that ignores a header from no trusted proxy, and spares the health checks', () =>
  withStore({ RATE_LIMIT: 'on', RATE_LIMIT_PER_MINUTE: '5', ADMIN_PASSWORD: '' }, async ({ guest }) => {
    const answers = await atOnce(8, (index) => guest.get('/products', from(`203.0.113.${index}`)));

    expect(tally(answers)).toEqual({ 200: 5, '429 rate_limited': 3 });
    await ok(guest.get('/health/ready'));
  }));
