import { applyDecorators } from '@nestjs/common';
import { ApiSchema, PickType } from '@nestjs/swagger';
import { type Role, ROLES } from '#core/access/caller.js';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import { CustomValuesField } from '#core/validation/custom-fields/custom-values-field.js';
import { nameEnum } from '#core/validation/enums.js';
import { type FieldOptions, rule, transformText } from '#core/validation/field.js';
import {
  BooleanField,
  ChangesOf,
  EmailField,
  EnumField,
  EnumListField,
  IdField,
  RawTextField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
import { isCommonPassword } from './common-passwords.js';
import { RoleIdsField } from './roles/roles.dto.js';
import type { User } from './user.entity.js';

nameEnum(ROLES, 'Role', 'A built-in role: buy, also edit the catalogue and the blog, or everything.');

export function NewPasswordField(): PropertyDecorator {
  const description = 'Any characters of any script, but not one of the most common passwords.';
  return applyDecorators(
    RawTextField({ min: 8, max: 256, format: 'password', example: 'seven blue teapots', description }),
    rule('too_common', 'is one of the most common passwords', (password: string) => !isCommonPassword(password)),
  );
}

/** A password that is checked, not chosen: one that breaks the rules is simply wrong. */
export function KnownPasswordField(options: FieldOptions = {}): PropertyDecorator {
  return RawTextField({ ...options, min: 1, max: 1024, format: 'password', example: 'seven blue teapots' });
}

@ApiSchema({ description: 'An account: a customer or a member of staff.' })
export class UserDto extends EditableDto {
  @EmailField()
  email!: string;

  @TextField({ max: 200, example: 'Sample Customer' })
  name!: string;

  @rule('invalid_format', 'must be 3 to 32 of a-z, 0-9, dot, hyphen and underscore', (text: string) =>
    /^[\w.-]{3,}$/.test(text),
  )
  @TextField({ max: 32, nullable: true, example: 'sample', description: 'Unique, in lower case, and usable at login.' })
  @transformText((text) => text.toLowerCase())
  username!: string | null;

  @RawTextField({ max: 500, example: 'Collects teapots.' })
  bio!: string;

  @BooleanField()
  emailVerified!: boolean;

  @BooleanField({
    description: 'Whether orders placed as a guest under this address join the account. See `POST /auth/verify-email`.',
  })
  emailClaimed!: boolean;

  @EmailField({ nullable: true, example: null, description: 'A new address that is not confirmed yet.' })
  pendingEmail!: string | null;

  @BooleanField({ description: 'An account made through a provider has none, until a reset link sets one.' })
  hasPassword!: boolean;

  @TimeField({ nullable: true, example: null })
  closedAt!: Date | null;

  @EnumListField(ROLES, { description: 'An editor may do all that a user may, and an admin everything.' })
  roles!: Role[];

  @RoleIdsField()
  roleIds!: string[];

  @IdField({ nullable: true, example: null })
  customerGroupId!: string | null;

  @BooleanField({ description: 'An inactive user cannot sign in.' })
  active!: boolean;

  @CustomValuesField('user')
  customFields!: CustomValues;
}

export class UserPageDto extends PageOf(UserDto) {}

@ApiSchema({ description: 'The details with which a customer opens an account.' })
export class RegistrationDto extends PickType(UserDto, ['email', 'name']) {
  @NewPasswordField()
  password!: string;
}

@ApiSchema({ description: 'An account for an admin to create.' })
export class NewUserDto extends RegistrationDto {
  @EnumListField(ROLES, { optional: true, default: ['user'] })
  roles?: Role[];

  @RoleIdsField({ optional: true })
  roleIds?: string[];
}

@ApiSchema({ description: 'The fields of your own profile to change.' })
export class ProfileChangesDto extends ChangesOf(PickType(UserDto, ['name', 'username', 'bio'])) {
  @CustomValuesField('user', 'customer')
  customFields?: object;
}

@ApiSchema({ description: 'The fields of an account for an admin to change.' })
export class UserChangesDto extends ChangesOf(
  PickType(UserDto, ['name', 'username', 'bio', 'roles', 'roleIds', 'customerGroupId', 'active']),
) {
  @CustomValuesField('user', 'staff')
  customFields?: object;
}

export class UserQuery extends ListQuery('User') {
  @TextField({
    max: 254,
    optional: true,
    example: 'example.com',
    description: 'A part of the address, name or username.',
  })
  q?: string;

  @EnumField(ROLES, { optional: true })
  role?: Role;

  @IdField({ optional: true, description: "Holders of one of the store's own roles." })
  roleId?: string;

  @BooleanField({ optional: true })
  active?: boolean;
}

export function toUserDto(user: User, customFields: CustomValues): UserDto {
  const { id, email, name, username, bio, emailVerified, pendingEmail, closedAt, roles, active } = user;
  const { emailClaimed, roleIds, customerGroupId, version, createdAt, updatedAt } = user;
  const hasPassword = user.passwordHash !== null;
  return {
    id,
    email,
    name,
    username,
    bio,
    emailVerified,
    emailClaimed,
    pendingEmail,
    hasPassword,
    roles,
    roleIds,
    customerGroupId,
    active,
    closedAt,
    customFields,
    version,
    createdAt,
    updatedAt,
  };
}
