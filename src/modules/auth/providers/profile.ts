import { truncate } from '#core/common/fold.js';
import { isBlank, isEmailAddress, normalizeEmail } from '#core/validation/fields.js';

/** A user's profile at a sign-in provider. The issuer and subject identify them; the address may change. */
export interface Profile {
  issuer: string;
  subject: string;
  email: string | null;
  emailVerified: boolean;
  name: string;
}

export type Claims = Record<string, unknown>;

export const GOOGLE_ISSUER = 'https://accounts.google.com';

export function profileOfClaims(issuer: string, claims: Claims): Profile {
  const given = typeof claims.email === 'string' ? normalizeEmail(claims.email) : '';
  const email = given.isWellFormed() && isEmailAddress(given) ? given : null;
  const name =
    typeof claims.name === 'string'
      ? claims.name
          .toWellFormed()
          .replace(/\p{Cc}/gu, ' ')
          .trim()
      : '';
  // Some providers send it as text.
  const verified = claims.email_verified === true || claims.email_verified === 'true';
  // Google vouches only for the mailboxes that it hosts. Any other may have changed hands since Google checked it.
  const vouched = issuer !== GOOGLE_ISSUER || given.endsWith('@gmail.com') || Boolean(claims.hd);
  return {
    issuer,
    subject: String(claims.sub),
    email,
    emailVerified: email !== null && verified && vouched,
    name: isBlank(name) ? 'Customer' : truncate(name, 200),
  };
}

/** From GitHub's `/user` and `/user/emails`. The address on the first is only what the user chose to show. */
export function profileOfGitHub(issuer: string, user: Claims, emails: Claims[]): Profile {
  if (typeof user.id !== 'number') throw new Error('GitHub gave no user id.');
  const primary = emails.find((entry) => entry.primary === true);
  return profileOfClaims(issuer, {
    sub: user.id,
    name: user.name ?? user.login,
    email: primary?.email,
    email_verified: primary?.verified,
  });
}
