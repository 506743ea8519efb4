import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import type { Caller, SignedIn } from '../../../core/access/caller.js';
import type { AccessTokenClaims } from '../../../core/access/sign-in-checker.js';
import { Settings } from '../../../core/config/settings.js';
import { UnitOfWork } from '../../../core/database/unit-of-work.js';
import { InvalidToken, NotFound } from '../../../core/errors/common.errors.js';
import { Events } from '../../../core/events/events.js';
import { RequestContext } from '../../../core/http/request-context.js';
import { HOURLY, Scheduled } from '../../../core/jobs/job.js';
import { mapPage, type Page, type PageQuery } from '../../../core/paging/page.dto.js';
import { hashToken, newToken } from '../../../core/text/tokens.js';
import type { User } from '../../users/user.entity.js';
import { toUserDto, type UserDto } from '../../users/users.dto.js';
import { UsersService } from '../../users/users.service.js';
import type { TokensDto } from '../auth.dto.js';
import { SignInEnded } from '../auth.events.js';
import type { SessionDto } from './sessions.dto.js';
import { SessionsRepository } from './sessions.repository.js';

@Injectable()
export class SessionsService {
  constructor(
    private readonly sessions: SessionsRepository,
    private readonly users: UsersService,
    private readonly jwt: JwtService,
    private readonly events: Events,
    private readonly context: RequestContext,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  callerOf(sessionId: string): Promise<Caller | undefined> {
    return this.sessions.findCaller(sessionId);
  }

  /** The sign-in that an access token names, if the token is ours and has not expired. */
  async idIn(accessToken: string): Promise<string | undefined> {
    const claims = await this.jwt
      .verifyAsync<AccessTokenClaims>(accessToken, { algorithms: ['HS256'] })
      .catch(() => undefined);
    return claims?.sid;
  }

  async list(caller: SignedIn, query: PageQuery): Promise<Page<SessionDto>> {
    const page = await this.sessions.list(caller.id, caller.signInEpoch, query);
    return mapPage(page, ({ id, ip, userAgent, createdAt, expiresAt }) => ({
      id,
      ip,
      userAgent,
      createdAt,
      expiresAt,
      current: id === caller.sessionId,
    }));
  }

  async isRecent({ sessionId }: SignedIn): Promise<boolean> {
    const session = await this.sessions.find(sessionId);
    return session !== null && Date.now() - session.createdAt.getTime() < 600_000;
  }

  /** Signs in a user who has proved who they are. */
  start(user: User): Promise<TokensDto> {
    return this.unitOfWork.run(async () => {
      const { address: ip, userAgent } = this.context;
      const id = await this.sessions.create({
        userId: user.id,
        epoch: user.signInEpoch,
        ip,
        userAgent,
        expiresAt: this.expiry(),
      });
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
        await this.delete({ userId: caller.id, id: use.sessionId });
        return undefined;
      }
      await this.sessions.extend(use.sessionId, this.expiry());
      return this.issue(use.sessionId, await this.users.get(caller.id));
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
    return this.sessions.deleteOthers(caller.id, caller.sessionId);
  }

  async endAll(userId: string): Promise<void> {
    await this.delete({ userId });
  }

  @Scheduled('clean-up.sessions', HOURLY)
  cleanUp(): Promise<void> {
    return this.sessions.purge();
  }

  private delete(where: { userId: string; id?: string }): Promise<boolean> {
    return this.unitOfWork.run(() => {
      this.events.publish(SignInEnded, { id: where.userId });
      return this.sessions.delete(where);
    });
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
