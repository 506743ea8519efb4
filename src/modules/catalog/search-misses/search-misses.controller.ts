import { Controller, Delete, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { SearchMissPageDto, SearchMissQuery } from './search-misses.dto.js';
import { SearchMissesService } from './search-misses.service.js';

@ApiTags('Search')
@Controller('search-misses')
export class SearchMissesController {
  constructor(private readonly searchMissesService: SearchMissesService) {}

  @Get()
  @Endpoint({
    id: 'listSearchMisses',
    summary: 'List the searches that found nothing',
    description: "Shoppers' searches without other filters. One is forgotten 90 days after it was last made.",
    access: 'products:read',
    returns: SearchMissPageDto,
  })
  list(@Query() query: SearchMissQuery): Promise<SearchMissPageDto> {
    return this.searchMissesService.list(query);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteSearchMiss', summary: 'Take a search off the list', access: 'products:write' })
  delete(@IdParam() id: string): Promise<void> {
    return this.searchMissesService.delete(id);
  }
}
