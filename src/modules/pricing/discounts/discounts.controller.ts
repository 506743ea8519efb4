import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import { CodeTaken } from '../pricing.errors.js';
import { DiscountChangesDto, DiscountDto, DiscountPageDto, DiscountQuery, NewDiscountDto } from './discounts.dto.js';
import { DiscountsService } from './discounts.service.js';

@ApiTags('Discounts')
@Controller('discounts')
export class DiscountsController {
  constructor(private readonly discountsService: DiscountsService) {}

  @Get()
  @Endpoint({
    id: 'listDiscounts',
    summary: 'List discounts, newest first',
    access: 'pricing:read',
    returns: DiscountPageDto,
  })
  list(@Query() query: DiscountQuery): Promise<DiscountPageDto> {
    return this.discountsService.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createDiscount',
    example: { code: 'SPRING10', percentOff: 10, usageLimit: 100 },
    summary: 'Create a discount',
    access: 'pricing:write',
    returns: DiscountDto,
    created: '/discounts/{id}',
    errors: [CodeTaken],
  })
  create(@Body() values: NewDiscountDto): Promise<DiscountDto> {
    return this.discountsService.create(values);
  }

  @Get(':id')
  @Endpoint({ id: 'getDiscount', summary: 'Read a discount', access: 'pricing:read', returns: DiscountDto })
  get(@IdParam() id: string): Promise<DiscountDto> {
    return this.discountsService.get(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateDiscount',
    summary: 'Edit a discount',
    description: 'Orders keep what they were placed with.',
    access: 'pricing:write',
    returns: DiscountDto,
    errors: [CodeTaken],
  })
  update(
    @IdParam() id: string,
    @Body() changes: DiscountChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<DiscountDto> {
    return this.discountsService.update(id, changes, expected);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteDiscount', summary: 'Delete a discount', access: 'pricing:write' })
  delete(@IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.discountsService.delete(id, expected);
  }
}
