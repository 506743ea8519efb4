import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, type SignedIn } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { RefreshDto, TokensDto } from '../auth.dto.js';
import { SessionPageDto, SessionQuery } from './sessions.dto.js';
import { SessionsService } from './sessions.service.js';

@ApiTags('Sign-in')
@Controller('auth')
export class SessionsController {
  constructor(private readonly sessionsService: SessionsService) {}

  @Post('refresh')
  @Endpoint({
    id: 'refresh',
    summary: 'Trade a refresh token for new tokens',
    description:
      'Keep the new refresh token. The old one works for a few more seconds, for other tabs; using it later ends the ' +
      'sign-in. Do not send an expired access token along.',
    access: 'public',
    returns: TokensDto,
  })
  refresh(@Body() { refreshToken }: RefreshDto): Promise<TokensDto> {
    return this.sessionsService.refresh(refreshToken);
  }

  @Post('logout')
  @Endpoint({ id: 'logout', summary: 'End this sign-in', access: 'user', apiKeys: false })
  logout(@CurrentCaller() caller: SignedIn): Promise<void> {
    return this.sessionsService.logout(caller);
  }

  @Post('logout-all')
  @Endpoint({ id: 'logoutAll', summary: 'End all your sign-ins', access: 'user', apiKeys: false })
  logoutAll(@CurrentCaller() caller: SignedIn): Promise<void> {
    return this.sessionsService.endAll(caller.id);
  }

  @Get('sessions')
  @Endpoint({
    id: 'listSessions',
    summary: 'List your sign-ins',
    access: 'user',
    apiKeys: false,
    returns: SessionPageDto,
  })
  list(@CurrentCaller() caller: SignedIn, @Query() query: SessionQuery): Promise<SessionPageDto> {
    return this.sessionsService.list(caller, query);
  }

  @Delete('sessions/:id')
  @Endpoint({ id: 'endSession', summary: 'End one of your sign-ins', access: 'user', apiKeys: false })
  end(@CurrentCaller() caller: SignedIn, @IdParam() id: string): Promise<void> {
    return this.sessionsService.end(caller.id, id);
  }
}
