import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import type { Caller, SignedIn } from '#core/access/caller.js';
import { RequestContext } from '#core/access/request-context.js';
import type { AccessTokenClaims } from '#core/access/sign-in-checker.js';
import { InvalidToken, NotFound } from '#core/common/common.errors.js';
import { hashToken, newToken } from '#core/common/tokens.js';
import { Settings } from '#core/config/settings.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { PersonalData } from '#modules/users/personal-data.js';
import type { User } from '#modules/users/user.entity.js';
import type { UserDto } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import type { TokensDto } from '../auth.dto.js';
import { SignInEnded } from '../auth.events.js';
import type { SessionDto, SessionQuery } from './sessions.dto.js';
import { SessionsRepository } from './sessions.repository.js';
import { SignInHooks } from './sign-in-hooks.js';

@Injectable()
export class SessionsService {
  constructor(
    private readonly sessionsRepository: SessionsRepository,
    private readonly usersService: UsersService,
    private readonly signInHooks: SignInHooks,
    private readonly jwtService: JwtService,
    private readonly events: Events,
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async callerOf(sessionId: string): Promise<Caller | undefined> {
    const row = await this.sessionsRepository.findCaller(sessionId);
    if (!row) return undefined;
    const { isStaffWithoutSecondFactor, ...caller } = row;
    return isStaffWithoutSecondFactor && this.settings.store.requireStaffSecondFactor
      ? { ...caller, roles: ['user'], permissions: [], needsSecondFactor: true }
      : caller;
  }

  /** The sign-in that an access token names, if the token is ours and has not expired. */
  async sessionIdOf(accessToken: string): Promise<string | undefined> {
    const claims = await this.jwtService
      .verifyAsync<AccessTokenClaims>(accessToken, { algorithms: ['HS256'] })
      .catch(() => undefined);
    return claims?.sid;
  }

  async list(caller: SignedIn, query: SessionQuery): Promise<Page<SessionDto>> {
    const page = await this.sessionsRepository.list(caller.id, caller.signInEpoch, query);
    return mapPage(page, ({ id, ip, userAgent, createdAt, expiresAt }) => ({
      id,
      ip,
      userAgent,
      createdAt,
      expiresAt,
      current: id === caller.sessionId,
    }));
  }

  @PersonalData('signIns')
  async allOf(userId: string): Promise<object[]> {
    return (await this.sessionsRepository.allOf(userId)).map(({ ip, userAgent, createdAt }) => ({
      ip,
      userAgent,
      createdAt,
    }));
  }

  async isRecent({ sessionId }: SignedIn): Promise<boolean> {
    const session = await this.sessionsRepository.find(sessionId);
    return session !== null && Date.now() - session.createdAt.getTime() < 600_000;
  }

  /** Signs in a user who has proved who they are. */
  start(user: User): Promise<TokensDto> {
    return this.unitOfWork.run(async () => {
      await this.usersService.recordSignIn(user.id);
      const { address: ip, userAgent } = this.requestContext;
      const id = await this.sessionsRepository.create({
        userId: user.id,
        epoch: user.signInEpoch,
        ip,
        userAgent,
        expiresAt: this.expiry(),
      });
      this.unitOfWork.afterCommit(() => this.signInHooks.run(user.id));
      return this.issue(id, this.usersService.toDto(user));
    });
  }

  async refresh(refreshToken: string): Promise<TokensDto> {
    // The error is thrown after the commit, so that the deletion of a replayed token's session is not rolled back.
    const tokens = await this.unitOfWork.run(async () => {
      const use = await this.sessionsRepository.useToken(hashToken(refreshToken));
      const caller = use && (await this.sessionsRepository.findCaller(use.sessionId));
      if (!use || !caller) return undefined;
      if (use.secondsSinceFirstUse > this.settings.REFRESH_GRACE_SECONDS) {
        await this.delete({ userId: caller.id, id: use.sessionId });
        return undefined;
      }
      await this.sessionsRepository.extend(use.sessionId, this.expiry());
      return this.issue(use.sessionId, await this.usersService.get(caller.id));
    });
    if (!tokens) throw new InvalidToken();
    return tokens;
  }

  async logout(caller: SignedIn): Promise<void> {
    await this.delete({ userId: caller.id, id: caller.sessionId });
  }

  async end(userId: string, id: string): Promise<void> {
    if (!(await this.delete({ userId, id }))) throw new NotFound('You have no such sign-in.');
  }

  endOthers(caller: SignedIn): Promise<void> {
    this.events.publish(SignInEnded, { id: caller.id });
    return this.sessionsRepository.deleteOthers(caller.id, caller.sessionId);
  }

  async endAll(userId: string): Promise<void> {
    await this.delete({ userId });
  }

  @Scheduled('clean-up.sessions', HOURLY)
  cleanUp(): Promise<void> {
    return this.sessionsRepository.purge();
  }

  private delete(where: { userId: string; id?: string }): Promise<boolean> {
    return this.unitOfWork.run(() => {
      this.events.publish(SignInEnded, { id: where.userId });
      return this.sessionsRepository.delete(where);
    });
  }

  private async issue(sessionId: string, user: UserDto): Promise<TokensDto> {
    const refreshToken = newToken();
    await this.sessionsRepository.addToken({ hash: hashToken(refreshToken), sessionId, expiresAt: this.expiry() });
    const expiresIn = this.settings.ACCESS_TOKEN_SECONDS;
    const claims: AccessTokenClaims = { sub: user.id, sid: sessionId };
    return { accessToken: this.jwtService.sign(claims, { expiresIn }), refreshToken, expiresIn, user };
  }

  private expiry(): Date {
    return new Date(Date.now() + this.settings.REFRESH_TOKEN_DAYS * 86_400_000);
  }
}
