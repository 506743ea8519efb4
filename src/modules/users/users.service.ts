import { Injectable } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import { type Caller, hasRole, type Role } from '#core/access/caller.js';
import { Forbidden, found, InvalidToken } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience } from '#core/validation/custom-fields/custom-field.js';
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
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string, audience?: Audience): Promise<UserDto> {
    return this.toDto(found(await this.usersRepository.find({ id }), 'user'), audience);
  }

  /** Without an `audience`, the account as its owner sees it. */
  toDto(user: User, audience: Audience = hasRole(user, 'admin') ? 'staff' : 'public'): UserDto {
    return toUserDto(user, this.customFieldRegistry.view('user', user.customFields, audience));
  }

  /** Keeps other changes to the account, and its closing, waiting until the unit of work ends. */
  async lock(id: string): Promise<User> {
    return found(await this.usersRepository.findForEdit(id), 'user');
  }

  async namesOf(ids: string[]): Promise<Map<string, string>> {
    return new Map((await this.usersRepository.findAll(ids)).map(({ id, name }) => [id, name]));
  }

  /** Where mail for an account goes now. A closed one gets none. */
  findOpenAccountEmail(id: string): Promise<string | undefined> {
    return this.usersRepository.findOpenAccountEmail(id);
  }

  async list(query: UserQuery): Promise<Page<UserDto>> {
    return mapPage(await this.usersRepository.list(query), (user) => this.toDto(user, 'staff'));
  }

  hasActiveAdmin(): Promise<boolean> {
    return this.usersRepository.hasActiveAdmin();
  }

  async create(
    { email, name, password, roles = ['user'] }: NewUserDto,
    { emailVerified = false } = {},
  ): Promise<UserDto> {
    const passwordHash = await hashPassword(password);
    return this.toDto(await this.add({ email, name, roles, emailVerified, passwordHash }), 'staff');
  }

  /** Takes a hash, so that a caller can do the slow hashing before it opens its unit of work. */
  add(user: NewUser): Promise<User> {
    return this.unitOfWork.run(async () => {
      const added = await this.usersRepository.save({ ...user, username: null, pendingEmail: null, closedAt: null });
      this.events.publish(UserRegistered, { id: added.id, changes: { roles: { from: null, to: added.roles } } });
      return added;
    });
  }

  /** `caller` is null for a plugin. */
  update(caller: Caller | null, id: string, changes: UserChangesDto, expected: ExpectedVersions): Promise<UserDto> {
    const writer = caller ? (hasRole(caller, 'admin') ? 'staff' : 'customer') : 'plugin';
    return this.unitOfWork.run(async () => {
      const removesAdmin = changes.active === false || changes.roles?.includes('admin') === false;
      if (removesAdmin) await this.usersRepository.lockAdmins();
      const user = await this.lock(id);
      assertVersion(user, expected);

      if (user.closedAt) throw new AccountClosed();
      if (removesAdmin) await this.assertNotLastAdmin(user);
      if (id === caller?.id && changes.roles && gainsRole(user.roles, changes.roles)) {
        throw Forbidden.at('roles', 'No one can give themselves a role.');
      }
      if (user.active && changes.active === false) user.signInEpoch++;
      this.events.publish(UserUpdated, {
        id,
        changes: changesOf<Pick<User, 'roles' | 'active'>>(user, changes, ['roles', 'active']),
      });
      const customFields = this.customFieldRegistry.merge('user', user.customFields, changes.customFields, writer);
      const saved = await this.usersRepository.save({ ...changes, customFields }, user);
      return this.toDto(saved, writer === 'customer' ? 'public' : 'staff');
    });
  }

  /** Removes the personal data. The row stays, because orders and the audit log refer to it. */
  close({ id, signInEpoch }: Pick<User, 'id' | 'signInEpoch'>): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.usersRepository.lockAdmins();
      const user = await this.usersRepository.findForEdit(id);
      if (user?.signInEpoch !== signInEpoch) throw new InvalidToken();
      await this.assertNotLastAdmin(user);

      const anonymous = {
        email: `${randomUUID()}@closed.invalid`,
        name: 'Closed account',
        username: null,
        bio: '',
        customFields: {},
      };
      const closed = {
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
      await this.usersRepository.save({ ...anonymous, ...closed, roles: ['user'], signInEpoch: signInEpoch + 1 }, user);
    });
  }

  private async assertNotLastAdmin(user: User): Promise<void> {
    if (user.active && hasRole(user, 'admin') && !(await this.usersRepository.hasActiveAdmin(user.id)))
      throw new LastAdmin();
  }
}

function gainsRole(before: Role[], after: Role[]): boolean {
  const stepsDown = before.includes('admin') && !after.includes('admin');
  return !stepsDown && after.some((role) => !before.includes(role));
}
