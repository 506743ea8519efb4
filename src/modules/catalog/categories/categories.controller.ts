import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { TAGS } from '#core/cache/tags.js';
import { SlugTaken } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdOrSlugParam, IfMatch } from '#core/http/params.js';
import { CategoryInUse } from '../catalog.errors.js';
import { CategoryChangesDto, CategoryDto, CategoryPageDto, CategoryQuery, NewCategoryDto } from './categories.dto.js';
import { CategoriesService } from './categories.service.js';

@ApiTags('Categories')
@Controller('categories')
export class CategoriesController {
  constructor(private readonly categoriesService: CategoriesService) {}

  @Get()
  @Endpoint({
    id: 'listCategories',
    summary: 'List categories by slug',
    access: 'public',
    returns: CategoryPageDto,
    cache: () => [TAGS.catalog],
  })
  list(@Query() query: CategoryQuery): Promise<CategoryPageDto> {
    return this.categoriesService.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createCategory',
    example: { name: 'Bathroom' },
    summary: 'Create a category',
    access: 'products:write',
    returns: CategoryDto,
    created: '/categories/{id}',
    errors: [SlugTaken],
  })
  create(@Body() category: NewCategoryDto): Promise<CategoryDto> {
    return this.categoriesService.create(category);
  }

  @Get(':idOrSlug')
  @Endpoint({
    id: 'getCategory',
    summary: 'Read a category',
    access: 'public',
    returns: CategoryDto,
    cache: () => [TAGS.catalog],
  })
  get(@IdOrSlugParam('kitchen') where: IdOrSlug): Promise<CategoryDto> {
    return this.categoriesService.get(where);
  }

  @Patch(':idOrSlug')
  @Endpoint({
    id: 'updateCategory',
    summary: 'Edit a category',
    access: 'products:write',
    returns: CategoryDto,
    errors: [SlugTaken],
  })
  update(
    @IdOrSlugParam('kitchen') where: IdOrSlug,
    @Body() changes: CategoryChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<CategoryDto> {
    return this.categoriesService.update(where, changes, expected);
  }

  @Delete(':idOrSlug')
  @Endpoint({
    id: 'deleteCategory',
    summary: 'Delete an empty category',
    access: 'products:write',
    errors: [CategoryInUse],
  })
  delete(@IdOrSlugParam('kitchen') where: IdOrSlug, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.categoriesService.delete(where, expected);
  }
}
