import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Forbidden } from '#core/common/common.errors.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdParam } from '#core/http/params.js';
import { CurrentViewer, type Viewer } from './guests/viewer.js';
import { OrderTransitionsService } from './order-transitions.service.js';
import { OrderDto, OrderPageDto, OrderQuery, StepNoteDto } from './orders.dto.js';
import { InvalidTransition } from './orders.errors.js';
import { OrdersService } from './orders.service.js';

const STEP = { access: 'orders:ship' as const, returns: OrderDto, errors: [InvalidTransition] };

@ApiTags('Orders')
@Controller('orders')
export class OrdersController {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly orderTransitionsService: OrderTransitionsService,
  ) {}

  @Get()
  @Endpoint({
    id: 'listOrders',
    summary: 'List orders, newest first',
    description: 'A customer gets their own; an admin gets all.',
    access: 'user',
    returns: OrderPageDto,
  })
  list(@CurrentCaller() caller: Caller, @Query() query: OrderQuery): Promise<OrderPageDto> {
    return this.ordersService.list(caller, query);
  }

  @Get(':id')
  @Endpoint({
    id: 'getOrder',
    summary: 'Read an order',
    description: 'For its owner, an admin, or whoever has its token.',
    access: 'public',
    returns: OrderDto,
  })
  get(@CurrentViewer() viewer: Viewer, @IdParam() id: string): Promise<OrderDto> {
    return this.ordersService.get(viewer, id);
  }

  @Post(':id/cancel')
  @Endpoint({
    ...STEP,
    id: 'cancelOrder',
    summary: 'Cancel an order and put its stock back',
    description:
      'Its owner, or whoever has its token, may while it is `pending`; an admin until any of it ships. What was paid is refunded a moment later.',
    access: 'public',
    errors: [Forbidden, InvalidTransition],
  })
  cancel(
    @CurrentViewer() viewer: Viewer,
    @IdParam() id: string,
    @Body() note: StepNoteDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<OrderDto> {
    return this.orderTransitionsService.cancel(viewer, id, note, key);
  }

  @Post(':id/complete')
  @Endpoint({ ...STEP, id: 'completeOrder', summary: 'Mark a shipped order as completed' })
  complete(@CurrentCaller() caller: Caller, @IdParam() id: string, @Body() note: StepNoteDto): Promise<OrderDto> {
    return this.orderTransitionsService.complete(caller, id, note);
  }
}
