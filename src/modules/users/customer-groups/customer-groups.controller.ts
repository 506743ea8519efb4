import { Body, Controller, Delete, Get, Patch, Query, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import { GroupNameTaken } from '../users.errors.js';
import {
  CustomerGroupChangesDto,
  CustomerGroupDto,
  CustomerGroupPageDto,
  CustomerGroupQuery,
  NewCustomerGroupDto,
} from './customer-groups.dto.js';
import { CustomerGroupsService } from './customer-groups.service.js';

@ApiTags('Customers')
@Controller('customer-groups')
export class CustomerGroupsController {
  constructor(private readonly customerGroupsService: CustomerGroupsService) {}

  @Get()
  @Endpoint({
    id: 'listCustomerGroups',
    summary: 'List customer groups',
    access: 'customers:read',
    returns: CustomerGroupPageDto,
  })
  list(@Query() query: CustomerGroupQuery): Promise<CustomerGroupPageDto> {
    return this.customerGroupsService.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createCustomerGroup',
    summary: 'Create a customer group',
    description: 'Put an account into it with `customerGroupId`.',
    access: 'customers:write',
    returns: CustomerGroupDto,
    created: '/customer-groups/{id}',
    errors: [GroupNameTaken],
  })
  create(@Body() values: NewCustomerGroupDto): Promise<CustomerGroupDto> {
    return this.customerGroupsService.create(values);
  }

  @Get(':id')
  @Endpoint({
    id: 'getCustomerGroup',
    summary: 'Read a customer group',
    access: 'customers:read',
    returns: CustomerGroupDto,
  })
  get(@IdParam() id: string): Promise<CustomerGroupDto> {
    return this.customerGroupsService.get(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateCustomerGroup',
    summary: 'Rename a customer group',
    access: 'customers:write',
    returns: CustomerGroupDto,
    errors: [GroupNameTaken],
  })
  update(
    @IdParam() id: string,
    @Body() changes: CustomerGroupChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<CustomerGroupDto> {
    return this.customerGroupsService.update(id, changes, expected);
  }

  @Delete(':id')
  @Endpoint({
    id: 'deleteCustomerGroup',
    summary: 'Delete a customer group',
    description: 'Its members are then in no group.',
    access: 'customers:write',
  })
  delete(@IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.customerGroupsService.delete(id, expected);
  }
}
