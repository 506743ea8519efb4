import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import type { Caller } from '../../../core/access/caller.js';
import type { AccessTokenClaims, SignInChecker } from '../../../core/access/sign-in-checker.js';
import { Settings } from '../../../core/config/settings.js';
import { UnitOfWork } from '../../../core/database/unit-of-work.js';
import { InvalidToken } from '../../../core/errors/common.errors.js';
import { hashToken, newToken } from '../../../core/text/tokens.js';
import type { User } from '../../users/user.entity.js';
import { toUserDto, type UserDto } from '../../users/users.dto.js';
import { UsersService } from '../../users/users.service.js';
import type { TokensDto } from '../auth.dto.js';
import { SessionsRepository } from './sessions.repository.js';

@Injectable()
export class SessionsService implements SignInChecker {
  constructor(
    private readonly sessions: SessionsRepository,
    private readonly users: UsersService,
    private readonly jwt: JwtService,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  callerOfSession(sessionId: string): Promise<Caller | undefined> {
    return this.sessions.findCaller(sessionId);
  }

  /** Signs in a user who has proved who they are. */
  start(user: User): Promise<TokensDto> {
    return this.unitOfWork.run(async () => {
      const id = await this.sessions.create({ userId: user.id, epoch: user.signInEpoch, expiresAt: this.expiry() });
      return this.issue(id, toUserDto(user));
    });
  }

  async refresh(refreshToken: string): Promise<TokensDto> {
    // The refusal is thrown after the commit, which must keep the end of a replayed sign-in.
    const tokens = await this.unitOfWork.run(async () => {
      const use = await this.sessions.useToken(hashToken(refreshToken));
      const caller = use && (await this.sessions.findCaller(use.sessionId));
      if (!use || !caller) return undefined;
      if (use.secondsSinceFirstUse > this.settings.REFRESH_GRACE_SECONDS) {
        await this.end(use.sessionId);
        return undefined;
      }
      await this.sessions.extend(use.sessionId, this.expiry());
      return this.issue(use.sessionId, await this.users.get(caller.id));
    });
    if (!tokens) throw new InvalidToken();
    return tokens;
  }

  end(id: string): Promise<void> {
    return this.sessions.delete({ id });
  }

  endAll(userId: string): Promise<void> {
    return this.sessions.delete({ userId });
  }

  private async issue(sessionId: string, user: UserDto): Promise<TokensDto> {
    const refreshToken = newToken();
    await this.sessions.addToken({ hash: hashToken(refreshToken), sessionId, expiresAt: this.expiry() });
    const expiresIn = this.settings.ACCESS_TOKEN_SECONDS;
    const claims: AccessTokenClaims = { sub: user.id, sid: sessionId };
    return { accessToken: this.jwt.sign(claims, { expiresIn }), refreshToken, expiresIn, user };
  }

  private expiry(): Date {
    return new Date(Date.now() + this.settings.REFRESH_TOKEN_DAYS * 86_400_000);
  }
}
