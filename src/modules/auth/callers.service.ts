import { Injectable } from '@nestjs/common';
import type { Caller } from '../../core/access/caller.js';
import type { SignInChecker } from '../../core/access/sign-in-checker.js';
import { ApiKeysService } from './api-keys/api-keys.service.js';
import { SessionsService } from './sessions/sessions.service.js';

/** What the guards ask. */
@Injectable()
export class CallersService implements SignInChecker {
  constructor(
    private readonly sessions: SessionsService,
    private readonly keys: ApiKeysService,
  ) {}

  callerOfSession(sessionId: string): Promise<Caller | undefined> {
    return this.sessions.callerOf(sessionId);
  }

  callerOfApiKey(key: string): Promise<Caller | undefined> {
    return this.keys.callerOf(key);
  }
}
