import { Controller, Headers, Post } from '@nestjs/common';
import { ApiHeader, ApiParam, ApiTags } from '@nestjs/swagger';
import { MalformedRequest, NotFound, PayloadTooLarge, UnsupportedMediaType } from '#core/common/common.errors.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { BodyBytes } from '#core/http/json-body.interceptor.js';
import { parameter } from '#core/http/params.js';
import { InvalidSignature, PaymentProviderUnavailable } from '../payments.errors.js';
import type { WebhookRequest } from '../providers/payment-provider.js';
import { NoticesService } from './notices.service.js';

function StripeHeaders(): ParameterDecorator {
  return parameter((request) => request.headers, ApiHeader({ name: 'Stripe-Signature', required: true }), []);
}

function ProviderParam(): ParameterDecorator {
  const docs = ApiParam({ name: 'provider', type: String, example: 'acme', description: "The provider's name." });
  return parameter((request) => request.params.provider, docs, []);
}

const WEBHOOK = {
  access: 'public' as const,
  errors: [
    NotFound,
    InvalidSignature,
    MalformedRequest,
    PayloadTooLarge,
    UnsupportedMediaType,
    PaymentProviderUnavailable,
  ],
};

@ApiTags('Payments')
@Controller('payments')
export class NoticesController {
  constructor(private readonly noticesService: NoticesService) {}

  @Post('stripe/webhook')
  @Endpoint({
    ...WEBHOOK,
    id: 'receiveStripeEvent',
    summary: 'Where Stripe sends its events',
    description: 'Register this address with Stripe. Clients do not call it.',
  })
  receiveFromStripe(@BodyBytes() body: Buffer, @StripeHeaders() headers: WebhookRequest['headers']): Promise<void> {
    return this.noticesService.receive('stripe', { body, headers });
  }

  @Post(':provider/webhook')
  @Endpoint({
    ...WEBHOOK,
    id: 'receiveProviderEvent',
    summary: "Where a plugin's payment provider sends its events",
    description: 'Register this address with the provider. Clients do not call it.',
  })
  receive(
    @ProviderParam() provider: string,
    @BodyBytes() body: Buffer,
    @Headers() headers: WebhookRequest['headers'],
  ): Promise<void> {
    return this.noticesService.receive(provider, { body, headers });
  }
}
