import { ApiSchema } from '@nestjs/swagger';
import {
  CurrencyField,
  EnumField,
  IdField,
  IntegerField,
  ListField,
  MoneyField,
  RawTextField,
  TextMapField,
} from '#core/validation/fields.js';
import { PRODUCT_STATUSES, type ProductStatus } from '#modules/catalog/products/product.entity.js';
import { MAX_NAME } from '#modules/catalog/products/products.dto.js';

@ApiSchema({ description: 'A value that an import changes in a product or a variant that the store has.' })
export class ImportChangeDto {
  @IntegerField({ example: 7, description: 'As a spreadsheet shows it.' })
  row!: number;

  @IdField()
  productId!: string;

  @RawTextField({ max: MAX_NAME, example: 'Stoneware mug', description: 'Its name.' })
  product!: string;

  @RawTextField({
    max: 255,
    nullable: true,
    example: 'MUG-BLUE',
    description: "Its SKU, or else its options. `null` for the product's own field.",
  })
  variant!: string | null;

  @RawTextField({ max: 40, example: 'price' })
  field!: string;

  @RawTextField({
    max: 300,
    nullable: true,
    example: '18.00 USD',
    description: 'As text for people, and cut short. So is `to`.',
  })
  from!: string | null;

  @RawTextField({ max: 300, nullable: true, example: '19.50 USD' })
  to!: string | null;
}

@ApiSchema({ description: 'A variant as an import leaves it.' })
export class ImportSampleVariantDto {
  @RawTextField({ max: 255, nullable: true, example: 'MUG-BLUE' })
  sku!: string | null;

  @TextMapField({ maxEntries: 20, max: 255, example: { Colour: 'Blue' } })
  options!: Record<string, string>;

  @MoneyField({ nullable: true, example: 1950 })
  price!: number | null;

  @MoneyField({ nullable: true, example: null })
  compareAtPrice!: number | null;

  @IntegerField({ nullable: true, example: 12, description: 'On hand. `null` when it is not tracked.' })
  stock!: number | null;
}

@ApiSchema({ description: 'A product as an import leaves it.' })
export class ImportSampleDto {
  @RawTextField({ max: MAX_NAME, example: 'Stoneware mug' })
  name!: string;

  @EnumField(PRODUCT_STATUSES, { example: 'active' })
  status!: ProductStatus;

  @RawTextField({ max: 200, nullable: true, example: 'Kitchen' })
  category!: string | null;

  @RawTextField({ max: 2000, nullable: true, example: 'https://example.com/mug.jpg' })
  imageUrl!: string | null;

  @CurrencyField()
  currency!: string;

  @IntegerField({ example: 1 })
  variantCount!: number;

  @ListField(ImportSampleVariantDto, { description: 'The first five.' })
  variants!: ImportSampleVariantDto[];
}
