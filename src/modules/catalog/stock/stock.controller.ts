import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdParam } from '#core/http/params.js';
import { InsufficientStock, StockNotTracked } from '../catalog.errors.js';
import {
  InventoryDto,
  StockAdjustmentDto,
  StockCountDto,
  StockMovementDto,
  StockMovementPageDto,
  StockMovementQuery,
} from './stock.dto.js';
import { StockService } from './stock.service.js';

@ApiTags('Stock')
@Controller('variants/:id')
export class StockController {
  constructor(private readonly stockService: StockService) {}

  @Post('stock-adjustments')
  @Endpoint({
    id: 'adjustStock',
    summary: "Add to a variant's stock, or take from it",
    description:
      'Units that are added go to backorders first. Reserved units cannot be taken: count the stock instead.',
    access: 'stock:write',
    returns: StockMovementDto,
    created: '/variants/{variantId}/stock-movements',
    errors: [InsufficientStock, StockNotTracked],
  })
  adjust(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() adjustment: StockAdjustmentDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<StockMovementDto> {
    return this.stockService.adjust(caller.id, id, adjustment, key);
  }

  @Get('inventory')
  @Endpoint({
    id: 'getInventory',
    summary: 'Read what is on hand, reserved and for sale',
    access: 'stock:read',
    returns: InventoryDto,
  })
  inventory(@IdParam() id: string): Promise<InventoryDto> {
    return this.stockService.inventory(id);
  }

  @Post('stock-counts')
  @Endpoint({
    id: 'countStock',
    summary: 'Record how many units are in the building',
    description:
      'Reserved units stay reserved. If there are too few for them, the admins get a mail, and ' +
      '`GET /variants/{id}/short-orders` lists the orders that are short.',
    access: 'stock:write',
    returns: InventoryDto,
    created: '/variants/{id}/inventory',
    errors: [StockNotTracked],
  })
  count(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() count: StockCountDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<InventoryDto> {
    return this.stockService.count(caller.id, id, count, key);
  }

  @Get('stock-movements')
  @Endpoint({
    id: 'listStockMovements',
    summary: "Read a variant's ledger, newest first",
    description: 'The deltas sum to the stock.',
    access: 'stock:read',
    returns: StockMovementPageDto,
  })
  list(@IdParam() id: string, @Query() query: StockMovementQuery): Promise<StockMovementPageDto> {
    return this.stockService.list(id, query);
  }
}
