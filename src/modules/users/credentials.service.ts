import { Injectable } from '@nestjs/common';
import { UnitOfWork } from '../../core/database/unit-of-work.js';
import { found } from '../../core/errors/common.errors.js';
import { verifyPassword } from './passwords.js';
import type { User } from './user.entity.js';
import { WrongPassword } from './users.errors.js';
import { UsersRepository } from './users.repository.js';

/** What a user signs in with. Checks are slow on purpose, so call them outside a unit of work. */
@Injectable()
export class CredentialsService {
  constructor(
    private readonly users: UsersRepository,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** The active user whose address and password these are. */
  async identify(email: string, password: string): Promise<User | undefined> {
    const user = await this.users.find({ email });
    const matches = await verifyPassword(user?.passwordHash, password);
    return matches && user?.active ? user : undefined;
  }

  /** Asks a signed-in user for the password again. */
  async confirm(id: string, password: string, field: string): Promise<User> {
    const user = found(await this.users.find({ id }), 'user');
    if (!(await verifyPassword(user.passwordHash, password))) throw WrongPassword.at(field);
    return user;
  }

  /** Ends all sign-ins. Of two changes that confirmed the same password, only the first succeeds. */
  changePassword(confirmed: User, passwordHash: string): Promise<User> {
    return this.unitOfWork.run(async () => {
      const user = found(await this.users.findForEdit(confirmed.id), 'user');
      if (user.passwordHash !== confirmed.passwordHash) throw WrongPassword.at('currentPassword');
      return this.users.save({ passwordHash, signInEpoch: user.signInEpoch + 1 }, user);
    });
  }
}
