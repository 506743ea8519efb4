import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import {
  ChangesOf,
  IdField,
  IntegerField,
  ObjectField,
  RawTextField,
  SlugField,
  TextField,
} from '#core/validation/fields.js';
import { SeoDescriptionField, SeoTitleField } from '../catalog.fields.js';
import { ImageDto } from '../images/images.dto.js';

export const MAX_POSITION = 1_000_000;

const OPTIONAL = ['parentId', 'position', 'seoTitle', 'seoDescription'] as const;

@ApiSchema({ description: 'A group of products. Categories form a tree.' })
export class CategoryDto extends EditableDto {
  @SlugField({ example: 'kitchen' })
  slug!: string;

  @TextField({ max: 200, example: 'Kitchen' })
  name!: string;

  @RawTextField({ max: 10_000, example: 'For cooking and serving.' })
  description!: string;

  @IdField({ nullable: true, example: null, description: 'The category above it. `null` at the top.' })
  parentId!: string | null;

  @IntegerField({
    min: 0,
    max: MAX_POSITION,
    example: 0,
    description: 'Among those of one parent, lower comes first. A new category comes last.',
  })
  position!: number;

  @ObjectField(ImageDto, { nullable: true })
  image!: ImageDto | null;

  @SeoTitleField()
  seoTitle!: string | null;

  @SeoDescriptionField()
  seoDescription!: string | null;
}

export class CategoryPageDto extends PageOf(CategoryDto) {}

@ApiSchema({ description: 'A category to create.' })
export class NewCategoryDto extends IntersectionType(
  PickType(CategoryDto, ['name']),
  ChangesOf(PickType(CategoryDto, OPTIONAL)),
) {
  @SlugField({ optional: true, example: 'kitchen', description: 'Made from the name when left out.' })
  slug?: string;

  @RawTextField({ max: 10_000, optional: true, example: 'For cooking and serving.' })
  description?: string;
}

export class CategoryQuery extends ListQuery('Category', 'slug', 'position') {
  @TextField({ max: 200, optional: true, description: 'A part of the name.' })
  q?: string;

  @IdField({ optional: true, description: 'Only the categories directly below this one.' })
  parentId?: string;
}

@ApiSchema({ description: 'The fields of a category to change.' })
export class CategoryChangesDto extends ChangesOf(
  PickType(CategoryDto, ['slug', 'name', 'description', ...OPTIONAL]),
) {}
