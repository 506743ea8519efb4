import { Body, Controller, Delete, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { CurrentCaller, type SignedIn } from '#core/access/caller.js';
import { NotFound, ValidationFailed } from '#core/common/common.errors.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { enumSchema } from '#core/validation/enums.js';
import { EmailTaken } from '#modules/users/users.errors.js';
import { TokensDto } from '../auth.dto.js';
import { InvalidCredentials, ProviderEmailMissing, ProviderTaken, ProviderUnavailable } from '../auth.errors.js';
import { CODE_ERRORS } from '../proof.service.js';
import { CartTokenHeader } from '../sessions/sign-in-hooks.js';
import { IdentitiesService } from './identities.service.js';
import { PROVIDERS } from './provider-clients.js';
import { ProviderFlowsService } from './provider-flows.service.js';
import {
  IdentityDto,
  IdentityPageDto,
  IdentityQuery,
  ProviderLoginDto,
  ProviderStartDto,
  ProviderTripDto,
  SignInProvidersDto,
  TicketDto,
} from './providers.dto.js';

const OWN = { access: 'user', apiKeys: false } as const;

@ApiTags('Providers')
@Controller('auth')
export class ProvidersController {
  constructor(
    private readonly providerFlowsService: ProviderFlowsService,
    private readonly identitiesService: IdentitiesService,
  ) {}

  @Get('providers')
  @Endpoint({
    id: 'listSignInProviders',
    summary: 'List the providers that are switched on',
    access: 'public',
    returns: SignInProvidersDto,
  })
  list(): SignInProvidersDto {
    return this.providerFlowsService.list();
  }

  @Post('providers/start')
  @Endpoint({
    id: 'startProviderSignIn',
    summary: 'Start signing in with a provider',
    description:
      'Send the browser to `url`. Within 15 minutes it comes back to `returnUrl` with a `ticket`, to sign in or link ' +
      'with, or with an `error`: `access_denied` or `provider_failed`.',
    access: 'public',
    returns: ProviderTripDto,
    errors: [ProviderUnavailable],
  })
  start(@Body() start: ProviderStartDto): Promise<ProviderTripDto> {
    return this.providerFlowsService.start(start);
  }

  @Get('providers/:provider/callback')
  @ApiParam({ name: 'provider', ...enumSchema(PROVIDERS) })
  @Endpoint({
    id: 'landFromProvider',
    summary: 'Where the provider sends the browser',
    description: 'Register this address with the provider. Clients do not call it.',
    access: 'public',
    status: 303,
    safeToRepeat: false,
    errors: [NotFound, ValidationFailed],
  })
  async land(
    @Param('provider') provider: string,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<void> {
    // No DTO: each provider adds parameters of its own.
    response.setHeader(
      'Location',
      await this.providerFlowsService.handleCallback(provider, request.query as Record<string, string>),
    );
  }

  @Post('providers/login')
  @CartTokenHeader()
  @Endpoint({
    id: 'loginWithProvider',
    summary: 'Sign in with the ticket',
    description:
      'Opens an account if there is none. It joins one with the same address only if both sides have verified it. ' +
      'A refusal does not use the ticket up.',
    access: 'public',
    returns: TokensDto,
    errors: [InvalidCredentials, EmailTaken, ProviderEmailMissing, ProviderTaken, ...CODE_ERRORS],
  })
  login(@Body() login: ProviderLoginDto): Promise<TokensDto> {
    return this.identitiesService.login(login);
  }

  @Get('identities')
  @Endpoint({ ...OWN, id: 'listIdentities', summary: 'List your linked providers', returns: IdentityPageDto })
  linked(@CurrentCaller() caller: SignedIn, @Query() query: IdentityQuery): Promise<IdentityPageDto> {
    return this.identitiesService.list(caller.id, query);
  }

  @Post('identities')
  @Endpoint({
    ...OWN,
    id: 'linkIdentity',
    summary: 'Link a provider to your account, with the ticket',
    returns: IdentityDto,
    created: '/auth/identities',
    errors: [ProviderTaken],
  })
  link(@CurrentCaller() caller: SignedIn, @Body() ticket: TicketDto): Promise<IdentityDto> {
    return this.identitiesService.link(caller, ticket);
  }

  @Delete('identities/:id')
  @Endpoint({ ...OWN, id: 'unlinkIdentity', summary: 'Unlink a provider' })
  unlink(@CurrentCaller() caller: SignedIn, @IdParam() id: string): Promise<void> {
    return this.identitiesService.unlink(caller.id, id);
  }
}
