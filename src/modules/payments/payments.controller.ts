import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Forbidden } from '#core/common/common.errors.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdParam } from '#core/http/params.js';
import { InsufficientStock } from '#modules/catalog/catalog.errors.js';
import { CurrentViewer, type Viewer } from '#modules/orders/guests/viewer.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import { DiscountUsedUp } from '#modules/pricing/pricing.errors.js';
import {
  NewPaymentDto,
  PaymentDto,
  PaymentPageDto,
  PaymentProvidersDto,
  PaymentQuery,
  RecordedPaymentDto,
} from './payments.dto.js';
import { PaymentProviderUnavailable, PaymentRefused } from './payments.errors.js';
import { PaymentsService } from './payments.service.js';

@ApiTags('Payments')
@Controller()
export class PaymentsController {
  constructor(private readonly paymentsService: PaymentsService) {}

  @Get('payments/providers')
  @Endpoint({
    id: 'listPaymentProviders',
    summary: 'List the ways to pay',
    access: 'public',
    returns: PaymentProvidersDto,
  })
  providers(): PaymentProvidersDto {
    return this.paymentsService.offered();
  }

  @Post('orders/:id/payments')
  @Endpoint({
    id: 'startPayment',
    example: {},
    summary: 'Start paying an order',
    description:
      'For its owner, or whoever has its token. Send the browser to `url`, or show the `instructions`. Asking again ' +
      'gives the same payment while it lives, as the provider then knows it. An order with a total of 0 is paid at once.',
    access: 'public',
    returns: PaymentDto,
    created: '/orders/{orderId}/payments',
    errors: [Forbidden, InvalidTransition, PaymentRefused, PaymentProviderUnavailable],
  })
  start(
    @CurrentViewer() viewer: Viewer,
    @IdParam() id: string,
    @Body() payment: NewPaymentDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<PaymentDto> {
    return this.paymentsService.start(viewer, id, payment, key);
  }

  @Get('orders/:id/payments')
  @Endpoint({
    id: 'listPayments',
    summary: "List an order's payments, newest first",
    description: 'For whoever may read the order.',
    access: 'public',
    returns: PaymentPageDto,
  })
  list(@CurrentViewer() viewer: Viewer, @IdParam() id: string, @Query() query: PaymentQuery): Promise<PaymentPageDto> {
    return this.paymentsService.list(viewer, id, query);
  }

  @Post('orders/:id/pay')
  @Endpoint({
    id: 'payOrder',
    summary: 'Record that an order was paid elsewhere',
    description: "An expired order is paid if its stock and its discount's use can be taken again.",
    access: 'orders:pay',
    returns: OrderDto,
    errors: [InvalidTransition, InsufficientStock, DiscountUsedUp],
  })
  record(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() payment: RecordedPaymentDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<OrderDto> {
    return this.paymentsService.record(caller, id, payment, key);
  }
}
