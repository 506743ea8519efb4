import { ApiSchema, OmitType, PickType } from '@nestjs/swagger';
import {
  CurrencyField,
  IntegerField,
  ListField,
  MoneyField,
  ObjectField,
  RawTextField,
} from '#core/validation/fields.js';
import { MAX_LABEL } from '../catalog.fields.js';
import { CategoryDto } from '../categories/categories.dto.js';
import { ProductQuery } from '../products/products.dto.js';
import { MAX_FACET_VALUES } from './value-order.js';

const COUNT = { min: 0, example: 3, description: 'How many products.' };

@ApiSchema({ description: 'A category, with the products in it and below it.' })
export class CategoryFacetDto extends PickType(CategoryDto, ['id', 'slug', 'name', 'parentId']) {
  @IntegerField(COUNT)
  count!: number;
}

@ApiSchema({ description: 'One value of an option or an attribute.' })
export class FacetValueDto {
  @RawTextField({ max: MAX_LABEL, example: 'Blue' })
  value!: string;

  @IntegerField(COUNT)
  count!: number;
}

@ApiSchema({ description: 'An option or an attribute, with the values that products have.' })
export class FacetDto {
  @RawTextField({ max: MAX_LABEL, example: 'Colour' })
  name!: string;

  @ListField(FacetValueDto, { description: `Of more than ${MAX_FACET_VALUES}, the most frequent.` })
  values!: FacetValueDto[];
}

@ApiSchema({ description: 'The lowest and the highest price. Both are `null` if no product has one.' })
export class PriceFacetDto {
  @MoneyField({ nullable: true, example: 900 })
  min!: number | null;

  @MoneyField({ nullable: true, example: 4900 })
  max!: number | null;
}

@ApiSchema({ description: 'How many products `inStock=true` and `inStock=false` would give.' })
export class StockFacetDto {
  @IntegerField(COUNT)
  inStock!: number;

  @IntegerField(COUNT)
  soldOut!: number;
}

@ApiSchema({ description: 'What a list can be narrowed by. Each facet counts under every filter but its own.' })
export class ProductFacetsDto {
  @IntegerField({ ...COUNT, description: 'The products that meet every filter.' })
  total!: number;

  @ListField(CategoryFacetDto, { description: 'As in a menu: each is followed by those below it.' })
  categories!: CategoryFacetDto[];

  @ListField(FacetDto, { description: "By name. The values are in the order of the products' variants." })
  options!: FacetDto[];

  @ListField(FacetDto, { description: 'By name, as are the values.' })
  attributes!: FacetDto[];

  @CurrencyField()
  currency!: string;

  @ObjectField(PriceFacetDto)
  price!: PriceFacetDto;

  @ObjectField(StockFacetDto)
  stock!: StockFacetDto;
}

export class FacetQuery extends OmitType(ProductQuery, ['limit', 'cursor', 'page']) {}
