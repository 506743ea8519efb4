import { Injectable } from '@nestjs/common';
import { hasPermission, hasRole, holdsAll, type Rights, ROLES } from '#core/access/caller.js';
import { PermissionRegistry } from '#core/access/permission-registry.js';
import type { Permission } from '#core/access/permissions.js';
import { fault, Forbidden, invalid } from '#core/common/common.errors.js';
import { User } from '../user.entity.js';
import { PermissionListDto } from './roles.dto.js';
import { RolesRepository } from './roles.repository.js';

/** The built-in roles and the store's own that a user holds, or is to get. */
export type HeldRoles = Pick<User, 'roles' | 'roleIds'>;

/** Keeps anyone from granting a right that they lack, and from changing someone who holds one. */
@Injectable()
export class RightsService {
  constructor(
    private readonly rolesRepository: RolesRepository,
    private readonly permissionRegistry: PermissionRegistry,
  ) {}

  /** Every permission of the store, or those that `holder` has. */
  list(holder?: Rights): PermissionListDto {
    const items = this.permissionRegistry.all
      .filter(({ name }) => !holder || hasPermission(holder, name))
      .map(({ name, description }) => ({
        name,
        description,
        roles: ROLES.filter((role) => hasPermission({ roles: [role] }, name)),
      }));
    return { items };
  }

  async rightsOf({ roles, roleIds }: HeldRoles): Promise<Rights> {
    return { roles, permissions: (await this.rolesRepository.findAll(roleIds)).flatMap((role) => role.permissions) };
  }

  async allExist(roleIds: string[]): Promise<boolean> {
    return (await this.rolesRepository.findAll(roleIds)).length === roleIds.length;
  }

  async assertMayChange(caller: Rights, user: HeldRoles): Promise<void> {
    if (!holdsAll(caller, await this.rightsOf(user)))
      throw new Forbidden('This user holds a right that you do not, so you cannot change them.');
  }

  /** `caller` is null for a plugin, which may grant any role that exists. */
  async assertMayGrant(caller: Rights | null, { roles = [], roleIds = [] }: Partial<HeldRoles>): Promise<void> {
    const granted = await this.rolesRepository.findAll(roleIds);
    if (granted.length < roleIds.length)
      throw invalid(fault('roleIds', 'not_found', 'names a role that does not exist'));
    if (!caller) return;
    const builtIn = roles.find((role) => !hasRole(caller, role));
    if (builtIn) throw Forbidden.at('roles', `You cannot grant the role ${builtIn}, which you do not hold.`);
    this.assertHolds(
      caller,
      granted.flatMap((role) => role.permissions),
      'roleIds',
    );
  }

  assertHolds(caller: Rights, permissions: Permission[], field: string): void {
    const lacking = permissions.find((permission) => !hasPermission(caller, permission));
    if (lacking) throw Forbidden.at(field, `This takes the permission ${lacking}, which you do not hold.`);
  }

  assertDefined(permissions: Permission[]): void {
    const unknown = permissions.find((name) => !this.permissionRegistry.has(name));
    if (unknown) throw invalid(fault('permissions', 'invalid_choice', `holds ${unknown}, which is no permission`));
  }
}
