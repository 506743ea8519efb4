import { Injectable } from '@nestjs/common';
import type { Caller } from '../../core/access/caller.js';
import { UnitOfWork } from '../../core/database/unit-of-work.js';
import { normalizeEmail } from '../../core/validation/fields.js';
import { CredentialsService } from '../users/credentials.service.js';
import { hashPassword } from '../users/passwords.js';
import type { RegistrationDto } from '../users/users.dto.js';
import { UsersService } from '../users/users.service.js';
import type { LoginDto, PasswordChangeDto, TokensDto } from './auth.dto.js';
import { InvalidCredentials } from './auth.errors.js';
import { SessionsService } from './sessions/sessions.service.js';

@Injectable()
export class AuthService {
  constructor(
    private readonly users: UsersService,
    private readonly credentials: CredentialsService,
    private readonly sessions: SessionsService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async register({ email, name, password }: RegistrationDto): Promise<TokensDto> {
    const passwordHash = await hashPassword(password);
    return this.unitOfWork.run(async () =>
      this.sessions.start(await this.users.add({ email, name, passwordHash, roles: ['user'] })),
    );
  }

  async login({ email, password }: LoginDto): Promise<TokensDto> {
    const user = await this.credentials.identify(normalizeEmail(email), password);
    if (!user) throw new InvalidCredentials();
    return this.sessions.start(user);
  }

  async changePassword(caller: Caller, { currentPassword, newPassword }: PasswordChangeDto): Promise<TokensDto> {
    const user = await this.credentials.confirm(caller.id, currentPassword, 'currentPassword');
    const passwordHash = await hashPassword(newPassword);
    return this.unitOfWork.run(async () =>
      this.sessions.start(await this.credentials.changePassword(user, passwordHash)),
    );
  }
}
