import { Injectable } from '@nestjs/common';
import type { SignedIn } from '../../core/access/caller.js';
import { UnitOfWork } from '../../core/database/unit-of-work.js';
import { RequestContext } from '../../core/http/request-context.js';
import { RateLimits } from '../../core/rate-limits/rate-limits.js';
import { CredentialsService } from '../users/credentials.service.js';
import { hashPassword } from '../users/passwords.js';
import type { RegistrationDto } from '../users/users.dto.js';
import { UsersService } from '../users/users.service.js';
import type { LoginDto, PasswordChangeDto, ProofDto, TokensDto } from './auth.dto.js';
import { LIMITS } from './auth.limits.js';
import { ProofService } from './proof.service.js';
import { RevocationService } from './revocation.service.js';
import { SessionsService } from './sessions/sessions.service.js';

@Injectable()
export class AuthService {
  constructor(
    private readonly users: UsersService,
    private readonly credentials: CredentialsService,
    private readonly proof: ProofService,
    private readonly sessions: SessionsService,
    private readonly revocation: RevocationService,
    private readonly limits: RateLimits,
    private readonly context: RequestContext,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async register({ email, name, password }: RegistrationDto): Promise<TokensDto> {
    await this.limits.count(LIMITS.register, this.context.network);
    const passwordHash = await hashPassword(password);
    return this.unitOfWork.run(async () =>
      this.sessions.start(await this.users.add({ email, name, passwordHash, roles: ['user'], emailVerified: false })),
    );
  }

  async login({ email, password, code }: LoginDto): Promise<TokensDto> {
    const user = await this.proof.identify(email, password);
    await this.proof.demandCode(user, code);
    return this.sessions.start(user);
  }

  async changePassword(caller: SignedIn, { currentPassword, newPassword }: PasswordChangeDto): Promise<TokensDto> {
    await this.proof.confirmPassword(caller, currentPassword, 'currentPassword');
    const passwordHash = await hashPassword(newPassword);
    return this.unitOfWork.run(async () =>
      this.sessions.start(await this.credentials.setPassword(await this.credentials.lock(caller), passwordHash)),
    );
  }

  async closeAccount(caller: SignedIn, proof: ProofDto): Promise<void> {
    await this.proof.confirm(caller, proof);
    await this.unitOfWork.run(async () => {
      await this.users.close(caller);
      await this.revocation.revokeAll(caller.id);
    });
  }
}
