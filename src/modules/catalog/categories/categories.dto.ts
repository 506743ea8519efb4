import { ApiSchema, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { ChangesOf, RawTextField, SlugField, TextField } from '#core/validation/fields.js';

@ApiSchema({ description: 'A group of products.' })
export class CategoryDto extends EditableDto {
  @SlugField({ example: 'kitchen' })
  slug!: string;

  @TextField({ max: 200, example: 'Kitchen' })
  name!: string;

  @RawTextField({ max: 10_000, example: 'For cooking and serving.' })
  description!: string;
}

export class CategoryPageDto extends PageOf(CategoryDto) {}

@ApiSchema({ description: 'A category to create.' })
export class NewCategoryDto extends PickType(CategoryDto, ['name']) {
  @SlugField({ optional: true, example: 'kitchen', description: 'Made from the name when left out.' })
  slug?: string;

  @RawTextField({ max: 10_000, optional: true, example: 'For cooking and serving.' })
  description?: string;
}

export class CategoryQuery extends ListQuery('Category', 'slug') {
  @TextField({ max: 200, optional: true, description: 'A part of the name.' })
  q?: string;
}

@ApiSchema({ description: 'The fields of a category to change.' })
export class CategoryChangesDto extends ChangesOf(PickType(CategoryDto, ['slug', 'name', 'description'])) {}
