import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { MAX_FILE_BYTES } from '#core/files/tables/table.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { UploadedBytes } from '#core/http/upload.interceptor.js';
import {
  CustomerImportUploadDto,
  HistoryImportDto,
  HistoryImportPageDto,
  HistoryImportQuery,
  OrderImportUploadDto,
} from './history-imports.dto.js';
import { HistoryImportsService } from './history-imports.service.js';

const UPLOAD = {
  description:
    'CSV, TSV or XLSX, of at most 64 MiB and 250,000 rows. Read the import at `Location` until it has ended. Sending it again adds nothing twice.',
  uploadBytes: MAX_FILE_BYTES,
  returns: HistoryImportDto,
  status: 202,
} as const;

@ApiTags('Import and export')
@Controller()
export class HistoryImportsController {
  constructor(private readonly historyImportsService: HistoryImportsService) {}

  @Post('customer-imports')
  @Endpoint({
    id: 'importCustomers',
    summary: 'Import customers from Shopify or WooCommerce',
    access: 'customers:import',
    created: '/customer-imports/{id}',
    ...UPLOAD,
  })
  importCustomers(@UploadedBytes() file: Buffer, @Body() options: CustomerImportUploadDto): Promise<HistoryImportDto> {
    return this.historyImportsService.queue('customers', file, options);
  }

  @Get('customer-imports')
  @Endpoint({
    id: 'listCustomerImports',
    summary: 'List the imports of customers of the last 30 days',
    access: 'customers:import',
    returns: HistoryImportPageDto,
  })
  listOfCustomers(@Query() query: HistoryImportQuery): Promise<HistoryImportPageDto> {
    return this.historyImportsService.list('customers', query);
  }

  @Get('customer-imports/:id')
  @Endpoint({
    id: 'getCustomerImport',
    summary: 'Read the progress and the result of an import of customers',
    access: 'customers:import',
    returns: HistoryImportDto,
  })
  getOfCustomers(@IdParam() id: string): Promise<HistoryImportDto> {
    return this.historyImportsService.get('customers', id);
  }

  @Post('order-imports')
  @Endpoint({
    id: 'importOrders',
    summary: 'Import past orders from Shopify or WooCommerce',
    access: 'orders:import',
    created: '/order-imports/{id}',
    ...UPLOAD,
  })
  importOrders(@UploadedBytes() file: Buffer, @Body() options: OrderImportUploadDto): Promise<HistoryImportDto> {
    return this.historyImportsService.queue('orders', file, options);
  }

  @Get('order-imports')
  @Endpoint({
    id: 'listOrderImports',
    summary: 'List the imports of orders of the last 30 days',
    access: 'orders:import',
    returns: HistoryImportPageDto,
  })
  listOfOrders(@Query() query: HistoryImportQuery): Promise<HistoryImportPageDto> {
    return this.historyImportsService.list('orders', query);
  }

  @Get('order-imports/:id')
  @Endpoint({
    id: 'getOrderImport',
    summary: 'Read the progress and the result of an import of orders',
    access: 'orders:import',
    returns: HistoryImportDto,
  })
  getOfOrders(@IdParam() id: string): Promise<HistoryImportDto> {
    return this.historyImportsService.get('orders', id);
  }
}
