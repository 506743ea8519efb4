import { ApiSchema, PickType } from '@nestjs/swagger';
import * as check from 'class-validator';
import { type Role, ROLES } from '#core/access/caller.js';
import { isPermission, type Permission } from '#core/access/permissions.js';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { field, type FieldOptions, rule } from '#core/validation/field.js';
import { ChangesOf, EnumListField, ListField, RawTextField, TextField } from '#core/validation/fields.js';
import { MAX_LIST_ITEMS } from '#core/validation/limits.js';
import { IdListField } from '#core/validation/list-fields.js';

/** Only the form of each name is checked here, since plugins add permissions. */
export function PermissionsField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    { example: ['orders:read', 'orders:ship'], description: 'Names from `GET /permissions`.', ...options },
    { type: 'array', items: { type: 'string', maxLength: 81 }, maxItems: MAX_LIST_ITEMS, uniqueItems: true },
    check.IsArray(),
    check.ArrayMaxSize(MAX_LIST_ITEMS),
    check.ArrayUnique({ message: '$property must not repeat a value' }),
    rule('invalid_format', 'must hold only permissions such as orders:read', (names: unknown[]) =>
      names.every((name) => typeof name === 'string' && isPermission(name)),
    ),
  );
}

export function RoleIdsField(options: FieldOptions = {}): PropertyDecorator {
  return IdListField({ example: [], description: "The store's own roles, from `GET /roles`.", ...options });
}

@ApiSchema({ description: 'One thing that staff can be allowed to do.' })
export class PermissionDto {
  @TextField({ max: 81, example: 'orders:ship' })
  name!: string;

  @RawTextField({ max: 1000, example: 'Ship orders, correct their tracking, and complete them.' })
  description!: string;

  @EnumListField(ROLES, { example: ['admin'], description: 'The built-in roles that hold it.' })
  roles!: Role[];
}

@ApiSchema({ description: 'Permissions, unpaged. Plugins and later releases add to them.' })
export class PermissionListDto {
  @ListField(PermissionDto)
  items!: PermissionDto[];
}

@ApiSchema({ description: 'A named set of permissions, to give to staff.' })
export class StaffRoleDto extends EditableDto {
  @TextField({ max: 100, example: 'Packer' })
  name!: string;

  @PermissionsField()
  permissions!: Permission[];
}

export class StaffRolePageDto extends PageOf(StaffRoleDto) {}

@ApiSchema({ description: 'A role to create.' })
export class NewStaffRoleDto extends PickType(StaffRoleDto, ['name', 'permissions']) {}

@ApiSchema({ description: 'The fields of a role to change.' })
export class StaffRoleChangesDto extends ChangesOf(NewStaffRoleDto) {}

export class StaffRoleQuery extends ListQuery('StaffRole', 'name') {}
