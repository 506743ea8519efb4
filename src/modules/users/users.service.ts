import { Injectable } from '@nestjs/common';
import { type Caller, hasRole, type Role } from '../../core/access/caller.js';
import { assertVersion, type ExpectedVersions } from '../../core/database/editable.entity.js';
import { UnitOfWork } from '../../core/database/unit-of-work.js';
import { Forbidden, found } from '../../core/errors/common.errors.js';
import { mapPage, type Page } from '../../core/paging/page.dto.js';
import { hashPassword } from './passwords.js';
import type { User } from './user.entity.js';
import { type NewUserDto, toUserDto, type UserChangesDto, type UserDto, type UserQuery } from './users.dto.js';
import { LastAdmin } from './users.errors.js';
import { UsersRepository } from './users.repository.js';

export type NewUser = Pick<User, 'email' | 'name' | 'roles' | 'passwordHash'>;

@Injectable()
export class UsersService {
  constructor(
    private readonly users: UsersRepository,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<UserDto> {
    return toUserDto(found(await this.users.find({ id }), 'user'));
  }

  async list(query: UserQuery): Promise<Page<UserDto>> {
    return mapPage(await this.users.list(query), toUserDto);
  }

  hasActiveAdmin(): Promise<boolean> {
    return this.users.hasActiveAdmin();
  }

  async create({ email, name, password, roles = ['user'] }: NewUserDto): Promise<UserDto> {
    return toUserDto(await this.add({ email, name, roles, passwordHash: await hashPassword(password) }));
  }

  /** For a caller that has a unit of work of its own, and so hashed the password before it. */
  add(user: NewUser): Promise<User> {
    return this.unitOfWork.run(() => this.users.save(user));
  }

  update(caller: Caller, id: string, changes: UserChangesDto, expected: ExpectedVersions): Promise<UserDto> {
    return this.unitOfWork.run(async () => {
      const removesAdmin = changes.active === false || changes.roles?.includes('admin') === false;
      if (removesAdmin) await this.users.lockAdmins();
      const user = found(await this.users.findForEdit(id), 'user');
      assertVersion(user, expected);

      if (removesAdmin && user.active && hasRole(user, 'admin') && !(await this.users.hasActiveAdmin(id))) {
        throw new LastAdmin();
      }
      if (id === caller.id && changes.roles && gainsRole(user.roles, changes.roles)) {
        throw Forbidden.at('roles', 'No one can give themselves a role.');
      }
      if (user.active && changes.active === false) user.signInEpoch++;
      return toUserDto(await this.users.save(changes, user));
    });
  }
}

function gainsRole(before: Role[], after: Role[]): boolean {
  const stepsDown = before.includes('admin') && !after.includes('admin');
  return !stepsDown && after.some((role) => !before.includes(role));
}
