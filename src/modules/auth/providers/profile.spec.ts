import { GOOGLE_ISSUER, profileOfClaims } from './profile.js';

it.each([
  [{ email: 'a@gmail.com', email_verified: true }, true],
  [{ email: 'a@example.com', email_verified: true, hd: 'example.com' }, true],
  [{ email: 'a@example.com', email_verified: true }, false],
  [{ email: 'a@example.com', email_verified: false, hd: 'example.com' }, false],
  [{ email: 'a\r\n@gmail.com', email_verified: true }, false],
])("takes Google's word for %j: %s", (claims, expected) => {
  expect(profileOfClaims(GOOGLE_ISSUER, { sub: '1', ...claims }).emailVerified).toBe(expected);
});
