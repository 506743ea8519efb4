import type { Caller } from './caller.js';

/** The key that signs access tokens, by its purpose in the Keyring. */
export const ACCESS_TOKEN_KEY = 'access tokens';

/** Tells an API key from an access token, and lets secret scanners find one. */
export const API_KEY_PREFIX = 'thk_';

export interface AccessTokenClaims {
  /** The user. */
  sub: string;
  /** The sign-in. */
  sid: string;
}

/** What the guards need to know of sign-ins. The auth module provides it. */
export abstract class SignInChecker {
  abstract callerOfSession(sessionId: string): Promise<Caller | undefined>;
  abstract callerOfApiKey(key: string): Promise<Caller | undefined>;
}
