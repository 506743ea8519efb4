import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Caller, hasRole, type Role } from '#core/access/caller.js';
import { Forbidden, found, InvalidToken } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience, Writer } from '#core/validation/custom-fields/custom-field.js';
import { hashPassword } from './passwords.js';
import { type HeldRoles, RightsService } from './roles/rights.service.js';
import type { User } from './user.entity.js';
import {
  type NewUserDto,
  ProfileChangesDto,
  toUserDto,
  type UserChangesDto,
  type UserDto,
  type UserQuery,
} from './users.dto.js';
import { AccountClosed, LastAdmin } from './users.errors.js';
import { UserClosed, UserRegistered, UserUpdated } from './users.events.js';
import { UsersRepository } from './users.repository.js';

export type NewUser = Pick<User, 'email' | 'name' | 'roles' | 'passwordHash' | 'emailVerified'> & Partial<HeldRoles>;

const AUDITED = ['roles', 'roleIds', 'customerGroupId', 'active'] satisfies (keyof User)[];

@Injectable()
export class UsersService {
  constructor(
    private readonly usersRepository: UsersRepository,
    private readonly rightsService: RightsService,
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

  /** As `lock`, for a change that a closed account must not get. */
  async lockOpen(id: string, expected?: ExpectedVersions): Promise<User> {
    const user = await this.lock(id);
    assertVersion(user, expected);
    if (user.closedAt) throw new AccountClosed();
    return user;
  }

  async findAll(ids: string[]): Promise<Map<string, User>> {
    return new Map((await this.usersRepository.findAll(ids)).map((user) => [user.id, user]));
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

  /** Keeps other changes to roles, and to who holds them, waiting until the unit of work ends. */
  lockRights(): Promise<void> {
    return this.usersRepository.lockRights();
  }

  recordSignIn(id: string): Promise<void> {
    return this.usersRepository.recordSignIn(id);
  }

  /** Without a `caller`, any roles may be given. */
  async create(
    { email, name, password, roles = ['user'], roleIds }: NewUserDto,
    { emailVerified = false, caller = null }: { emailVerified?: boolean; caller?: Caller | null } = {},
  ): Promise<UserDto> {
    const passwordHash = await hashPassword(password);
    return this.unitOfWork.run(async () => {
      if (roleIds) await this.lockRights();
      await this.rightsService.assertMayGrant(caller, { roles, roleIds });
      return this.toDto(await this.add({ email, name, roles, roleIds, emailVerified, passwordHash }), 'staff');
    });
  }

  /**
   * Takes a hash, so that a caller can do the slow hashing before it opens its unit of work. An address that is verified
   * from the start is claimed too: no one else has had the account.
   */
  add({ roleIds = [], ...user }: NewUser): Promise<User> {
    return this.unitOfWork.run(async () => {
      const unset = { username: null, pendingEmail: null, closedAt: null, customerGroupId: null };
      const added = await this.usersRepository.save({ ...user, ...unset, roleIds, emailClaimed: user.emailVerified });
      const changes = valuesOf(added, roleIds.length > 0 ? ['roles', 'roleIds'] : ['roles']);
      this.events.publish(UserRegistered, { id: added.id, changes });
      return added;
    });
  }

  updateProfile(caller: Caller, changes: ProfileChangesDto, expected: ExpectedVersions): Promise<UserDto> {
    const writer = hasRole(caller, 'admin') ? 'staff' : 'customer';
    return this.unitOfWork.run(async () => this.save(await this.lockOpen(caller.id, expected), changes, writer));
  }

  /** `caller` is null for a plugin. */
  update(caller: Caller | null, id: string, changes: UserChangesDto, expected: ExpectedVersions): Promise<UserDto> {
    return this.unitOfWork.run(async () => {
      const removesAdmin = changes.active === false || changes.roles?.includes('admin') === false;
      if (removesAdmin || changes.roleIds) await this.lockRights();
      const user = await this.lockOpen(id, expected);
      if (caller) await this.rightsService.assertMayChange(caller, user);
      await this.rightsService.assertMayGrant(caller, changes);

      if (removesAdmin) await this.assertNotLastAdmin(user);
      if (id === caller?.id && changes.roles && gainsRole(user.roles, changes.roles)) {
        throw Forbidden.at('roles', 'No one can give themselves a role.');
      }
      if (user.active && changes.active === false) user.signInEpoch++;
      return this.save(user, changes, caller ? 'staff' : 'plugin');
    });
  }

  /** Removes the personal data. The row stays, because orders and the audit log refer to it. */
  close({ id, signInEpoch }: Pick<User, 'id' | 'signInEpoch'>): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.lockRights();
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
        emailClaimed: false,
        lastSignInAt: null,
        closedAt: new Date(),
        signInEpoch: signInEpoch + 1,
      };
      const rights = { roles: ['user' as const], roleIds: [], customerGroupId: null, active: false };
      this.events.publish(UserClosed, { id, changes: changesOf(user, rights, AUDITED) });
      await this.usersRepository.save({ ...anonymous, ...closed, ...rights }, user);
    });
  }

  private async save(
    user: User,
    { customFields: given, ...changes }: UserChangesDto,
    writer: Writer,
  ): Promise<UserDto> {
    this.events.publish(UserUpdated, { id: user.id, changes: changesOf(user, changes, AUDITED) });
    const customFields = this.customFieldRegistry.merge('user', user.customFields, given, writer);
    const saved = await this.usersRepository.save({ ...changes, customFields }, user);
    return this.toDto(saved, writer === 'customer' ? 'public' : 'staff');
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
