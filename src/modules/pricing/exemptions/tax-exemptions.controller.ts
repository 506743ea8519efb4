import { Body, Controller, Delete, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { AccountClosed } from '#modules/users/users.errors.js';
import { TaxExemptionDto } from './tax-exemptions.dto.js';
import { TaxExemptionsService } from './tax-exemptions.service.js';

@ApiTags('Tax rates')
@Controller('users/:id/tax-exemption')
export class TaxExemptionsController {
  constructor(private readonly taxExemptionsService: TaxExemptionsService) {}

  @Get()
  @Endpoint({
    id: 'getTaxExemption',
    summary: "Read a customer's tax exemption",
    access: 'pricing:read',
    returns: TaxExemptionDto,
  })
  get(@IdParam() id: string): Promise<TaxExemptionDto> {
    return this.taxExemptionsService.get(id);
  }

  @Put()
  @Endpoint({
    id: 'setTaxExemption',
    summary: 'Exempt a customer from tax',
    description: 'It holds for the quotes and orders of that account from now on.',
    access: 'pricing:write',
    returns: TaxExemptionDto,
    errors: [AccountClosed],
  })
  set(@IdParam() id: string, @Body() exemption: TaxExemptionDto): Promise<TaxExemptionDto> {
    return this.taxExemptionsService.set(id, exemption);
  }

  @Delete()
  @Endpoint({
    id: 'deleteTaxExemption',
    summary: 'Charge a customer tax again',
    access: 'pricing:write',
    errors: [AccountClosed],
  })
  delete(@IdParam() id: string): Promise<void> {
    return this.taxExemptionsService.delete(id);
  }
}
