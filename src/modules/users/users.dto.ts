import { PickType } from '@nestjs/swagger';
import { type Role, ROLES } from '../../core/access/caller.js';
import { EditableDto } from '../../core/http/editable.dto.js';
import { PageOf, PageQuery } from '../../core/paging/page.dto.js';
import {
  BooleanField,
  ChangesOf,
  EmailField,
  EnumField,
  EnumListField,
  RawTextField,
  TextField,
} from '../../core/validation/fields.js';
import type { User } from './user.entity.js';

export function NewPasswordField(): PropertyDecorator {
  return RawTextField({ min: 8, max: 256, format: 'password', example: 'seven blue teapots' });
}

/** A password that is checked, not chosen: one that breaks the rules is simply wrong. */
export function KnownPasswordField(): PropertyDecorator {
  return RawTextField({ min: 1, max: 1024, format: 'password', example: 'seven blue teapots' });
}

export class UserDto extends EditableDto {
  @EmailField()
  email!: string;

  @TextField({ max: 200, example: 'Sample Customer' })
  name!: string;

  @EnumListField(ROLES, { description: 'An editor may do all that a user may, and an admin everything.' })
  roles!: Role[];

  @BooleanField({ description: 'An inactive user cannot sign in.' })
  active!: boolean;
}

export class UserPageDto extends PageOf(UserDto) {}

export class RegistrationDto extends PickType(UserDto, ['email', 'name']) {
  @NewPasswordField()
  password!: string;
}

export class NewUserDto extends RegistrationDto {
  @EnumListField(ROLES, { optional: true, default: ['user'] })
  roles?: Role[];
}

export class ProfileChangesDto extends ChangesOf(PickType(UserDto, ['name'])) {}

export class UserChangesDto extends ChangesOf(PickType(UserDto, ['name', 'roles', 'active'])) {}

export class UserQuery extends PageQuery {
  @TextField({ max: 254, optional: true, example: 'example.com', description: 'A part of the address or the name.' })
  q?: string;

  @EnumField(ROLES, { optional: true })
  role?: Role;

  @BooleanField({ optional: true })
  active?: boolean;
}

export function toUserDto({ id, email, name, roles, active, version, createdAt, updatedAt }: User): UserDto {
  return { id, email, name, roles, active, version, createdAt, updatedAt };
}
