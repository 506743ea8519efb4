import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { ShortOrdersDto } from './short-orders.dto.js';
import { ShortOrdersService } from './short-orders.service.js';

@ApiTags('Stock')
@Controller('variants/:id/short-orders')
export class ShortOrdersController {
  constructor(private readonly shortOrdersService: ShortOrdersService) {}

  @Get()
  @Endpoint({
    id: 'listShortOrders',
    summary: 'List the orders that wait for more of a variant',
    description: 'After a count below what is reserved, or for backorders. Older orders are served first.',
    access: 'orders:read',
    returns: ShortOrdersDto,
  })
  list(@IdParam() id: string): Promise<ShortOrdersDto> {
    return this.shortOrdersService.of(id);
  }
}
