import { Injectable } from '@nestjs/common';
import type { SignedIn } from '#core/access/caller.js';
import { RequestContext } from '#core/access/request-context.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import { hashPassword } from '#modules/users/passwords.js';
import type { User } from '#modules/users/user.entity.js';
import type { RegistrationDto } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import type { LoginDto, PasswordChangeDto, ProofDto, TokensDto } from './auth.dto.js';
import { InvalidCredentials } from './auth.errors.js';
import { LIMITS } from './auth.limits.js';
import { ProofService } from './proof.service.js';
import { RevocationService } from './revocation.service.js';
import { CodesService } from './second-factor/codes.service.js';
import { SessionsService } from './sessions/sessions.service.js';

/** A user who gave the right password and still owes a code. It is void once their `signInEpoch` changes. */
export type PendingLogin = Pick<User, 'id' | 'signInEpoch'>;

@Injectable()
export class AuthService {
  constructor(
    private readonly usersService: UsersService,
    private readonly credentialsService: CredentialsService,
    private readonly proofService: ProofService,
    private readonly codesService: CodesService,
    private readonly sessionsService: SessionsService,
    private readonly revocationService: RevocationService,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async register({ email, name, password }: RegistrationDto): Promise<TokensDto> {
    await this.rateLimits.count(LIMITS.register, this.requestContext.network);
    const passwordHash = await hashPassword(password);
    return this.unitOfWork.run(async () =>
      this.sessionsService.start(
        await this.usersService.add({ email, name, passwordHash, roles: ['user'], emailVerified: false }),
      ),
    );
  }

  async login({ email, password, code }: LoginDto): Promise<TokensDto> {
    const user = await this.proofService.authenticate(email, password);
    await this.proofService.verifySecondFactor(user, code);
    return this.sessionsService.start(user);
  }

  /** The first step of a two-step login, for a form that asks for the code on a separate page. */
  async beginLogin({ email, password }: LoginDto): Promise<TokensDto | PendingLogin> {
    const user = await this.proofService.authenticate(email, password);
    return (await this.codesService.isRequired(user.id))
      ? { id: user.id, signInEpoch: user.signInEpoch }
      : this.sessionsService.start(user);
  }

  async finishLogin({ id, signInEpoch }: PendingLogin, code: string): Promise<TokensDto> {
    const user = await this.credentialsService.find({ id });
    if (user?.signInEpoch !== signInEpoch) throw new InvalidCredentials();
    await this.proofService.verifySecondFactor(user, code);
    return this.sessionsService.start(user);
  }

  async changePassword(caller: SignedIn, { currentPassword, newPassword }: PasswordChangeDto): Promise<TokensDto> {
    await this.proofService.confirmPassword(caller, currentPassword, 'currentPassword');
    const passwordHash = await hashPassword(newPassword);
    return this.unitOfWork.run(async () =>
      this.sessionsService.start(
        await this.credentialsService.setPassword(await this.credentialsService.lock(caller), passwordHash),
      ),
    );
  }

  async closeAccount(caller: SignedIn, proof: ProofDto): Promise<void> {
    await this.proofService.reauthenticate(caller, proof);
    await this.unitOfWork.run(async () => {
      await this.usersService.close(caller);
      await this.revocationService.revokeAll(caller.id);
    });
  }
}
