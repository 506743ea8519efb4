import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { EXAMPLE_ID } from '#core/common/ids.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdParam } from '#core/http/params.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import { RefundRefused, RefundTooLarge } from '../payments.errors.js';
import { NewRefundDto, RefundDto, RefundPageDto, RefundQuery } from './refunds.dto.js';
import { RefundsService } from './refunds.service.js';

@ApiTags('Refunds')
@Controller()
export class RefundsController {
  constructor(private readonly refundsService: RefundsService) {}

  @Post('orders/:id/refunds')
  @Endpoint({
    id: 'createRefund',
    example: { items: [{ variantId: EXAMPLE_ID, quantity: 1 }], restock: true },
    summary: 'Refund an order, whole or by line',
    description:
      'Without a body, all that is left. If the provider has not finished, it is `pending` and the store follows it. ' +
      'A repeat under the same key gives that refund as it then stands; after `refund_refused`, use a new key.',
    access: 'admin',
    returns: RefundDto,
    created: '/refunds/{id}',
    errors: [InvalidTransition, RefundTooLarge, RefundRefused],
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
  @Endpoint({ id: 'listRefunds', summary: 'List refunds, newest first', access: 'admin', returns: RefundPageDto })
  list(@Query() query: RefundQuery): Promise<RefundPageDto> {
    return this.refundsService.list(query);
  }

  @Get('refunds/:id')
  @Endpoint({ id: 'getRefund', summary: 'Read a refund', access: 'admin', returns: RefundDto })
  get(@IdParam() id: string): Promise<RefundDto> {
    return this.refundsService.get(id);
  }
}
