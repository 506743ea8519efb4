import { brief, ok, tally } from './support/client.js';
import { atOnce, cart, createVariant } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { PASSWORD, useStore, withStore } from './support/store.js';
import { holdLocks } from './support/waiting.js';

const mail = useMailServer();
const store = useStore(() => ({ SMTP_URL: mail.url }));
const NEW = 'eight red kettles';
const verify = async (token) => brief(await store.guest.post('/auth/verify-email', { token }));
const reset = (token, password = NEW) => store.guest.post('/auth/reset-password', { token, password });
const keyOf = async (client) =>
  client.as({ accessToken: (await ok(client.post('/api-keys', { name: 'K', roles: ['user'] }))).key });
async function askToChange(client, email) {
  expect(brief(await client.post('/auth/change-email', { email, password: PASSWORD }))).toBe('202');
  return (await mail.next(email, /Confirm/)).token;
}

describe('verification', () => {
  it('takes a link once, and not for a reset', async () => {
    const client = await store.register();
    const { token } = await mail.next(client.user.email, /Welcome/);

    expect(brief(await reset(token))).toBe('401 invalid_token');
    expect([await verify(token), await verify(token)]).toEqual(['204', '401 invalid_token']);
    expect(
      [client.user, await ok(client.get('/users/me')), store.admin.user].map((user) => user.emailVerified),
    ).toEqual([false, true, true]);
  });

  it('can be asked for again, and demanded of buyers', () =>
    withStore({ SMTP_URL: mail.url, ORDERS_NEED_VERIFIED_EMAIL: 'true' }, async (strict) => {
      const client = await strict.register();
      const order = cart([await createVariant(strict), 1]);
      expect(brief(await client.post('/orders', order))).toBe('403 email_not_verified');

      await ok(client.post('/auth/resend-verification'));
      await ok(client.post('/auth/verify-email', { token: (await mail.next(client.user.email, /Confirm/)).token }));

      expect(brief(await client.post('/orders', order))).toBe('201');
    }));
});

describe('a change of address', () => {
  it('needs the password, holds once it is confirmed, and is told to the old address', async () => {
    const client = await store.register();
    const oldReset = await mail.resetToken(store, client.user.email);
    expect(brief(await client.post('/auth/change-email', { email: 'moved@example.com' }))).toBe('403 wrong_password');
    const [superseded, token] = [
      await askToChange(client, 'typo@example.com'),
      await askToChange(client, 'moved@example.com'),
    ];
    expect(await ok(client.get('/users/me'))).toMatchObject({
      email: client.user.email,
      pendingEmail: 'moved@example.com',
    });

    expect([await verify(superseded), await verify(token)]).toEqual(['401 invalid_token', '204']);

    expect((await store.login('moved@example.com')).user).toMatchObject({ emailVerified: true, pendingEmail: null });
    await mail.next(client.user.email, /address was changed/);
    expect(await verify((await mail.next(client.user.email, /Welcome/)).token)).toBe('401 invalid_token');
    expect(brief(await reset(oldReset))).toBe('401 invalid_token');
  });

  it("shows that an address is taken only to that address's reader", async () => {
    const [client, holder] = await atOnce(2, () => store.register());
    expect(await verify(await askToChange(client, holder.user.email))).toBe('409 email_taken');
  });
});

describe('a password reset', () => {
  it('answers alike, with the same statements, for a known and an unknown address', () =>
    withStore({ RUN_JOBS: 'false', RATE_LIMIT: 'on' }, async (own) => {
      const ask = (email) =>
        own.statementsOf(async () =>
          expect(await own.guest.post('/auth/forgot-password', { email })).toMatchObject({
            status: 202,
            body: undefined,
          }),
        );
      expect(await ask('nobody@example.com')).toEqual(await ask(own.admin.user.email));
    }));

  it('sets the password, ends all sign-ins and says so, with its token stored nowhere', async () => {
    const client = await mail.verify(await store.register());
    const key = await keyOf(client);
    const token = await mail.resetToken(store, client.user.email);
    expect(await store.dump()).not.toContain(token);
    expect(brief(await reset(token, 'Password123'))).toBe('422 validation_failed password:too_common');

    expect(brief(await reset(token))).toBe('204');

    expect([brief(await client.get('/users/me')), brief(await key.get('/users/me'))]).toEqual([
      '401 invalid_token',
      '200',
    ]);
    await expect(store.login(client.user.email)).rejects.toThrow('invalid_credentials');
    await store.login(client.user.email, NEW);
    await mail.next(client.user.email, /password was changed/);
    await mail.next(client.user.email, /API key was made/);
  });

  it('works once, when one link or two are used at once', async () => {
    const { user } = await store.register();
    const tokens = [await mail.resetToken(store, user.email), await mail.resetToken(store, user.email)];
    await store.settled();
    const gate = await holdLocks(store, 'SELECT FROM users WHERE id = $1 FOR UPDATE', [user.id]);
    const resets = atOnce(4, (index) => reset(tokens[index % 2]));
    await gate.waiters(4);

    await gate.release();

    expect(tally(await resets)).toEqual({ 204: 1, '401 invalid_token': 3 });
  });

  it('expires within the hour, and with a change of password', async () => {
    const client = await mail.verify(await store.register());
    const expired = await mail.resetToken(store, client.user.email);
    await store.sql(`UPDATE account_links SET expires_at = expires_at - interval '1 hour'`);
    expect(brief(await reset(expired))).toBe('401 invalid_token');

    const outdated = await mail.resetToken(store, client.user.email);
    await ok(client.post('/auth/change-password', { currentPassword: PASSWORD, newPassword: NEW }));
    expect(brief(await reset(outdated))).toBe('401 invalid_token');
  });

  it('gives an address back to its owner, and leaves nothing to whoever registered it', async () => {
    const squatter = await store.register('user', { email: 'owner@example.com' });
    const key = await keyOf(squatter);
    const token = await mail.resetToken(store, 'owner@example.com');
    const renewed = squatter.as(
      await ok(squatter.post('/auth/change-password', { currentPassword: PASSWORD, newPassword: PASSWORD })),
    );
    const escape = await askToChange(renewed, 'squatter@example.com');

    await ok(reset(token));

    expect(tally([await renewed.get('/users/me'), await key.get('/users/me')])).toEqual({ '401 invalid_token': 2 });
    expect(await verify(escape)).toBe('401 invalid_token');
    expect((await store.login('owner@example.com', NEW)).user).toMatchObject({
      emailVerified: true,
      pendingEmail: null,
    });
  });

  it('refuses a key that the registrant asks for at that very moment', async () => {
    const squatter = await store.register();
    const token = await mail.resetToken(store, squatter.user.email);
    await store.settled();
    const gate = await holdLocks(store, 'SELECT FROM users WHERE id = $1 FOR UPDATE', [squatter.user.id]);
    const resetting = reset(token);
    await gate.waiters(1);
    const creating = squatter.post('/api-keys', { name: 'Late', roles: ['user'] });
    await gate.waiters(2);

    await gate.release();

    expect([brief(await resetting), brief(await creating)]).toEqual(['204', '401 invalid_token']);
  });
});
