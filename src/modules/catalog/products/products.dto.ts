import { IntersectionType, PickType } from '@nestjs/swagger';
import { EditableDto } from '../../../core/http/editable.dto.js';
import { PageOf, PageQuery } from '../../../core/paging/page.dto.js';
import {
  BooleanField,
  ChangesOf,
  CurrencyField,
  EnumField,
  IdField,
  ListField,
  MoneyField,
  RawTextField,
  SlugField,
  TextField,
} from '../../../core/validation/fields.js';
import { MAX_VARIANTS, NewVariantDto, VariantDto } from '../variants/variants.dto.js';
import { PRODUCT_STATUSES, type ProductStatus } from './product.entity.js';

export const PRODUCT_SORTS = ['-createdAt', 'createdAt', 'name', '-name', 'price', '-price'] as const;

export class ProductDto extends EditableDto {
  @SlugField({ example: 'stoneware-mug', description: 'Made from the name unless given. A new name keeps it.' })
  slug!: string;

  @TextField({ max: 500, example: 'Stoneware mug' })
  name!: string;

  @RawTextField({ max: 100_000, example: 'Holds 350 ml.' })
  description!: string;

  @EnumField(PRODUCT_STATUSES, { example: 'active', description: 'Starts as `draft`. The public sees only `active`.' })
  status!: ProductStatus;

  @IdField({ nullable: true, example: null })
  categoryId!: string | null;

  @CurrencyField()
  currency!: string;

  @ListField(VariantDto, { description: 'Only staff see the archived ones.' })
  variants!: VariantDto[];
}

export class ProductPageDto extends PageOf(ProductDto) {}

export class ProductChangesDto extends ChangesOf(
  PickType(ProductDto, ['slug', 'name', 'description', 'status', 'categoryId']),
) {}

export class NewProductDto extends IntersectionType(
  PickType(ProductDto, ['name']),
  ChangesOf(PickType(ProductDto, ['slug', 'description', 'status', 'categoryId'])),
) {
  @ListField(NewVariantDto, { min: 1, max: MAX_VARIANTS })
  variants!: NewVariantDto[];
}

export class ProductQuery extends PageQuery {
  @TextField({
    max: 500,
    optional: true,
    example: 'mug',
    description: 'Words that start a word of the name, a SKU or a barcode, in any order, case or accent.',
  })
  q?: string;

  @TextField({ max: 200, optional: true, example: 'kitchen', description: "A category's id or slug." })
  category?: string;

  @MoneyField({ optional: true, example: 0, description: 'One variant must lie within both price limits.' })
  minPrice?: number;

  @MoneyField({ optional: true, example: 5000 })
  maxPrice?: number;

  @BooleanField({ optional: true, description: 'Whether any variant has stock, or is not tracked.' })
  inStock?: boolean;

  @EnumField([...PRODUCT_STATUSES, 'any'], {
    optional: true,
    default: 'active',
    example: 'active',
    description: 'Anything but `active` is for editors and admins.',
  })
  status: ProductStatus | 'any' = 'active';

  @EnumField(PRODUCT_SORTS, {
    optional: true,
    default: '-createdAt',
    description: "`-` for descending. `price` is the cheapest variant's; products without one come last.",
  })
  sort: (typeof PRODUCT_SORTS)[number] = '-createdAt';
}
