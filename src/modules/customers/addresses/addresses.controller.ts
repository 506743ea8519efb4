import { Body, Controller, Delete, Get, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import { AccountClosed } from '#modules/users/users.errors.js';
import { TooManyAddresses } from '../customers.errors.js';
import { NewSavedAddressDto, SavedAddressDto, SavedAddressPageDto, SavedAddressQuery } from './addresses.dto.js';
import { AddressesService } from './addresses.service.js';

@ApiTags('Users')
@Controller('users/me/addresses')
export class AddressesController {
  constructor(private readonly addressesService: AddressesService) {}

  @Get()
  @Endpoint({ id: 'listAddresses', summary: 'List your addresses', access: 'user', returns: SavedAddressPageDto })
  list(@CurrentCaller() caller: Caller, @Query() query: SavedAddressQuery): Promise<SavedAddressPageDto> {
    return this.addressesService.list(caller.id, query);
  }

  @Post()
  @Endpoint({
    id: 'createAddress',
    summary: 'Add an address to your address book',
    access: 'user',
    returns: SavedAddressDto,
    created: '/users/me/addresses/{id}',
    errors: [TooManyAddresses, AccountClosed],
  })
  create(@CurrentCaller() caller: Caller, @Body() address: NewSavedAddressDto): Promise<SavedAddressDto> {
    return this.addressesService.create(caller.id, address);
  }

  @Get(':id')
  @Endpoint({ id: 'getAddress', summary: 'Read one of your addresses', access: 'user', returns: SavedAddressDto })
  get(@CurrentCaller() caller: Caller, @IdParam() id: string): Promise<SavedAddressDto> {
    return this.addressesService.get(caller.id, id);
  }

  @Put(':id')
  @Endpoint({
    id: 'replaceAddress',
    summary: 'Replace one of your addresses',
    description: 'Orders keep the address that they were placed with.',
    access: 'user',
    returns: SavedAddressDto,
    errors: [AccountClosed],
  })
  replace(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() address: NewSavedAddressDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<SavedAddressDto> {
    return this.addressesService.replace(caller.id, id, address, expected);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteAddress', summary: 'Delete one of your addresses', access: 'user', errors: [AccountClosed] })
  delete(@CurrentCaller() caller: Caller, @IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.addressesService.delete(caller.id, id, expected);
  }
}
