import { Injectable } from '@nestjs/common';
import type { SignedIn } from '#core/access/caller.js';
import { RequestContext } from '#core/access/request-context.js';
import { found } from '#core/common/common.errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { Events } from '#core/messaging/events/events.js';
import { normalizeEmail } from '#core/validation/fields.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import { verifyPassword } from '#modules/users/passwords.js';
import type { User } from '#modules/users/user.entity.js';
import type { ProofDto } from './auth.dto.js';
import {
  InvalidCredentials,
  RecentSignInRequired,
  SecondFactorRequired,
  WrongCode,
  WrongPassword,
} from './auth.errors.js';
import { SignInFailed } from './auth.events.js';
import { LIMITS } from './auth.limits.js';
import { CodesService } from './second-factor/codes.service.js';
import { SessionsService } from './sessions/sessions.service.js';

export const CODE_ERRORS = [SecondFactorRequired, WrongCode];
export const PROOF_ERRORS = [WrongPassword, RecentSignInRequired, ...CODE_ERRORS];

/** Verifies passwords and second-factor codes. It is slow and counts failures, so call it outside a unit of work. */
@Injectable()
export class ProofService {
  constructor(
    private readonly credentialsService: CredentialsService,
    private readonly codesService: CodesService,
    private readonly sessionsService: SessionsService,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /**
   * Returns the active user with this password. Failures are limited per client, so a stranger cannot lock the owner
   * out.
   */
  async authenticate(emailOrUsername: string, password: string): Promise<User> {
    const { network } = this.requestContext;
    const attempt = async (): Promise<User | undefined> => {
      const user = await this.credentialsService.findByLogin(emailOrUsername);
      const matches = await verifyPassword(user?.passwordHash, password);
      if (matches && user?.active) return user;
      await this.reportFailure(user, matches ? 'inactive' : user ? 'wrong_password' : 'unknown_account');
      return undefined;
    };
    const user = await this.rateLimits.limitFailures(
      LIMITS.login,
      `${network} ${normalizeEmail(emailOrUsername)}`,
      () => this.rateLimits.limitFailures(LIMITS.loginsOfClient, network, attempt),
    );
    if (!user) throw new InvalidCredentials();
    return user;
  }

  /** If the user has a second factor, requires a valid code and consumes it. */
  async verifySecondFactor(user: User, code: string | undefined): Promise<void> {
    if (!(await this.codesService.isRequired(user.id))) return;
    if (code === undefined) throw SecondFactorRequired.at('code');
    if (await this.rateLimits.limitFailures(LIMITS.code, user.id, () => this.codesService.use(user.id, code))) return;
    await this.reportFailure(user, 'wrong_code');
    throw WrongCode.at('code');
  }

  async confirmPassword({ id }: Pick<User, 'id'>, password: string, field: string): Promise<void> {
    const user = await this.credentialsService.find({ id });
    const right = await this.rateLimits.limitFailures(LIMITS.password, id, () =>
      verifyPassword(user?.passwordHash, password),
    );
    if (!right) throw WrongPassword.at(field);
  }

  /** Requires the password and code again before a sensitive change, so that a stolen token is not enough. */
  async reauthenticate(caller: SignedIn, { password = '', code }: ProofDto): Promise<void> {
    const user = found(await this.credentialsService.find({ id: caller.id }), 'user');
    if (user.passwordHash !== null) await this.confirmPassword(caller, password, 'password');
    else if (!(await this.sessionsService.isRecent(caller))) throw new RecentSignInRequired();
    await this.verifySecondFactor(user, code);
  }

  reportFailure(user: User | null, reason: string): Promise<void> {
    return this.unitOfWork.run(() => {
      this.events.publish(SignInFailed, { id: user?.id ?? null, details: { reason, ip: this.requestContext.address } });
    });
  }
}
