import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { EXAMPLE_ID } from '#core/common/ids.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import {
  NewPriceListDto,
  PastPricePageDto,
  PastPriceQuery,
  PriceListChangesDto,
  PriceListDto,
  PriceListPageDto,
  PriceListQuery,
  QuantityPricesDto,
} from './price-lists.dto.js';
import { PriceListsService } from './price-lists.service.js';
import { VariantPricesService } from './variant-prices.service.js';

@ApiTags('Price lists')
@Controller()
export class PriceListsController {
  constructor(
    private readonly priceListsService: PriceListsService,
    private readonly variantPricesService: VariantPricesService,
  ) {}

  @Get('price-lists')
  @Endpoint({
    id: 'listPriceLists',
    summary: 'List price lists, newest first',
    access: 'pricing:read',
    returns: PriceListPageDto,
  })
  list(@Query() query: PriceListQuery): Promise<PriceListPageDto> {
    return this.priceListsService.list(query);
  }

  @Post('price-lists')
  @Endpoint({
    id: 'createPriceList',
    example: { name: 'By the dozen', prices: [{ variantId: EXAMPLE_ID, price: 1499, minQuantity: 12 }] },
    summary: 'Create a price list',
    access: 'pricing:write',
    returns: PriceListDto,
    created: '/price-lists/{id}',
  })
  create(@Body() values: NewPriceListDto): Promise<PriceListDto> {
    return this.priceListsService.create(values);
  }

  @Get('price-lists/:id')
  @Endpoint({ id: 'getPriceList', summary: 'Read a price list', access: 'pricing:read', returns: PriceListDto })
  get(@IdParam() id: string): Promise<PriceListDto> {
    return this.priceListsService.get(id);
  }

  @Patch('price-lists/:id')
  @Endpoint({
    id: 'updatePriceList',
    example: { name: 'Dozens' },
    summary: 'Edit a price list',
    description: 'Orders keep what they were placed with.',
    access: 'pricing:write',
    returns: PriceListDto,
  })
  update(
    @IdParam() id: string,
    @Body() changes: PriceListChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<PriceListDto> {
    return this.priceListsService.update(id, changes, expected);
  }

  @Delete('price-lists/:id')
  @Endpoint({ id: 'deletePriceList', summary: 'Delete a price list', access: 'pricing:write' })
  delete(@IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.priceListsService.delete(id, expected);
  }

  @Get('variants/:id/prices')
  @Endpoint({
    id: 'getVariantPrices',
    summary: 'Read what a variant costs you, by quantity',
    access: 'public',
    returns: QuantityPricesDto,
  })
  byQuantity(@CurrentCaller() caller: Caller | undefined, @IdParam() id: string): Promise<QuantityPricesDto> {
    return this.variantPricesService.byQuantity(caller, id);
  }

  @Get('variants/:id/price-history')
  @Endpoint({
    id: 'listPastPrices',
    summary: "List a variant's earlier public prices, latest first",
    access: 'products:read',
    returns: PastPricePageDto,
  })
  history(@IdParam() id: string, @Query() query: PastPriceQuery): Promise<PastPricePageDto> {
    return this.variantPricesService.history(id, query);
  }
}
