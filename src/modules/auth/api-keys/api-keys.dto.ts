import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { type Role, ROLES } from '#core/access/caller.js';
import type { Permission } from '#core/access/permissions.js';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { ChangesOf, EnumListField, IdField, RawTextField, TextField, TimeField } from '#core/validation/fields.js';
import { PermissionsField } from '#modules/users/roles/roles.dto.js';
import type { ApiKey } from './api-key.entity.js';

@ApiSchema({ description: 'A credential with which a server acts for a user. The secret itself is not shown.' })
export class ApiKeyDto {
  @IdField()
  id!: string;

  @TextField({ max: 200, example: 'Warehouse' })
  name!: string;

  @EnumListField(ROLES, { description: 'A key never has more than its owner has at that moment.' })
  roles!: Role[];

  @PermissionsField({
    nullable: true,
    example: null,
    description: 'Narrows the key to these permissions, whatever its `roles`. With `null` it has those of its `roles`.',
  })
  permissions!: Permission[] | null;

  @TimeField({ nullable: true, example: '2099-01-01T00:00:00.000Z' })
  expiresAt!: Date | null;

  @TimeField({ nullable: true, description: 'To the minute.' })
  lastUsedAt!: Date | null;

  @TimeField()
  createdAt!: Date;
}

export class ApiKeyPageDto extends PageOf(ApiKeyDto) {}

export class ApiKeyQuery extends ListQuery('ApiKey') {}

@ApiSchema({ description: 'An API key to create. Without `roles` or `permissions` it has the rights of a customer.' })
export class NewApiKeyDto extends IntersectionType(
  PickType(ApiKeyDto, ['name']),
  ChangesOf(PickType(ApiKeyDto, ['roles', 'permissions', 'expiresAt'])),
) {}

@ApiSchema({ description: 'A new API key, with its secret.' })
export class CreatedApiKeyDto extends ApiKeyDto {
  @RawTextField({
    max: 100,
    example: 'thk_q0XkM3v9Lr2b7TzYp5Hc8WnJd4Fs6Ga1Ue0Ko3Ri9Vx',
    description: 'Shown only now. Send it as a Bearer token.',
  })
  key!: string;
}

export function toApiKeyDto({ id, name, roles, permissions, expiresAt, lastUsedAt, createdAt }: ApiKey): ApiKeyDto {
  return { id, name, roles, permissions, expiresAt, lastUsedAt, createdAt };
}
