import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { API_KEY_PREFIX, type SignInChecker } from '#core/access/sign-in-checker.js';
import { ApiKeysService } from './api-keys/api-keys.service.js';
import { SessionsService } from './sessions/sessions.service.js';

/** Resolves sessions and API keys to callers, for the guards. */
@Injectable()
export class CallersService implements SignInChecker {
  constructor(
    private readonly sessionsService: SessionsService,
    private readonly apiKeysService: ApiKeysService,
  ) {}

  callerOfSession(sessionId: string): Promise<Caller | undefined> {
    return this.sessionsService.callerOf(sessionId);
  }

  /** For a connection that outlives its token: returns a function that looks up the token's current caller. */
  async callerLoaderFor(token: string): Promise<() => Promise<Caller | undefined>> {
    if (token.startsWith(API_KEY_PREFIX)) return () => this.callerOfApiKey(token);
    const sessionId = await this.sessionsService.sessionIdOf(token);
    return async () => (sessionId === undefined ? undefined : this.callerOfSession(sessionId));
  }

  callerOfApiKey(key: string): Promise<Caller | undefined> {
    return this.apiKeysService.callerOf(key);
  }
}
