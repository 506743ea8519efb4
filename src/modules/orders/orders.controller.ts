import { Body, Controller, Get, Post, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../../core/access/caller.js';
import { download } from '../../core/http/download.js';
import { Endpoint } from '../../core/http/endpoint.decorator.js';
import { IdParam } from '../../core/http/params.js';
import { IdempotencyKey } from '../../core/idempotency/idempotency-key.decorator.js';
import { TABLE_TYPES } from '../../core/tables/table.js';
import { InsufficientStock } from '../catalog/catalog.errors.js';
import { EmailNotVerified } from '../users/users.errors.js';
import { NewOrderDto, QuoteRequestDto } from './cart.dto.js';
import { CheckoutService } from './checkout.service.js';
import { OrderDto, OrderFilter, OrderPageDto, OrderQuery, QuoteDto, StepNoteDto } from './orders.dto.js';
import { InvalidTransition, NotForSale, PriceChanged } from './orders.errors.js';
import { OrdersService } from './orders.service.js';

const STEP = { access: 'admin' as const, returns: OrderDto, errors: [InvalidTransition] };

@ApiTags('Orders')
@Controller('orders')
export class OrdersController {
  constructor(
    private readonly checkout: CheckoutService,
    private readonly orders: OrdersService,
  ) {}

  @Post('quote')
  @Endpoint({
    id: 'quoteOrder',
    summary: 'Price a cart',
    description: 'Gives the lines and totals that an order would have, or its refusal. It reserves nothing.',
    access: 'public',
    returns: QuoteDto,
    errors: [InsufficientStock, NotForSale],
  })
  quote(@Body() request: QuoteRequestDto): Promise<QuoteDto> {
    return this.checkout.quote(request);
  }

  @Post()
  @Endpoint({
    id: 'placeOrder',
    summary: 'Place an order',
    description:
      'Takes the stock for all lines or for none. A refusal names each short line, with what is `available`.',
    access: 'user',
    returns: OrderDto,
    created: '/orders/{id}',
    errors: [InsufficientStock, NotForSale, PriceChanged, EmailNotVerified],
  })
  place(
    @CurrentCaller() caller: Caller,
    @Body() request: NewOrderDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<OrderDto> {
    return this.checkout.place(caller, request, key);
  }

  @Get()
  @Endpoint({
    id: 'listOrders',
    summary: 'List orders, newest first',
    description: 'A customer gets their own; an admin gets all.',
    access: 'user',
    returns: OrderPageDto,
  })
  list(@CurrentCaller() caller: Caller, @Query() query: OrderQuery): Promise<OrderPageDto> {
    return this.orders.list(caller, query);
  }

  @Get('export')
  @Endpoint({
    id: 'exportOrders',
    summary: 'Download orders as CSV, a row for each line',
    access: 'admin',
    files: [TABLE_TYPES.csv],
  })
  export(@Query() filter: OrderFilter): StreamableFile {
    return download(this.orders.export(filter), TABLE_TYPES.csv, 'orders.csv');
  }

  @Get(':id')
  @Endpoint({ id: 'getOrder', summary: 'Read an order', access: 'user', returns: OrderDto })
  get(@CurrentCaller() caller: Caller, @IdParam() id: string): Promise<OrderDto> {
    return this.orders.get(caller, id);
  }

  @Post(':id/cancel')
  @Endpoint({
    ...STEP,
    id: 'cancelOrder',
    summary: 'Cancel an order and put its stock back',
    description: 'Its owner may while it is `pending`; an admin until it ships.',
    access: 'user',
  })
  cancel(@CurrentCaller() caller: Caller, @IdParam() id: string, @Body() note: StepNoteDto): Promise<OrderDto> {
    return this.orders.advance(caller, id, 'cancel', note);
  }

  @Post(':id/pay')
  @Endpoint({ ...STEP, id: 'payOrder', summary: 'Record that a pending order was paid elsewhere' })
  pay(@CurrentCaller() caller: Caller, @IdParam() id: string, @Body() note: StepNoteDto): Promise<OrderDto> {
    return this.orders.advance(caller, id, 'pay', note);
  }

  @Post(':id/ship')
  @Endpoint({ ...STEP, id: 'shipOrder', summary: 'Mark a paid order as shipped' })
  ship(@CurrentCaller() caller: Caller, @IdParam() id: string, @Body() note: StepNoteDto): Promise<OrderDto> {
    return this.orders.advance(caller, id, 'ship', note);
  }

  @Post(':id/complete')
  @Endpoint({ ...STEP, id: 'completeOrder', summary: 'Mark a shipped order as completed' })
  complete(@CurrentCaller() caller: Caller, @IdParam() id: string, @Body() note: StepNoteDto): Promise<OrderDto> {
    return this.orders.advance(caller, id, 'complete', note);
  }
}
