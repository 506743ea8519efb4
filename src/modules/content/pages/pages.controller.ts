import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { SlugTaken } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdOrSlugParam, IfMatch } from '#core/http/params.js';
import { PurposeTaken } from '../content.errors.js';
import {
  ContentPageChangesDto,
  ContentPageDto,
  ContentPagePageDto,
  ContentPageQuery,
  NewContentPageDto,
} from './pages.dto.js';
import { PagesService } from './pages.service.js';

const SLUG = 'about-us';

@ApiTags('Pages and menus')
@Controller('pages')
export class PagesController {
  constructor(private readonly pagesService: PagesService) {}

  @Get()
  @Endpoint({ id: 'listPages', summary: "List the shop's pages", access: 'public', returns: ContentPagePageDto })
  list(@CurrentCaller() caller: Caller | undefined, @Query() query: ContentPageQuery): Promise<ContentPagePageDto> {
    return this.pagesService.list(caller, query);
  }

  @Post()
  @Endpoint({
    id: 'createPage',
    summary: 'Write a page',
    access: 'content:write',
    returns: ContentPageDto,
    created: '/pages/{id}',
    errors: [SlugTaken, PurposeTaken],
  })
  create(@Body() page: NewContentPageDto): Promise<ContentPageDto> {
    return this.pagesService.create(page);
  }

  @Get(':idOrSlug')
  @Endpoint({ id: 'getPage', summary: 'Read a page', access: 'public', returns: ContentPageDto })
  get(@CurrentCaller() caller: Caller | undefined, @IdOrSlugParam(SLUG) where: IdOrSlug): Promise<ContentPageDto> {
    return this.pagesService.get(caller, where);
  }

  @Patch(':idOrSlug')
  @Endpoint({
    id: 'updatePage',
    summary: 'Edit or publish a page',
    access: 'content:write',
    returns: ContentPageDto,
    errors: [SlugTaken, PurposeTaken],
  })
  update(
    @IdOrSlugParam(SLUG) where: IdOrSlug,
    @Body() changes: ContentPageChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<ContentPageDto> {
    return this.pagesService.update(where, changes, expected);
  }

  @Delete(':idOrSlug')
  @Endpoint({ id: 'deletePage', summary: 'Delete a page', access: 'content:write' })
  delete(@IdOrSlugParam(SLUG) where: IdOrSlug, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.pagesService.delete(where, expected);
  }
}
