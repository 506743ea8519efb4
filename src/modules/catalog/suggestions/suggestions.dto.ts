import { ApiSchema, PickType } from '@nestjs/swagger';
import { IntegerField, ListField, MoneyField, ObjectField, RawTextField } from '#core/validation/fields.js';
import { LinesField } from '../catalog.fields.js';
import { CategoryDto } from '../categories/categories.dto.js';
import { ImageDto } from '../images/images.dto.js';
import { ProductDto } from '../products/products.dto.js';

export class SuggestionQuery {
  @RawTextField({
    max: 500,
    optional: true,
    example: 'sto',
    description: 'What has been typed so far. It may be empty.',
  })
  q: string = '';

  @IntegerField({ min: 1, max: 20, optional: true, default: 5, description: 'The most suggestions of each kind.' })
  limit: number = 5;
}

@ApiSchema({ description: 'A product to suggest.' })
export class SuggestedProductDto extends PickType(ProductDto, ['id', 'slug', 'name', 'currency']) {
  @MoneyField({ nullable: true, description: 'Its lowest price.' })
  price!: number | null;

  @ObjectField(ImageDto, { nullable: true })
  image!: ImageDto | null;
}

@ApiSchema({ description: 'A category to suggest.' })
export class SuggestedCategoryDto extends PickType(CategoryDto, ['id', 'slug', 'name']) {}

@ApiSchema({ description: 'What to show below a search box. All of it comes from active products.' })
export class SearchSuggestionsDto {
  @LinesField({
    min: 0,
    max: 20,
    maxLength: 1000,
    example: ['stoneware'],
    description: 'The text with its last word completed.',
  })
  queries!: string[];

  @ListField(SuggestedProductDto, { description: 'The first results of the ranked search.' })
  products!: SuggestedProductDto[];

  @ListField(SuggestedCategoryDto, { description: 'Those categories of the results whose name has the last word.' })
  categories!: SuggestedCategoryDto[];
}
