import { Body, Controller, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { AccountClosed } from '#modules/users/users.errors.js';
import { MarketingConsentChangeDto, MarketingConsentDto } from './customers.dto.js';
import { CustomersService } from './customers.service.js';
import { DataExportDto } from './export/data-export.dto.js';
import { DataExportService } from './export/data-export.service.js';

@ApiTags('Users')
@Controller('users/me')
export class OwnDataController {
  constructor(
    private readonly customersService: CustomersService,
    private readonly dataExportService: DataExportService,
  ) {}

  @Get('marketing-consent')
  @Endpoint({
    id: 'getMarketingConsent',
    summary: 'See whether you get marketing mail',
    access: 'user',
    returns: MarketingConsentDto,
  })
  getConsent(@CurrentCaller() caller: Caller): Promise<MarketingConsentDto> {
    return this.customersService.getConsent(caller.id);
  }

  @Put('marketing-consent')
  @Endpoint({
    id: 'setMarketingConsent',
    summary: 'Give or withdraw your consent to marketing mail',
    access: 'user',
    returns: MarketingConsentDto,
    errors: [AccountClosed],
  })
  setConsent(@CurrentCaller() caller: Caller, @Body() change: MarketingConsentChangeDto): Promise<MarketingConsentDto> {
    return this.customersService.setConsent(caller.id, change.marketingConsent);
  }

  @Get('export')
  @Endpoint({
    id: 'exportOwnData',
    summary: 'Download all your data',
    description: 'Your account, addresses, orders, sign-ins and so on. It can be called 10 times an hour.',
    access: 'user',
    apiKeys: false,
    returns: DataExportDto,
  })
  export(@CurrentCaller() caller: Caller): Promise<DataExportDto> {
    return this.dataExportService.export(caller.id);
  }
}
