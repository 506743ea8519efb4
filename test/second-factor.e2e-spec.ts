import jsQR from 'jsqr';
import { PNG } from 'pngjs';
import { brief, ok, tally } from './support/client.js';
import { atOnce } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { enableSecondFactor, totp } from './support/second-factor.js';
import { PASSWORD, useStore } from './support/store.js';

const mail = useMailServer();
const store = useStore(() => ({ SMTP_URL: mail.url }));
let client;
beforeEach(async () => (client = await mail.verify(await store.register())));
const login = (code, password = PASSWORD) =>
  store.guest.post('/auth/login', { email: client.user.email, password, code });

it('is for verified accounts, and changes nothing until a first code is right', async () => {
  const setUp = (who, password) => who.post('/auth/second-factor/setup', { password });

  expect(brief(await setUp(await store.register(), PASSWORD))).toBe('403 email_not_verified');
  expect(brief(await setUp(client, 'wrong'))).toBe('403 wrong_password');
  expect(brief(await client.post('/auth/second-factor/enable', { code: '123456' }))).toBe('409 no_second_factor');
  const { secret } = await ok(setUp(client, PASSWORD));
  expect(brief(await client.post('/auth/second-factor/enable', { code: totp(secret, 1) }))).toBe('403 wrong_code');
  expect(brief(await login())).toBe('200');
});

it('gives a QR code that holds the secret, stores no secret readably, and ends other sign-ins', async () => {
  const elsewhere = await store.login(client.user.email);

  const { secret, qrCode, recoveryCodes } = await enableSecondFactor(client);

  const { data, width, height } = PNG.sync.read(Buffer.from(qrCode.split(',')[1], 'base64'));
  expect(new URL(jsQR(new Uint8ClampedArray(data), width, height).data).searchParams.get('secret')).toBe(secret);
  expect(await store.dump()).not.toMatch(
    new RegExp([secret, ...recoveryCodes, recoveryCodes[0].replaceAll('-', '')].join('|')),
  );
  expect(brief(await elsewhere.get('/users/me'))).toBe('401 invalid_token');
  expect(brief(await client.post('/auth/second-factor/setup', { password: PASSWORD }))).toBe(
    '409 second_factor_enabled',
  );
  await mail.next(client.user.email, /second factor was turned on/);
});

it('takes each code once, also at once, and only with the password', async () => {
  const { used, next, recoveryCodes } = await enableSecondFactor(client);

  expect([await login(), await login(used), await login(next, 'wrong')].map(brief)).toEqual([
    '403 second_factor_required',
    '403 wrong_code',
    '401 invalid_credentials',
  ]);
  for (const code of [next.replace(/^.../, '$& '), recoveryCodes[0].toLowerCase()]) {
    expect(tally(await atOnce(3, () => login(code)))).toEqual({ 200: 1, '403 wrong_code': 2 });
  }
  expect(await ok(client.get('/auth/second-factor'))).toEqual({ enabled: true, recoveryCodesLeft: 9 });
});

it('outlasts a password reset', async () => {
  const { next } = await enableSecondFactor(client);

  await ok(
    store.guest.post('/auth/reset-password', {
      token: await mail.resetToken(store, client.user.email),
      password: PASSWORD,
    }),
  );

  expect([brief(await login()), brief(await login(next))]).toEqual(['403 second_factor_required', '200']);
});

it('needs a code to renew its recovery codes, and to be turned off', async () => {
  const old = await enableSecondFactor(client);
  const { recoveryCodes } = await ok(
    client.post('/auth/second-factor/recovery-codes', { password: PASSWORD, code: old.next }),
  );
  const disable = async (code) => brief(await client.post('/auth/second-factor/disable', { password: PASSWORD, code }));

  expect([await disable(), await disable(old.recoveryCodes[1]), await disable(recoveryCodes[1])]).toEqual([
    '403 second_factor_required',
    '403 wrong_code',
    '204',
  ]);

  expect(brief(await login())).toBe('200');
  await mail.next(client.user.email, /recovery codes were replaced/);
  await mail.next(client.user.email, /second factor was turned off/);
});

it("can be removed by an admin, but not an admin's own", async () => {
  await enableSecondFactor(client);

  expect(brief(await store.admin.delete(`/users/${client.user.id}/second-factor`))).toBe('204');

  expect(brief(await login())).toBe('200');
  expect(brief(await store.admin.delete(`/users/${store.admin.user.id}/second-factor`))).toBe('403 forbidden');
});
