import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import {
  NewShippingMethodDto,
  ShippingMethodChangesDto,
  ShippingMethodDto,
  ShippingMethodPageDto,
  ShippingMethodQuery,
} from './shipping-methods.dto.js';
import { ShippingMethodsService } from './shipping-methods.service.js';

@ApiTags('Shipping methods')
@Controller('shipping-methods')
export class ShippingMethodsController {
  constructor(private readonly shippingMethodsService: ShippingMethodsService) {}

  @Get()
  @Endpoint({
    id: 'listShippingMethods',
    summary: 'List shipping methods, cheapest first',
    access: 'pricing:read',
    returns: ShippingMethodPageDto,
  })
  list(@Query() query: ShippingMethodQuery): Promise<ShippingMethodPageDto> {
    return this.shippingMethodsService.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createShippingMethod',
    summary: 'Create a shipping method',
    access: 'pricing:write',
    returns: ShippingMethodDto,
    created: '/shipping-methods/{id}',
  })
  create(@Body() values: NewShippingMethodDto): Promise<ShippingMethodDto> {
    return this.shippingMethodsService.create(values);
  }

  @Get(':id')
  @Endpoint({
    id: 'getShippingMethod',
    summary: 'Read a shipping method',
    access: 'pricing:read',
    returns: ShippingMethodDto,
  })
  get(@IdParam() id: string): Promise<ShippingMethodDto> {
    return this.shippingMethodsService.get(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateShippingMethod',
    summary: 'Edit a shipping method',
    description: 'Orders keep what they were placed with.',
    access: 'pricing:write',
    returns: ShippingMethodDto,
  })
  update(
    @IdParam() id: string,
    @Body() changes: ShippingMethodChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<ShippingMethodDto> {
    return this.shippingMethodsService.update(id, changes, expected);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteShippingMethod', summary: 'Delete a shipping method', access: 'pricing:write' })
  delete(@IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.shippingMethodsService.delete(id, expected);
  }
}
