import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Forbidden } from '#core/common/common.errors.js';
import { EXAMPLE_ID } from '#core/common/ids.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdParam } from '#core/http/params.js';
import { CurrentViewer, type Viewer } from '#modules/orders/guests/viewer.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import { ReturnStepsService } from './return-steps.service.js';
import {
  NewOrderReturnDto,
  OrderReturnDto,
  OrderReturnPageDto,
  OrderReturnQuery,
  ReturnDecisionDto,
  ReturnQuery,
  ReturnReceiptDto,
} from './returns.dto.js';
import { ReturnTooLarge, ReturnWindowClosed } from './returns.errors.js';
import { ReturnsService } from './returns.service.js';

const STEP = { access: 'returns:write' as const, returns: OrderReturnDto, errors: [InvalidTransition] };

@ApiTags('Returns')
@Controller()
export class ReturnsController {
  constructor(
    private readonly returnsService: ReturnsService,
    private readonly returnStepsService: ReturnStepsService,
  ) {}

  @Post('orders/:id/returns')
  @Endpoint({
    id: 'requestReturn',
    example: { items: [{ variantId: EXAMPLE_ID, quantity: 1 }], reason: 'Too small.' },
    summary: 'Ask to return shipped units',
    description:
      "For the order's owner or whoever has its token, within the return window; and for an admin at any time.",
    access: 'public',
    returns: OrderReturnDto,
    created: '/returns/{id}',
    errors: [Forbidden, ReturnTooLarge, ReturnWindowClosed],
  })
  request(
    @CurrentViewer() viewer: Viewer,
    @IdParam() id: string,
    @Body() request: NewOrderReturnDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<OrderReturnDto> {
    return this.returnsService.request(viewer, id, request, key);
  }

  @Get('orders/:id/returns')
  @Endpoint({
    id: 'listOrderReturns',
    summary: "List an order's returns, newest first",
    description: 'For whoever may read the order.',
    access: 'public',
    returns: OrderReturnPageDto,
  })
  listOf(
    @CurrentViewer() viewer: Viewer,
    @IdParam() id: string,
    @Query() query: OrderReturnQuery,
  ): Promise<OrderReturnPageDto> {
    return this.returnsService.listOf(viewer, id, query);
  }

  @Get('returns')
  @Endpoint({
    id: 'listReturns',
    summary: 'List all returns, newest first',
    access: 'orders:read',
    returns: OrderReturnPageDto,
  })
  list(@Query() query: ReturnQuery): Promise<OrderReturnPageDto> {
    return this.returnsService.list(query);
  }

  @Get('returns/:id')
  @Endpoint({
    id: 'getReturn',
    summary: 'Read a return',
    description: 'For whoever may read its order.',
    access: 'public',
    returns: OrderReturnDto,
  })
  get(@CurrentViewer() viewer: Viewer, @IdParam() id: string): Promise<OrderReturnDto> {
    return this.returnsService.get(viewer, id);
  }

  @Post('returns/:id/approve')
  @Endpoint({
    ...STEP,
    id: 'approveReturn',
    example: { note: 'Send it to 1 Main St, Springfield.' },
    summary: 'Approve a return, and tell the customer',
  })
  approve(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() decision: ReturnDecisionDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<OrderReturnDto> {
    return this.returnStepsService.approve(caller, id, decision, key);
  }

  @Post('returns/:id/reject')
  @Endpoint({
    ...STEP,
    id: 'rejectReturn',
    example: { note: 'Opened food cannot be returned.' },
    summary: 'Reject a return, and tell the customer',
    description: 'Also one that was approved and never came.',
  })
  reject(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() decision: ReturnDecisionDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<OrderReturnDto> {
    return this.returnStepsService.reject(caller, id, decision, key);
  }

  @Post('returns/:id/receive')
  @Endpoint({
    ...STEP,
    id: 'receiveReturn',
    example: { restock: true, refund: true },
    summary: 'Book the arrival of an approved return',
    description:
      'Units that were refunded meanwhile are not refunded again. If the refund fails, the return is still received, and the money is owed.',
  })
  receive(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() receipt: ReturnReceiptDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<OrderReturnDto> {
    return this.returnStepsService.receive(caller, id, receipt, key);
  }
}
