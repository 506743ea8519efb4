import { Body, Controller, Delete, Get, Patch, Query, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import { RoleNameTaken } from '../users.errors.js';
import { RightsService } from './rights.service.js';
import {
  NewStaffRoleDto,
  PermissionListDto,
  StaffRoleChangesDto,
  StaffRoleDto,
  StaffRolePageDto,
  StaffRoleQuery,
} from './roles.dto.js';
import { RolesService } from './roles.service.js';

@ApiTags('Roles')
@Controller()
export class RolesController {
  constructor(
    private readonly rolesService: RolesService,
    private readonly rightsService: RightsService,
  ) {}

  @Get('permissions')
  @Endpoint({
    id: 'listPermissions',
    summary: 'List the permissions that a role can hold',
    access: 'users:read',
    returns: PermissionListDto,
  })
  permissions(): PermissionListDto {
    return this.rightsService.list();
  }

  @Get('users/me/permissions')
  @Endpoint({
    id: 'listOwnPermissions',
    summary: 'List the permissions that you, or this API key, hold',
    access: 'user',
    returns: PermissionListDto,
  })
  ownPermissions(@CurrentCaller() caller: Caller): PermissionListDto {
    return this.rightsService.list(caller);
  }

  @Get('roles')
  @Endpoint({ id: 'listRoles', summary: "List the store's own roles", access: 'users:read', returns: StaffRolePageDto })
  list(@Query() query: StaffRoleQuery): Promise<StaffRolePageDto> {
    return this.rolesService.list(query);
  }

  @Post('roles')
  @Endpoint({
    id: 'createRole',
    summary: 'Create a role',
    description: 'You must hold each of its permissions. Give it to a user with `roleIds`.',
    access: 'roles:write',
    returns: StaffRoleDto,
    created: '/roles/{id}',
    errors: [RoleNameTaken],
  })
  create(@CurrentCaller() caller: Caller, @Body() values: NewStaffRoleDto): Promise<StaffRoleDto> {
    return this.rolesService.create(caller, values);
  }

  @Get('roles/:id')
  @Endpoint({ id: 'getRole', summary: 'Read a role', access: 'users:read', returns: StaffRoleDto })
  get(@IdParam() id: string): Promise<StaffRoleDto> {
    return this.rolesService.get(id);
  }

  @Patch('roles/:id')
  @Endpoint({
    id: 'updateRole',
    summary: 'Edit a role',
    description: "It holds from its holders' next request. You must hold all that the role and its holders do.",
    access: 'roles:write',
    returns: StaffRoleDto,
    errors: [RoleNameTaken],
  })
  update(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() changes: StaffRoleChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<StaffRoleDto> {
    return this.rolesService.update(caller, id, changes, expected);
  }

  @Delete('roles/:id')
  @Endpoint({ id: 'deleteRole', summary: 'Delete a role, and take it from its holders', access: 'roles:write' })
  delete(@CurrentCaller() caller: Caller, @IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.rolesService.delete(caller, id, expected);
  }
}
