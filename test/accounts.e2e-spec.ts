import { createHash } from 'node:crypto';
import { brief, ok, tally } from './support/client.js';
import { atOnce } from './support/factories.js';
import { PASSWORD, useStore } from './support/store.js';
import { holdLocks } from './support/waiting.js';

const store = useStore();
const register = (email, password = PASSWORD) => store.guest.post('/auth/register', { email, password, name: 'Test' });
const login = (email, password = PASSWORD) => store.guest.post('/auth/login', { email, password });
const refresh = ({ tokens }) => store.guest.post('/auth/refresh', { refreshToken: tokens.refreshToken });
const standing = async (client) => [brief(await client.get('/users/me')), brief(await refresh(client))];
const [SIGNED_IN, SIGNED_OUT] = [Array(2).fill('200'), Array(2).fill('401 invalid_token')];

describe('registering', () => {
  it('signs a customer in, and stores only hashes', async () => {
    const { status, headers, body } = await register('  New@Example.COM ');

    expect(status).toBe(201);
    expect(body).toMatchObject({ expiresIn: 900, user: { email: 'new@example.com', roles: ['user'], active: true } });
    expect(await ok(store.guest.as(body).get(headers.get('location')))).toEqual(body.user);
    const [{ password_hash }] = await store.sql('SELECT * FROM users WHERE id = $1', [body.user.id]);
    expect(password_hash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
    const hash = createHash('sha256').update(body.refreshToken).digest();
    expect(await store.sql('SELECT FROM refresh_tokens WHERE hash = $1', [hash])).toHaveLength(1);
  });

  it('makes one account of an address, in any case and at once', async () => {
    const answers = await Promise.all(
      ['twin@example.com', 'TWIN@example.com', ' twin@Example.com '].map((one) => register(one)),
    );

    expect(tally(answers)).toEqual({ 201: 1, '409 email_taken': 2 });
    expect(brief(await login(' Twin@example.com'))).toBe('200');
  });

  it('gives no one a role', async () => {
    const body = { email: 'bold@example.com', password: PASSWORD, name: 'Bold', roles: ['admin'] };
    expect(brief(await store.guest.post('/auth/register', body))).toBe('422 validation_failed roles:unknown_field');
  });

  it('takes passwords of any script, however they are composed, and uses all of a long one', async () => {
    const long = 'пароль'.repeat(42);
    await Promise.all([
      ok(register('nfc@example.com', 'caf\u00e9 au lait')),
      ok(register('long@example.com', `${long}1`)),
    ]);

    expect(brief(await login('nfc@example.com', 'cafe\u0301 au lait'))).toBe('200');
    expect(brief(await login('long@example.com', `${long}2`))).toBe('401 invalid_credentials');
    expect(brief(await register('short@example.com', '1234567'))).toBe('422 validation_failed password:too_short');
  });
});

describe('signing in', () => {
  it('answers a wrong address, a wrong password and an inactive account alike', async () => {
    const [known, inactive] = await atOnce(2, () => store.register());
    await ok(store.admin.patch(`/users/${inactive.user.id}`, { active: false }));

    const answers = [
      await login('nobody@example.com'),
      await login(known.user.email, 'wrong'),
      await login(inactive.user.email),
    ];

    expect(brief(answers[0])).toBe('401 invalid_credentials');
    expect(new Set(answers.map(({ body }) => JSON.stringify({ ...body, requestId: 0 }))).size).toBe(1);
  });

  it('refuses a token that is altered, unsigned or no access token, on open routes too', async () => {
    const [{ tokens }, other] = await atOnce(2, () => store.register());
    const [head, claims, signature] = tokens.accessToken.split('.');
    const unsigned = `${Buffer.from('{"alg":"none"}').toString('base64url')}.${claims}.`;
    const swapped = [head, other.tokens.accessToken.split('.')[1], signature].join('.');

    for (const authorization of [
      `Bearer ${unsigned}`,
      `Bearer ${swapped}`,
      `Bearer ${tokens.refreshToken}`,
      'Bearer',
      'Basic eA==',
    ]) {
      expect(brief(await store.guest.get('/products', { authorization }))).toBe('401 invalid_token');
    }
  });
});

describe('refreshing', () => {
  const age = (client, change) =>
    store.sql(`UPDATE refresh_tokens SET ${change} FROM sessions s WHERE s.id = session_id AND user_id = $1`, [
      client.user.id,
    ]);

  it('keeps several tabs signed in, also after the grace time', async () => {
    const client = await store.register();

    const tabs = (await atOnce(5, () => ok(refresh(client)))).map((tokens) => client.as(tokens));
    await age(client, `used_at = used_at - interval '1 minute'`);

    for (const tab of tabs) {
      expect(tab.tokens.refreshToken).not.toBe(client.tokens.refreshToken);
      expect(await standing(tab)).toEqual(SIGNED_IN);
    }
  });

  it('ends that sign-in, and no other, at a later replay', async () => {
    const client = await store.register();
    const elsewhere = await store.login(client.user.email);
    const rotated = client.as(await ok(refresh(client)));
    await age(client, `used_at = used_at - interval '11 seconds'`);

    expect(brief(await refresh(client))).toBe('401 invalid_token');

    expect(await standing(rotated)).toEqual(SIGNED_OUT);
    expect(await standing(elsewhere)).toEqual(SIGNED_IN);
  });

  it('refuses an expired token', async () => {
    const client = await store.register();
    await age(client, 'expires_at = now()');
    expect(brief(await refresh(client))).toBe('401 invalid_token');
  });
});

describe('the very next request', () => {
  it('knows of a logout, and of a logout from everywhere', async () => {
    const first = await store.register();
    const [second, third] = await atOnce(2, () => store.login(first.user.email));

    expect(brief(await first.post('/auth/logout'))).toBe('204');
    expect([await standing(first), await standing(second)]).toEqual([SIGNED_OUT, SIGNED_IN]);

    expect(brief(await second.post('/auth/logout-all'))).toBe('204');
    expect([await standing(second), await standing(third)]).toEqual([SIGNED_OUT, SIGNED_OUT]);
  });

  it('knows of a changed password', async () => {
    const client = await store.register();
    const elsewhere = await store.login(client.user.email);
    const change = (currentPassword) =>
      client.post('/auth/change-password', { currentPassword, newPassword: 'eight red kettles' });

    expect(brief(await change('not my password'))).toBe('403 wrong_password');
    const renewed = client.as(await ok(change(PASSWORD)));

    expect(await Promise.all([client, elsewhere, renewed].map(standing))).toEqual([SIGNED_OUT, SIGNED_OUT, SIGNED_IN]);
    expect(brief(await login(client.user.email))).toBe('401 invalid_credentials');
    expect(brief(await login(client.user.email, 'eight red kettles'))).toBe('200');
  });

  it('knows of a change of role', async () => {
    const client = await store.register('editor');
    expect(brief(await client.get('/products?status=any'))).toBe('200');

    await ok(store.admin.patch(`/users/${client.user.id}`, { roles: ['user'] }));

    expect(brief(await client.get('/products?status=any'))).toBe('403 forbidden');
  });

  it('knows of a deactivation, which a reactivation does not take back', async () => {
    const client = await store.register();

    await ok(store.admin.patch(`/users/${client.user.id}`, { active: false }));
    expect(await standing(client)).toEqual(SIGNED_OUT);
    await ok(store.admin.patch(`/users/${client.user.id}`, { active: true }));

    expect(await standing(client)).toEqual(SIGNED_OUT);
    expect(brief(await login(client.user.email))).toBe('200');
  });

  it('refuses a sign-in that checked the old password while it was being changed', async () => {
    const { user } = await store.register();
    const change = await holdLocks(store, `LOCK sessions; UPDATE users SET sign_in_epoch = 1 WHERE id = '${user.id}'`);
    const late = store.login(user.email);
    await change.waiters(1);

    await change.release();

    expect(await standing(await late)).toEqual(SIGNED_OUT);
  });
});
