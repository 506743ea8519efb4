import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { EditableDto } from '#core/http/editable.dto.js';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import { CustomValuesField } from '#core/validation/custom-fields/custom-values-field.js';
import { rule } from '#core/validation/field.js';
import {
  BooleanField,
  ChangesOf,
  CurrencyField,
  IdField,
  IntegerField,
  isBlank,
  ListField,
  MoneyField,
  RawTextField,
  TextField,
  TextMapField,
} from '#core/validation/fields.js';
import { LinesField, MAX_LABEL } from '../catalog.fields.js';
import { MAX_STOCK } from '../stock/stock.dto.js';

export const MAX_VARIANTS = 1000;
export const MAX_WEIGHT_GRAMS = 1_000_000_000;

@ApiSchema({ description: 'One version of a product, such as a size or colour. It is what a customer orders.' })
export class VariantDto extends EditableDto {
  @IdField()
  productId!: string;

  @TextField({ max: 255, nullable: true, example: 'MUG-BLUE', description: 'Unique in the store.' })
  sku!: string | null;

  @TextField({ max: 255, nullable: true, example: '2000000000015' })
  barcode!: string | null;

  @TextMapField({ maxEntries: 20, max: 255, example: { Colour: 'Blue' } })
  options!: Record<string, string>;

  @MoneyField({ nullable: true, description: 'The base price, before price lists. `null` means not for sale yet.' })
  price!: number | null;

  @MoneyField({
    nullable: true,
    description: 'What you pay for one unit now, with the price lists that hold for you. Show this.',
  })
  currentPrice!: number | null;

  @MoneyField({
    nullable: true,
    example: null,
    description:
      'While the last change of the public price was a reduction: the lowest public price of the 30 days before it. In the EU, show a reduction against this.',
  })
  priorPrice!: number | null;

  @MoneyField({ nullable: true, example: 2499, description: 'The price to show struck out.' })
  compareAtPrice!: number | null;

  @CurrencyField()
  currency!: string;

  @IntegerField({ min: 0, nullable: true, example: 25, description: 'What can be sold now. `null` means not tracked.' })
  stock!: number | null;

  @BooleanField({ example: false, description: 'Whether it can be ordered beyond its stock.' })
  backorder!: boolean;

  @BooleanField({ example: false, description: 'An archived variant is hidden from the public and not for sale.' })
  archived!: boolean;

  @IntegerField({ min: 0, max: MAX_WEIGHT_GRAMS, nullable: true, example: 380 })
  weightGrams!: number | null;

  @IdField({ nullable: true, example: null, description: "The one of its product's `images` that shows it." })
  imageId!: string | null;

  @CustomValuesField('variant')
  customFields!: CustomValues;
}

@ApiSchema({ description: 'A variant to create.' })
export class NewVariantDto extends IntersectionType(
  PickType(VariantDto, ['price']),
  ChangesOf(
    PickType(VariantDto, ['sku', 'barcode', 'options', 'compareAtPrice', 'backorder', 'weightGrams', 'imageId']),
  ),
) {
  @IntegerField({
    min: 0,
    max: MAX_STOCK,
    optional: true,
    nullable: true,
    example: 25,
    description: 'The opening stock. Without it, stock is not tracked.',
  })
  stock?: number | null;

  @CustomValuesField('variant', 'staff')
  customFields?: object;
}

@ApiSchema({ description: 'The fields of a variant to change.' })
export class VariantChangesDto extends ChangesOf(
  PickType(VariantDto, [
    'sku',
    'barcode',
    'options',
    'price',
    'compareAtPrice',
    'archived',
    'backorder',
    'weightGrams',
    'imageId',
  ]),
) {
  @BooleanField({
    optional: true,
    description: 'Tracking starts with a stock of 0, so count the stock next. Ending it writes off what is left.',
  })
  trackStock?: boolean;

  @CustomValuesField('variant', 'staff')
  customFields?: object;
}

@ApiSchema({ description: 'An option such as the size, with its values in order.' })
export class ProductOptionDto {
  @rule('invalid_format', 'is not an allowed name', (name: string) => !(name in Object.prototype))
  @RawTextField({ min: 1, max: MAX_LABEL, example: 'Size' })
  name!: string;

  @LinesField({ min: 1, max: MAX_VARIANTS, maxLength: MAX_LABEL, example: ['S', 'M', 'L'] })
  values!: string[];
}

@ApiSchema({ description: 'Options with their values, in the order that the variants are to have.' })
export class OptionOrderDto {
  @rule('duplicate', 'must have names that differ and are not blank', (options: { name?: unknown }[]) => {
    const names = options.map(({ name }) => String(name));
    return new Set(names).size === names.length && !names.some(isBlank);
  })
  @ListField(ProductOptionDto, { min: 1, max: 20 })
  options!: ProductOptionDto[];
}

@ApiSchema({ description: 'Lists of option values, and what each variant that is made from them starts with.' })
export class VariantCombinationsDto extends IntersectionType(
  OptionOrderDto,
  PickType(NewVariantDto, ['price', 'compareAtPrice', 'stock', 'backorder', 'weightGrams']),
) {
  @TextField({
    max: 100,
    optional: true,
    example: 'TEE',
    description: 'Gives SKUs such as `TEE-RED-XL`. Without it they have none.',
  })
  skuPrefix?: string;
}
