import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import { TaxRateTaken } from '../pricing.errors.js';
import { NewTaxRateDto, TaxRateChangesDto, TaxRateDto, TaxRatePageDto, TaxRateQuery } from './tax-rates.dto.js';
import { TaxRatesService } from './tax-rates.service.js';

@ApiTags('Tax rates')
@Controller('tax-rates')
export class TaxRatesController {
  constructor(private readonly taxRatesService: TaxRatesService) {}

  @Get()
  @Endpoint({
    id: 'listTaxRates',
    summary: 'List tax rates by country',
    access: 'pricing:read',
    returns: TaxRatePageDto,
  })
  list(@Query() query: TaxRateQuery): Promise<TaxRatePageDto> {
    return this.taxRatesService.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createTaxRate',
    summary: 'Create a tax rate',
    access: 'pricing:write',
    returns: TaxRateDto,
    created: '/tax-rates/{id}',
    errors: [TaxRateTaken],
  })
  create(@Body() values: NewTaxRateDto): Promise<TaxRateDto> {
    return this.taxRatesService.create(values);
  }

  @Get(':id')
  @Endpoint({ id: 'getTaxRate', summary: 'Read a tax rate', access: 'pricing:read', returns: TaxRateDto })
  get(@IdParam() id: string): Promise<TaxRateDto> {
    return this.taxRatesService.get(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateTaxRate',
    summary: 'Edit a tax rate',
    description: 'Orders keep what they were placed with.',
    access: 'pricing:write',
    returns: TaxRateDto,
    errors: [TaxRateTaken],
  })
  update(
    @IdParam() id: string,
    @Body() changes: TaxRateChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<TaxRateDto> {
    return this.taxRatesService.update(id, changes, expected);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteTaxRate', summary: 'Delete a tax rate', access: 'pricing:write' })
  delete(@IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.taxRatesService.delete(id, expected);
  }
}
