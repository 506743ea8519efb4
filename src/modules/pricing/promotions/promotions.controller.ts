import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import {
  NewPromotionDto,
  PromotionChangesDto,
  PromotionDto,
  PromotionPageDto,
  PromotionQuery,
} from './promotions.dto.js';
import { PromotionsService } from './promotions.service.js';

@ApiTags('Promotions')
@Controller('promotions')
export class PromotionsController {
  constructor(private readonly promotionsService: PromotionsService) {}

  @Get()
  @Endpoint({
    id: 'listPromotions',
    summary: 'List promotions, newest first',
    access: 'pricing:read',
    returns: PromotionPageDto,
  })
  list(@Query() query: PromotionQuery): Promise<PromotionPageDto> {
    return this.promotionsService.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createPromotion',
    example: { name: 'Three for two', buy: 2, get: 1 },
    summary: 'Create a promotion',
    access: 'pricing:write',
    returns: PromotionDto,
    created: '/promotions/{id}',
  })
  create(@Body() values: NewPromotionDto): Promise<PromotionDto> {
    return this.promotionsService.create(values);
  }

  @Get(':id')
  @Endpoint({ id: 'getPromotion', summary: 'Read a promotion', access: 'pricing:read', returns: PromotionDto })
  get(@IdParam() id: string): Promise<PromotionDto> {
    return this.promotionsService.get(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updatePromotion',
    summary: 'Edit a promotion',
    description: 'Orders keep what they were placed with.',
    access: 'pricing:write',
    returns: PromotionDto,
  })
  update(
    @IdParam() id: string,
    @Body() changes: PromotionChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<PromotionDto> {
    return this.promotionsService.update(id, changes, expected);
  }

  @Delete(':id')
  @Endpoint({ id: 'deletePromotion', summary: 'Delete a promotion', access: 'pricing:write' })
  delete(@IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.promotionsService.delete(id, expected);
  }
}
