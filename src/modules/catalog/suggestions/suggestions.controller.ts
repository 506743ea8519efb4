import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { TAGS } from '#core/cache/tags.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { SearchSuggestionsDto, SuggestionQuery } from './suggestions.dto.js';
import { SuggestionsService } from './suggestions.service.js';

@ApiTags('Search')
@Controller('search-suggestions')
export class SuggestionsController {
  constructor(private readonly suggestionsService: SuggestionsService) {}

  @Get()
  @Endpoint({
    id: 'getSearchSuggestions',
    summary: 'Suggest words, products and categories while a shopper types',
    access: 'public',
    returns: SearchSuggestionsDto,
    cache: () => [TAGS.catalog],
  })
  suggest(@Query() query: SuggestionQuery): Promise<SearchSuggestionsDto> {
    return this.suggestionsService.suggest(query);
  }
}
