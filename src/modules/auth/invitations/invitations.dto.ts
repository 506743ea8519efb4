import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { type Role, ROLES } from '#core/access/caller.js';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { ChangesOf, EmailField, EnumListField, IdField, TimeField } from '#core/validation/fields.js';
import { RoleIdsField } from '#modules/users/roles/roles.dto.js';
import { RegistrationDto } from '#modules/users/users.dto.js';
import { MailedTokenDto } from '../links/links.dto.js';

@ApiSchema({ description: 'An invitation to join the staff, which has not been accepted yet.' })
export class InvitationDto {
  @IdField()
  id!: string;

  @EmailField({ example: 'packer@example.com' })
  email!: string;

  @EnumListField(ROLES, { example: ['editor'] })
  roles!: Role[];

  @RoleIdsField()
  roleIds!: string[];

  @IdField({ description: 'The user who sent it.' })
  invitedBy!: string;

  @TimeField()
  createdAt!: Date;

  @TimeField()
  expiresAt!: Date;
}

export class InvitationPageDto extends PageOf(InvitationDto) {}

export class InvitationQuery extends ListQuery('Invitation') {}

@ApiSchema({ description: 'Whom to invite, and with which roles.' })
export class NewInvitationDto extends IntersectionType(
  PickType(InvitationDto, ['email']),
  ChangesOf(PickType(InvitationDto, ['roles', 'roleIds'])),
) {}

@ApiSchema({ description: "The token from an invitation's link, and the name and password for the new account." })
export class InvitationAcceptanceDto extends IntersectionType(
  MailedTokenDto,
  PickType(RegistrationDto, ['name', 'password']),
) {}
