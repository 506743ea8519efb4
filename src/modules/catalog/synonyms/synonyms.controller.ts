import { Body, Controller, Delete, Get, Patch, Query, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import { NewSynonymDto, SynonymChangesDto, SynonymDto, SynonymPageDto, SynonymQuery } from './synonyms.dto.js';
import { SynonymsService } from './synonyms.service.js';

@ApiTags('Search')
@Controller('synonyms')
export class SynonymsController {
  constructor(private readonly synonymsService: SynonymsService) {}

  @Get()
  @Endpoint({ id: 'listSynonyms', summary: 'List synonyms', access: 'products:read', returns: SynonymPageDto })
  list(@Query() query: SynonymQuery): Promise<SynonymPageDto> {
    return this.synonymsService.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createSynonym',
    summary: 'Make words find one another',
    access: 'products:write',
    returns: SynonymDto,
    created: '/synonyms/{id}',
  })
  create(@Body() synonym: NewSynonymDto): Promise<SynonymDto> {
    return this.synonymsService.create(synonym);
  }

  @Get(':id')
  @Endpoint({ id: 'getSynonym', summary: 'Read a group of synonyms', access: 'products:read', returns: SynonymDto })
  get(@IdParam() id: string): Promise<SynonymDto> {
    return this.synonymsService.get(id);
  }

  @Patch(':id')
  @Endpoint({ id: 'updateSynonym', summary: 'Edit a group of synonyms', access: 'products:write', returns: SynonymDto })
  update(
    @IdParam() id: string,
    @Body() changes: SynonymChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<SynonymDto> {
    return this.synonymsService.update(id, changes, expected);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteSynonym', summary: 'Delete a group of synonyms', access: 'products:write' })
  delete(@IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.synonymsService.delete(id, expected);
  }
}
