import { Injectable, type Type } from '@nestjs/common';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience } from '#core/validation/custom-fields/custom-field.js';
import { UserChangesDto, type UserDto, UserQuery } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import { checked, checkedId } from './input.js';

/** An account, as the API shows it to admins. */
export type User = UserDto;

/** Reads and changes accounts, with no check of access. Every call joins the running unit of work. */
@Injectable()
export class Users {
  constructor(
    private readonly usersService: UsersService,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** An account by its id, also a closed one. Throws `not_found`. `public` leaves out the private custom fields. */
  async get(id: string, audience: Audience = 'staff'): Promise<User> {
    return this.usersService.get(checkedId(id, 'user'), audience);
  }

  /** Takes the query of `GET /users`. */
  async list(query: Partial<UserQuery> = {}): Promise<Page<User>> {
    return this.usersService.list(checked(UserQuery, query));
  }

  /** Takes the body of `PATCH /users/{id}`. Throws `account_closed` or `last_admin`. */
  async update(id: string, changes: UserChangesDto): Promise<User> {
    return this.usersService.update(null, checkedId(id, 'user'), checked(UserChangesDto, changes), undefined);
  }

  /** Reads an account, and keeps other changes to it, and its closing, waiting until the unit of work ends. */
  async lock(id: string): Promise<User> {
    if (!this.unitOfWork.client) throw new Error('lock() needs a running unit of work.');
    return this.usersService.toDto(await this.usersService.lock(checkedId(id, 'user')), 'staff');
  }

  /**
   * Writes some of the custom fields of the class `type`. If none changes, nothing is written or published. Nor is it
   * for a closed account, so that a late job cannot bring back what was erased.
   */
  setCustomFields<Fields extends object>(
    id: string,
    type: Type<Fields>,
    values: Partial<NoInfer<Fields>>,
  ): Promise<void> {
    return this.unitOfWork.run(async () => {
      const { customFields, closedAt } = await this.lock(id);
      if (this.customFieldRegistry.wouldChange('user', customFields, type, values) && !closedAt)
        await this.update(id, { customFields: values });
    });
  }
}
