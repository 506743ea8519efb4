import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { EXAMPLE_ID } from '#core/common/ids.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdParam } from '#core/http/params.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import {
  PaymentProviderUnavailable,
  RefundAlreadySent,
  RefundAmountChanged,
  RefundRefused,
  RefundTooLarge,
} from '../payments.errors.js';
import { NewRefundDto, RefundDto, RefundPageDto, RefundQuery, RefundQuoteDto } from './refunds.dto.js';
import { RefundsService } from './refunds.service.js';
import { UnsentRefundsService } from './unsent-refunds.service.js';

@ApiTags('Refunds')
@Controller()
export class RefundsController {
  constructor(
    private readonly refundsService: RefundsService,
    private readonly unsentRefundsService: UnsentRefundsService,
  ) {}

  @Post('orders/:id/refunds/quote')
  @Endpoint({
    id: 'quoteRefund',
    example: { items: [{ variantId: EXAMPLE_ID, quantity: 1 }] },
    summary: 'Work out a refund without making it',
    description: 'Show its `amount`, then send the same body with that as `expectedAmount`.',
    access: 'orders:refund',
    returns: RefundQuoteDto,
    errors: [InvalidTransition, RefundTooLarge],
  })
  quote(@IdParam() id: string, @Body() refund: NewRefundDto): Promise<RefundQuoteDto> {
    return this.refundsService.quote(id, refund);
  }

  @Post('orders/:id/refunds')
  @Endpoint({
    id: 'createRefund',
    example: { items: [{ variantId: EXAMPLE_ID, quantity: 1 }], restock: true },
    summary: 'Refund an order, whole, by line or by amount',
    description:
      'Without a body, all that is left. It pays for units that are owed first, then takes open ones, then shipped ones. ' +
      'Open units leave the order at once, unless the answer is `refund_refused`. If the provider has not finished, it is `pending` and the store follows it. ' +
      'A repeat under the same key gives that refund as it then stands, or `refund_refused` if it has failed. After that, use a new key.',
    access: 'orders:refund',
    returns: RefundDto,
    created: '/refunds/{id}',
    errors: [InvalidTransition, RefundTooLarge, RefundRefused, RefundAmountChanged],
  })
  create(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() refund: NewRefundDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<RefundDto> {
    return this.refundsService.create(caller, id, refund, key);
  }

  @Get('refunds')
  @Endpoint({ id: 'listRefunds', summary: 'List refunds, newest first', access: 'orders:read', returns: RefundPageDto })
  list(@Query() query: RefundQuery): Promise<RefundPageDto> {
    return this.refundsService.list(query);
  }

  @Get('refunds/:id')
  @Endpoint({ id: 'getRefund', summary: 'Read a refund', access: 'orders:read', returns: RefundDto })
  get(@IdParam() id: string): Promise<RefundDto> {
    return this.refundsService.get(id);
  }

  @Post('refunds/:id/cancel')
  @Endpoint({
    id: 'cancelRefund',
    summary: 'Withdraw a refund that has not been sent',
    description:
      'It then reads `failed`, is never sent, and its money is owed. If a try may have reached the provider, the provider is asked first.',
    access: 'orders:refund',
    returns: RefundDto,
    errors: [InvalidTransition, RefundAlreadySent, PaymentProviderUnavailable],
  })
  withdraw(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @IdempotencyKey() key: string | undefined,
  ): Promise<RefundDto> {
    return this.unsentRefundsService.withdraw(caller, id, key);
  }

  @Post('refunds/:id/mark-sent')
  @Endpoint({
    id: 'markRefundSent',
    summary: 'Tick off a manual refund whose money has been sent',
    access: 'orders:refund',
    returns: RefundDto,
    errors: [InvalidTransition],
  })
  markSent(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @IdempotencyKey() key: string | undefined,
  ): Promise<RefundDto> {
    return this.unsentRefundsService.markSent(caller, id, key);
  }
}
