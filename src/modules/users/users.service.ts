import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Caller, hasRole, type Role } from '#core/access/caller.js';
import { Forbidden, found, InvalidToken } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { hashPassword } from './passwords.js';
import type { User } from './user.entity.js';
import { type NewUserDto, toUserDto, type UserChangesDto, type UserDto, type UserQuery } from './users.dto.js';
import { AccountClosed, LastAdmin } from './users.errors.js';
import { UserClosed, UserRegistered, UserUpdated } from './users.events.js';
import { UsersRepository } from './users.repository.js';

export type NewUser = Pick<User, 'email' | 'name' | 'roles' | 'passwordHash' | 'emailVerified'>;

@Injectable()
export class UsersService {
  constructor(
    private readonly usersRepository: UsersRepository,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<UserDto> {
    return toUserDto(found(await this.usersRepository.find({ id }), 'user'));
  }

  async namesOf(ids: string[]): Promise<Map<string, string>> {
    return new Map((await this.usersRepository.findAll(ids)).map(({ id, name }) => [id, name]));
  }

  /** Where mail for an account goes now. A closed one gets none. */
  mailboxOf(id: string): Promise<string | undefined> {
    return this.usersRepository.mailboxOf(id);
  }

  async list(query: UserQuery): Promise<Page<UserDto>> {
    return mapPage(await this.usersRepository.list(query), toUserDto);
  }

  hasActiveAdmin(): Promise<boolean> {
    return this.usersRepository.hasActiveAdmin();
  }

  async create(
    { email, name, password, roles = ['user'] }: NewUserDto,
    { emailVerified = false } = {},
  ): Promise<UserDto> {
    return toUserDto(await this.add({ email, name, roles, emailVerified, passwordHash: await hashPassword(password) }));
  }

  /** For a caller that has a unit of work of its own, and so hashed the password before it. */
  add(user: NewUser): Promise<User> {
    return this.unitOfWork.run(async () => {
      const added = await this.usersRepository.save({ ...user, username: null, pendingEmail: null, closedAt: null });
      this.events.publish(UserRegistered, { id: added.id, changes: { roles: { from: null, to: added.roles } } });
      return added;
    });
  }

  update(caller: Caller, id: string, changes: UserChangesDto, expected: ExpectedVersions): Promise<UserDto> {
    return this.unitOfWork.run(async () => {
      const removesAdmin = changes.active === false || changes.roles?.includes('admin') === false;
      if (removesAdmin) await this.usersRepository.lockAdmins();
      const user = found(await this.usersRepository.findForEdit(id), 'user');
      assertVersion(user, expected);

      if (user.closedAt) throw new AccountClosed();
      if (removesAdmin) await this.refuseLastAdmin(user);
      if (id === caller.id && changes.roles && gainsRole(user.roles, changes.roles)) {
        throw Forbidden.at('roles', 'No one can give themselves a role.');
      }
      if (user.active && changes.active === false) user.signInEpoch++;
      this.events.publish(UserUpdated, { id, changes: changesOf(user, changes, ['roles', 'active']) });
      return toUserDto(await this.usersRepository.save(changes, user));
    });
  }

  /** Removes the personal data. The row stays, because orders and the audit log refer to it. */
  close({ id, signInEpoch }: Pick<User, 'id' | 'signInEpoch'>): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.usersRepository.lockAdmins();
      const user = await this.usersRepository.findForEdit(id);
      if (user?.signInEpoch !== signInEpoch) throw new InvalidToken();
      await this.refuseLastAdmin(user);

      const anonymous = { email: `${randomUUID()}@closed.invalid`, name: 'Closed account', username: null, bio: '' };
      const shut = {
        passwordHash: null,
        pendingEmail: null,
        emailVerified: false,
        active: false,
        closedAt: new Date(),
      };
      this.events.publish(UserClosed, {
        id,
        changes: changesOf(user, { roles: ['user'], active: false }, ['roles', 'active']),
      });
      await this.usersRepository.save({ ...anonymous, ...shut, roles: ['user'], signInEpoch: signInEpoch + 1 }, user);
    });
  }

  private async refuseLastAdmin(user: User): Promise<void> {
    if (user.active && hasRole(user, 'admin') && !(await this.usersRepository.hasActiveAdmin(user.id)))
      throw new LastAdmin();
  }
}

function gainsRole(before: Role[], after: Role[]): boolean {
  const stepsDown = before.includes('admin') && !after.includes('admin');
  return !stepsDown && after.some((role) => !before.includes(role));
}
