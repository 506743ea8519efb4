import { Controller, Get, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { TAGS } from '#core/cache/tags.js';
import { TABLE_TYPES } from '#core/files/tables/table.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { inFormat } from './report-format.js';
import * as dto from './reports.dto.js';
import { ReportsService } from './reports.service.js';
import { TaxReportDto } from './tax/tax-report.dto.js';
import { TAX_COLUMNS } from './tax/tax-totals.js';

const REPORT = {
  access: 'reports:read' as const,
  files: [TABLE_TYPES.csv],
  cache: (): string[] => [TAGS.sales, TAGS.catalog, TAGS.addresses],
  description:
    'Counts orders that are paid, shipped or completed, by the day that they were placed. Without dates, all.',
};

@ApiTags('Reports')
@Controller('reports')
export class ReportsController {
  constructor(private readonly reportsService: ReportsService) {}

  @Get('summary')
  @Endpoint({
    ...REPORT,
    id: 'getSummaryReport',
    summary: 'The main figures, against the period before',
    description: 'Two items: the period, by default the last 30 days, and as many days before it.',
    returns: dto.SummaryReportDto,
  })
  async summary(@Query() query: dto.ReportQuery): Promise<dto.SummaryReportDto | StreamableFile> {
    return inFormat(query, await this.reportsService.summary(query), [
      'period',
      'from',
      'to',
      'revenue',
      'orders',
      'averageOrder',
      'newCustomers',
    ]);
  }

  @Get('revenue')
  @Endpoint({
    ...REPORT,
    id: 'getRevenueReport',
    summary: 'Revenue by day or month, with zeros between',
    returns: dto.RevenueReportDto,
  })
  async revenue(@Query() query: dto.RevenueQuery): Promise<dto.RevenueReportDto | StreamableFile> {
    return inFormat(query, await this.reportsService.revenue(query), [
      'period',
      'orders',
      'customers',
      'revenue',
      'runningTotal',
    ]);
  }

  @Get('revenue-by-category')
  @Endpoint({
    ...REPORT,
    id: 'getCategoryReport',
    summary: 'Revenue by the category that goods were sold in',
    returns: dto.CategoryReportDto,
  })
  async byCategory(@Query() query: dto.ReportQuery): Promise<dto.CategoryReportDto | StreamableFile> {
    return inFormat(query, await this.reportsService.byCategory(query), ['category', 'units', 'revenue']);
  }

  @Get('top-customers')
  @Endpoint({
    ...REPORT,
    id: 'getTopCustomersReport',
    summary: 'Customers by revenue',
    returns: dto.TopCustomersReportDto,
  })
  async topCustomers(@Query() query: dto.TopQuery): Promise<dto.TopCustomersReportDto | StreamableFile> {
    return inFormat(query, await this.reportsService.topCustomers(query), ['customerId', 'email', 'orders', 'revenue']);
  }

  @Get('top-products')
  @Endpoint({
    ...REPORT,
    id: 'getTopProductsReport',
    summary: 'Products by revenue',
    returns: dto.TopProductsReportDto,
  })
  async topProducts(@Query() query: dto.TopQuery): Promise<dto.TopProductsReportDto | StreamableFile> {
    return inFormat(query, await this.reportsService.topProducts(query), ['productId', 'name', 'units', 'revenue']);
  }

  @Get('tax')
  @Endpoint({
    ...REPORT,
    id: 'getTaxReport',
    cache: undefined,
    summary: 'Tax by country, region and rate',
    description:
      'A sale counts on the day that it was paid, and a refund on the day that it was made. One that fails counts back on the day that it failed, so a past period never changes. Without dates, all.',
    returns: TaxReportDto,
  })
  async tax(@Query() query: dto.ReportQuery): Promise<TaxReportDto | StreamableFile> {
    return inFormat(query, await this.reportsService.tax(query), TAX_COLUMNS);
  }

  @Get('low-stock')
  @Endpoint({
    ...REPORT,
    id: 'getLowStockReport',
    cache: () => [TAGS.sales, TAGS.catalog, TAGS.stock],
    summary: 'Variants on sale that are running out, fewest first',
    returns: dto.LowStockReportDto,
  })
  async lowStock(@Query() query: dto.LowStockQuery): Promise<dto.LowStockReportDto | StreamableFile> {
    return inFormat(query, await this.reportsService.lowStock(query), [
      'variantId',
      'productId',
      'name',
      'sku',
      'stock',
      'units',
    ]);
  }
}
