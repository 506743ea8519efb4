import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, type SignedIn } from '#core/access/caller.js';
import { Forbidden } from '#core/common/common.errors.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { TooManyKeys } from '../auth.errors.js';
import { ApiKeyDto, ApiKeyPageDto, ApiKeyQuery, CreatedApiKeyDto, NewApiKeyDto } from './api-keys.dto.js';
import { ApiKeysService } from './api-keys.service.js';

const OWN = { access: 'user', apiKeys: false } as const;

@ApiTags('API keys')
@Controller('api-keys')
export class ApiKeysController {
  constructor(private readonly apiKeysService: ApiKeysService) {}

  @Get()
  @Endpoint({ ...OWN, id: 'listApiKeys', summary: 'List your API keys', returns: ApiKeyPageDto })
  list(@CurrentCaller() caller: SignedIn, @Query() query: ApiKeyQuery): Promise<ApiKeyPageDto> {
    return this.apiKeysService.list(caller.id, query);
  }

  @Post()
  @Endpoint({
    ...OWN,
    id: 'createApiKey',
    summary: 'Create an API key that acts for you',
    returns: CreatedApiKeyDto,
    created: '/api-keys/{id}',
    errors: [Forbidden, TooManyKeys],
  })
  create(@CurrentCaller() caller: SignedIn, @Body() key: NewApiKeyDto): Promise<CreatedApiKeyDto> {
    return this.apiKeysService.create(caller, key);
  }

  @Get(':id')
  @Endpoint({ ...OWN, id: 'getApiKey', summary: 'Read one of your API keys, without its secret', returns: ApiKeyDto })
  get(@CurrentCaller() caller: SignedIn, @IdParam() id: string): Promise<ApiKeyDto> {
    return this.apiKeysService.get(caller.id, id);
  }

  @Delete(':id')
  @Endpoint({ ...OWN, id: 'revokeApiKey', summary: 'Revoke one of your API keys' })
  revoke(@CurrentCaller() caller: SignedIn, @IdParam() id: string): Promise<void> {
    return this.apiKeysService.revoke(caller.id, id);
  }
}
