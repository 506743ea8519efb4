import { Body, Controller, Delete, Get, Query, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { EmailTaken } from '#modules/users/users.errors.js';
import { TokensDto } from '../auth.dto.js';
import {
  InvitationAcceptanceDto,
  InvitationDto,
  InvitationPageDto,
  InvitationQuery,
  NewInvitationDto,
} from './invitations.dto.js';
import { INVITATION_DAYS, InvitationsService } from './invitations.service.js';

@ApiTags('Invitations')
@Controller()
export class InvitationsController {
  constructor(private readonly invitationsService: InvitationsService) {}

  @Get('invitations')
  @Endpoint({
    id: 'listInvitations',
    summary: 'List open invitations',
    access: 'users:read',
    returns: InvitationPageDto,
  })
  list(@Query() query: InvitationQuery): Promise<InvitationPageDto> {
    return this.invitationsService.list(query);
  }

  @Post('invitations')
  @Endpoint({
    id: 'createInvitation',
    summary: 'Invite someone to the staff by mail',
    description:
      `The link is \`/account/invitation?token=\`, and works for ${INVITATION_DAYS} days. You must hold all that you ` +
      'give them. It replaces an earlier invitation to the address.',
    access: 'users:write',
    apiKeys: false,
    returns: InvitationDto,
    created: '/invitations/{id}',
    errors: [EmailTaken],
  })
  create(@CurrentCaller() caller: Caller, @Body() invitation: NewInvitationDto): Promise<InvitationDto> {
    return this.invitationsService.create(caller, invitation);
  }

  @Get('invitations/:id')
  @Endpoint({ id: 'getInvitation', summary: 'Read an open invitation', access: 'users:read', returns: InvitationDto })
  get(@IdParam() id: string): Promise<InvitationDto> {
    return this.invitationsService.get(id);
  }

  @Delete('invitations/:id')
  @Endpoint({ id: 'withdrawInvitation', summary: 'Withdraw an invitation', access: 'users:write' })
  delete(@CurrentCaller() caller: Caller, @IdParam() id: string): Promise<void> {
    return this.invitationsService.delete(caller, id);
  }

  @Post('auth/accept-invitation')
  @Endpoint({
    id: 'acceptInvitation',
    summary: 'Open the account that you were invited to, and sign in',
    access: 'public',
    returns: TokensDto,
    created: '/users/me',
    errors: [EmailTaken],
  })
  accept(@Body() acceptance: InvitationAcceptanceDto): Promise<TokensDto> {
    return this.invitationsService.accept(acceptance);
  }
}
