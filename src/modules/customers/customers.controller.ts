import { Body, Controller, Get, Patch, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import { AccountClosed } from '#modules/users/users.errors.js';
import { CustomerChangesDto, CustomerDto, CustomerPageDto, CustomerQuery } from './customers.dto.js';
import { CustomersService } from './customers.service.js';

@ApiTags('Customers')
@Controller('customers')
export class CustomersController {
  constructor(private readonly customersService: CustomersService) {}

  @Get()
  @Endpoint({
    id: 'listCustomers',
    summary: 'List and search everyone who has bought or registered',
    description: '`from` and `to` apply to the day on which they registered or, as a guest, first ordered.',
    access: 'customers:read',
    returns: CustomerPageDto,
  })
  list(@Query() query: CustomerQuery): Promise<CustomerPageDto> {
    return this.customersService.list(query);
  }

  @Get(':id')
  @Endpoint({ id: 'getCustomer', summary: 'Read a customer', access: 'customers:read', returns: CustomerDto })
  get(@IdParam() id: string): Promise<CustomerDto> {
    return this.customersService.get(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateCustomer',
    summary: "Change a customer's note, metadata, group or consent",
    access: 'customers:write',
    returns: CustomerDto,
    errors: [AccountClosed],
  })
  update(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() changes: CustomerChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<CustomerDto> {
    return this.customersService.update(caller, id, changes, expected);
  }
}
