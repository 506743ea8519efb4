import type { Limit } from '#core/http/rate-limits/rate-limits.js';

/** docs/accounts.md lists these, with whom each is counted for. */
export const LIMITS = {
  login: { name: 'login', tries: 10, seconds: 60 },
  loginsOfClient: { name: 'logins', tries: 100, seconds: 60 },
  password: { name: 'password', tries: 10, seconds: 60 },
  code: { name: 'code', tries: 5, seconds: 300 },
  register: { name: 'register', tries: 30, seconds: 600 },
  forgot: { name: 'forgot', tries: 20, seconds: 600 },
  resetMails: { name: 'reset mails', tries: 5, seconds: 900 },
  verificationMails: { name: 'verification mails', tries: 5, seconds: 900 },
  invitations: { name: 'invitations', tries: 100, seconds: 3600 },
  link: { name: 'link', tries: 20, seconds: 600 },
  provider: { name: 'provider', tries: 100, seconds: 600 },
} satisfies Record<string, Limit>;
