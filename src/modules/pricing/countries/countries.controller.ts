import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { CountryListDto } from './countries.dto.js';
import { CountriesService } from './countries.service.js';

@ApiTags('Store')
@Controller('countries')
export class CountriesController {
  constructor(private readonly countriesService: CountriesService) {}

  @Get()
  @Endpoint({
    id: 'listCountries',
    summary: 'List all countries, with their regions',
    description: 'For an address form. It is not paged, and changes only with a release, so keep it.',
    access: 'public',
    returns: CountryListDto,
    cache: () => [],
  })
  list(): CountryListDto {
    return this.countriesService.list();
  }
}
