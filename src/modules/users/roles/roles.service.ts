import { Injectable } from '@nestjs/common';
import { type Caller, holdsAll, ROLES } from '#core/access/caller.js';
import type { Permission } from '#core/access/permissions.js';
import { Forbidden, found } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { allItems, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { RoleNameTaken } from '../users.errors.js';
import { RoleCreated, RoleDeleted, RoleUpdated, UserUpdated } from '../users.events.js';
import { UsersRepository } from '../users.repository.js';
import { RightsService } from './rights.service.js';
import { NewStaffRoleDto, StaffRoleChangesDto, StaffRoleDto, StaffRoleQuery } from './roles.dto.js';
import { RolesRepository } from './roles.repository.js';
import { StaffRole } from './staff-role.entity.js';

const AUDITED: (keyof NewStaffRoleDto)[] = ['name', 'permissions'];

@Injectable()
export class RolesService {
  constructor(
    private readonly rolesRepository: RolesRepository,
    private readonly usersRepository: UsersRepository,
    private readonly rightsService: RightsService,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<StaffRoleDto> {
    return found(await this.rolesRepository.find(id), 'role');
  }

  list(query: StaffRoleQuery): Promise<Page<StaffRoleDto>> {
    return this.rolesRepository.list(query);
  }

  all(): Promise<StaffRoleDto[]> {
    return allItems((page) => this.list({ ...new StaffRoleQuery(), ...page }));
  }

  create(caller: Caller, values: NewStaffRoleDto): Promise<StaffRoleDto> {
    return this.unitOfWork.run(async () => {
      this.assertAllowed(caller, values, []);
      const role = await this.rolesRepository.save(values);
      this.events.publish(RoleCreated, { id: role.id, changes: valuesOf(role, AUDITED) });
      return role;
    });
  }

  update(caller: Caller, id: string, changes: StaffRoleChangesDto, expected: ExpectedVersions): Promise<StaffRoleDto> {
    return this.unitOfWork.run(async () => {
      const role = await this.lock(caller, id, expected);
      this.assertAllowed(caller, changes, role.permissions);
      this.events.publish(RoleUpdated, { id, changes: changesOf(role, changes, AUDITED) });
      return this.rolesRepository.save(changes, role);
    });
  }

  /** Its holders lose it. */
  delete(caller: Caller, id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const role = await this.lock(caller, id, expected);
      for (const user of await this.usersRepository.findHoldersForEdit(id)) {
        const changes = { roleIds: user.roleIds.filter((held) => held !== id) };
        this.events.publish(UserUpdated, { id: user.id, changes: changesOf(user, changes, ['roleIds']) });
        await this.usersRepository.save(changes, user);
      }
      await this.rolesRepository.delete(id);
      this.events.publish(RoleDeleted, { id, changes: valuesOf(role, AUDITED, { deleted: true }) });
    });
  }

  /** Changing a role changes its holders, so the caller must hold all that each of them does. */
  private async lock(caller: Caller, id: string, expected: ExpectedVersions): Promise<StaffRole> {
    await this.usersRepository.lockRights();
    const role = found(await this.rolesRepository.find(id), 'role');
    assertVersion(role, expected);
    this.rightsService.assertHolds(caller, role.permissions, 'permissions');
    for (const holder of await this.usersRepository.findHoldersForEdit(id)) {
      if (!holdsAll(caller, await this.rightsService.rightsOf(holder)))
        throw new Forbidden('Someone with this role holds a right that you do not, so you cannot change it.');
    }
    return role;
  }

  /** A role may keep what it `has` of a plugin that was removed. */
  private assertAllowed(caller: Caller, { name, permissions = [] }: StaffRoleChangesDto, has: Permission[]): void {
    if (ROLES.some((builtIn) => builtIn === name?.toLowerCase())) throw RoleNameTaken.at('name');
    this.rightsService.assertDefined(permissions.filter((permission) => !has.includes(permission)));
    this.rightsService.assertHolds(caller, permissions, 'permissions');
  }
}
