import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { PageQuery } from '#core/database/paging/page.dto.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { InsufficientStock, StockNotTracked } from '../catalog.errors.js';
import { StockAdjustmentDto, StockMovementDto, StockMovementPageDto } from './stock.dto.js';
import { StockService } from './stock.service.js';

@ApiTags('Stock')
@Controller('variants/:id')
export class StockController {
  constructor(private readonly stockService: StockService) {}

  @Post('stock-adjustments')
  @Endpoint({
    id: 'adjustStock',
    summary: "Add to a variant's stock, or take from it",
    access: 'editor',
    returns: StockMovementDto,
    created: '/variants/{variantId}/stock-movements',
    errors: [InsufficientStock, StockNotTracked],
  })
  adjust(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() adjustment: StockAdjustmentDto,
  ): Promise<StockMovementDto> {
    return this.stockService.adjust(caller.id, id, adjustment);
  }

  @Get('stock-movements')
  @Endpoint({
    id: 'listStockMovements',
    summary: "Read a variant's ledger, newest first",
    description: 'The deltas sum to the stock.',
    access: 'editor',
    returns: StockMovementPageDto,
  })
  list(@IdParam() id: string, @Query() query: PageQuery): Promise<StockMovementPageDto> {
    return this.stockService.list(id, query);
  }
}
