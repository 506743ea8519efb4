import { Controller, Get, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { TABLE_TYPES } from '#core/files/tables/table.js';
import { download } from '#core/http/download.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { OrderFilter } from './orders.dto.js';
import { OrdersService } from './orders.service.js';

@ApiTags('Import and export')
@Controller('order-export')
export class OrderExportController {
  constructor(private readonly ordersService: OrdersService) {}

  @Get()
  @Endpoint({
    id: 'exportOrders',
    summary: 'Download orders as CSV, a row for each line',
    access: 'orders:export',
    files: [TABLE_TYPES.csv],
  })
  export(@Query() filter: OrderFilter): StreamableFile {
    return download(this.ordersService.export(filter), TABLE_TYPES.csv, 'orders.csv');
  }
}
