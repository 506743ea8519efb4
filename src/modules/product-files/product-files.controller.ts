import { Body, Controller, Get, Post, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { MAX_FILE_BYTES, TABLE_TYPES } from '#core/files/tables/table.js';
import { download } from '#core/http/download.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdParam } from '#core/http/params.js';
import { UploadedBytes } from '#core/http/upload.interceptor.js';
import { ProductExportsService } from './export/product-exports.service.js';
import { ImportUploadDto } from './import-options.dto.js';
import { ExportQuery, ProductImportDto, ProductImportPageDto, ProductImportQuery } from './product-imports.dto.js';
import { ProductImportsService } from './product-imports.service.js';

@ApiTags('Import and export')
@Controller()
export class ProductFilesController {
  constructor(
    private readonly productImportsService: ProductImportsService,
    private readonly productExportsService: ProductExportsService,
  ) {}

  @Post('product-imports')
  @Endpoint({
    id: 'importProducts',
    summary: 'Import products from another shop system or a plain list, or update prices and stock',
    description:
      'CSV, TSV or XLSX, of at most 64 MiB and 250,000 rows. Read the import at `Location` until it has ended.',
    access: 'products:import',
    uploadBytes: MAX_FILE_BYTES,
    returns: ProductImportDto,
    created: '/product-imports/{id}',
    status: 202,
  })
  create(
    @UploadedBytes() file: Buffer,
    @Body() options: ImportUploadDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<ProductImportDto> {
    return this.productImportsService.queue(file, options, key);
  }

  @Get('product-imports')
  @Endpoint({
    id: 'listProductImports',
    summary: 'List the imports of the last 30 days',
    access: 'products:import',
    returns: ProductImportPageDto,
  })
  list(@Query() query: ProductImportQuery): Promise<ProductImportPageDto> {
    return this.productImportsService.list(query);
  }

  @Get('product-imports/:id')
  @Endpoint({
    id: 'getProductImport',
    summary: "Read an import's progress and result",
    access: 'products:import',
    returns: ProductImportDto,
  })
  get(@IdParam() id: string): Promise<ProductImportDto> {
    return this.productImportsService.get(id);
  }

  @Get('product-export')
  @Endpoint({
    id: 'exportProducts',
    summary: 'Download the whole catalogue',
    access: 'products:export',
    files: Object.values(TABLE_TYPES),
  })
  async export(@Query() { format }: ExportQuery): Promise<StreamableFile> {
    return download(await this.productExportsService.export(format), TABLE_TYPES[format], `products.${format}`);
  }
}
