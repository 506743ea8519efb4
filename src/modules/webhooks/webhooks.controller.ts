import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiExtension, ApiTags } from '@nestjs/swagger';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import { DeliveriesService } from './deliveries.service.js';
import { EndpointsService } from './endpoints.service.js';
import { WEBHOOK_DOCS } from './webhook-events.js';
import * as dto from './webhooks.dto.js';

const access = 'webhooks:write';
const QUEUED = { access, returns: dto.WebhookDeliveryDto, status: 202, created: '/webhook-deliveries/{id}' } as const;

@ApiTags('Webhook endpoints')
@Controller()
export class WebhooksController {
  constructor(
    private readonly endpointsService: EndpointsService,
    private readonly deliveriesService: DeliveriesService,
  ) {}

  @Get('webhook-endpoints')
  @Endpoint({ id: 'listWebhookEndpoints', summary: 'List the endpoints', access, returns: dto.WebhookEndpointPageDto })
  list(@Query() query: dto.WebhookEndpointQuery): Promise<dto.WebhookEndpointPageDto> {
    return this.endpointsService.list(query);
  }

  @Post('webhook-endpoints')
  @ApiExtension('x-webhooks', WEBHOOK_DOCS)
  @Endpoint({
    id: 'createWebhookEndpoint',
    summary: 'Have events sent to a URL',
    access,
    returns: dto.WebhookSecretDto,
    created: '/webhook-endpoints/{id}',
  })
  create(@Body() endpoint: dto.NewWebhookEndpointDto): Promise<dto.WebhookSecretDto> {
    return this.endpointsService.create(endpoint);
  }

  @Get('webhook-endpoints/:id')
  @Endpoint({ id: 'getWebhookEndpoint', summary: 'Read an endpoint', access, returns: dto.WebhookEndpointDto })
  get(@IdParam() id: string): Promise<dto.WebhookEndpointDto> {
    return this.endpointsService.get(id);
  }

  @Patch('webhook-endpoints/:id')
  @Endpoint({
    id: 'updateWebhookEndpoint',
    summary: 'Edit an endpoint, or switch it off',
    access,
    returns: dto.WebhookEndpointDto,
  })
  update(
    @IdParam() id: string,
    @Body() changes: dto.WebhookEndpointChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<dto.WebhookEndpointDto> {
    return this.endpointsService.update(id, changes, expected);
  }

  @Delete('webhook-endpoints/:id')
  @Endpoint({ id: 'deleteWebhookEndpoint', summary: 'Delete an endpoint with its deliveries', access })
  delete(@IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.endpointsService.delete(id, expected);
  }

  @Post('webhook-endpoints/:id/rotate-secret')
  @Endpoint({
    id: 'rotateWebhookSecret',
    summary: 'Get a new secret',
    description: 'For 24 hours deliveries are signed with the old one too.',
    access,
    returns: dto.WebhookSecretDto,
  })
  rotate(@IdParam() id: string): Promise<dto.WebhookSecretDto> {
    return this.endpointsService.rotateSecret(id);
  }

  @Post('webhook-endpoints/:id/test')
  @Endpoint({ ...QUEUED, id: 'testWebhookEndpoint', summary: 'Send a webhook.test event' })
  test(@IdParam() id: string): Promise<dto.WebhookDeliveryDto> {
    return this.deliveriesService.sendTest(id);
  }

  @Get('webhook-endpoints/:id/deliveries')
  @Endpoint({
    id: 'listWebhookDeliveries',
    summary: "List an endpoint's deliveries of the last 30 days, newest first",
    access,
    returns: dto.WebhookDeliveryPageDto,
  })
  listDeliveries(@IdParam() id: string, @Query() query: dto.DeliveryQuery): Promise<dto.WebhookDeliveryPageDto> {
    return this.deliveriesService.list(id, query);
  }

  @Get('webhook-deliveries/:id')
  @Endpoint({
    id: 'getWebhookDelivery',
    summary: 'Read a delivery with its attempts',
    access,
    returns: dto.WebhookDeliveryDto,
  })
  getDelivery(@IdParam() id: string): Promise<dto.WebhookDeliveryDto> {
    return this.deliveriesService.get(id);
  }

  @Post('webhook-deliveries/:id/resend')
  @Endpoint({ ...QUEUED, id: 'resendWebhookDelivery', summary: 'Send a delivery again now, under the same webhook-id' })
  resend(@IdParam() id: string): Promise<dto.WebhookDeliveryDto> {
    return this.deliveriesService.resend(id);
  }
}
