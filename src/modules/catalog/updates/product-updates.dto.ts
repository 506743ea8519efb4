import { ApiSchema, PickType } from '@nestjs/swagger';
import { EXAMPLE_ID } from '#core/common/ids.js';
import { StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { DecimalField } from '#core/validation/decimal-field.js';
import {
  BooleanField,
  CurrencyField,
  EnumField,
  IdField,
  IntegerField,
  ListField,
  ObjectField,
} from '#core/validation/fields.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { IdListField, TagsField } from '#core/validation/list-fields.js';
import { PRODUCT_STATUSES, type ProductStatus } from '../products/product.entity.js';
import { ProductDto, ProductQuery } from '../products/products.dto.js';
import { VariantDto } from '../variants/variants.dto.js';

/** How many changed products an answer lists. */
export const MAX_LISTED_CHANGES = 100;

@ApiSchema({
  description: 'Which products to change, by the filters of `GET /products`. An empty filter takes them all.',
})
export class ProductUpdateFilterDto extends PickType(ProductQuery, [
  'category',
  'tag',
  'option',
  'attribute',
  'minPrice',
  'maxPrice',
  'inStock',
]) {
  @IdListField({ optional: true, example: [EXAMPLE_ID], description: 'Of products.' })
  ids?: string[];

  @StatusFilterField(PRODUCT_STATUSES)
  status: ProductStatus | 'any' = 'any';
}

@ApiSchema({ description: 'A change to every product that a filter matches.' })
export class ProductUpdateDto {
  @ObjectField(ProductUpdateFilterDto)
  filter!: ProductUpdateFilterDto;

  @DecimalField({
    min: -100,
    max: 10_000,
    optional: true,
    example: 10,
    description: "Changes each variant's price, rounded half up.",
  })
  pricePercent?: number;

  @IntegerField({
    min: -MAX_MONEY,
    max: MAX_MONEY,
    optional: true,
    example: -200,
    description: "Is added to each variant's price, in the currency's minor unit. Not together with `pricePercent`.",
  })
  priceAmount?: number;

  @EnumField(PRODUCT_STATUSES, { optional: true })
  status?: ProductStatus;

  @IdField({ optional: true, nullable: true, example: null, description: 'The new main category.' })
  categoryId?: string | null;

  @IdListField({ optional: true, example: [], description: 'Further categories to put them in.' })
  addCategoryIds?: string[];

  @IdListField({ optional: true, example: [], description: 'Further categories to take them out of.' })
  removeCategoryIds?: string[];

  @TagsField({ optional: true })
  addTags?: string[];

  @TagsField({ optional: true, example: [] })
  removeTags?: string[];

  @BooleanField({ optional: true, description: 'Answers as it would, and changes nothing.' })
  dryRun?: boolean;
}

@ApiSchema({ description: "A variant's price." })
export class VariantPriceDto extends PickType(VariantDto, ['id', 'sku', 'price']) {}

@ApiSchema({ description: 'What a bulk update can change of a product.' })
export class ProductUpdateValuesDto extends PickType(ProductDto, ['status', 'categoryId', 'categoryIds', 'tags']) {
  @ListField(VariantPriceDto, { description: 'Those whose price changes.' })
  variants!: VariantPriceDto[];
}

@ApiSchema({ description: 'A product before and after a bulk update.' })
export class ProductUpdateChangeDto extends PickType(ProductDto, ['id', 'name']) {
  @ObjectField(ProductUpdateValuesDto)
  from!: ProductUpdateValuesDto;

  @ObjectField(ProductUpdateValuesDto)
  to!: ProductUpdateValuesDto;
}

@ApiSchema({ description: 'What a bulk update changed, or in a dry run would change.' })
export class ProductUpdateResultDto {
  @IntegerField({ min: 0, example: 1, description: 'How many products change, or have a variant that does.' })
  products!: number;

  @IntegerField({ min: 0, example: 2, description: 'How many variants get a new price.' })
  variants!: number;

  @CurrencyField()
  currency!: string;

  @ListField(ProductUpdateChangeDto, { description: `The first ${MAX_LISTED_CHANGES} of those products.` })
  changes!: ProductUpdateChangeDto[];
}
