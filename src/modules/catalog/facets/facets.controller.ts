import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { TAGS } from '#core/cache/tags.js';
import { Forbidden, Unauthenticated } from '#core/common/common.errors.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { FacetQuery, ProductFacetsDto } from './facets.dto.js';
import { FacetsService } from './facets.service.js';

@ApiTags('Search')
@Controller('product-facets')
export class FacetsController {
  constructor(private readonly facetsService: FacetsService) {}

  @Get()
  @Endpoint({
    id: 'getProductFacets',
    summary: 'Count products by category, option, attribute, price and stock',
    description: 'Takes the filters of `GET /products`. Send its `sort` too, since `relevance` changes what `q` finds.',
    access: 'public',
    returns: ProductFacetsDto,
    cache: () => [TAGS.catalog, TAGS.stock],
    errors: [Unauthenticated, Forbidden],
  })
  facets(@CurrentCaller() caller: Caller | undefined, @Query() query: FacetQuery): Promise<ProductFacetsDto> {
    return this.facetsService.facets(caller, query);
  }
}
