import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { EditableDto } from '#core/http/editable.dto.js';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import { CustomValuesField } from '#core/validation/custom-fields/custom-values-field.js';
import {
  BooleanField,
  ChangesOf,
  CurrencyField,
  IdField,
  IntegerField,
  MoneyField,
  TextField,
  TextMapField,
} from '#core/validation/fields.js';
import { MAX_STOCK } from '../stock/stock.dto.js';

export const MAX_VARIANTS = 1000;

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

  @MoneyField({ nullable: true, description: '`null` means not for sale yet.' })
  price!: number | null;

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

  @CustomValuesField('variant')
  customFields!: CustomValues;
}

@ApiSchema({ description: 'A variant to create.' })
export class NewVariantDto extends IntersectionType(
  PickType(VariantDto, ['price']),
  ChangesOf(PickType(VariantDto, ['sku', 'barcode', 'options', 'compareAtPrice', 'backorder'])),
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
  PickType(VariantDto, ['sku', 'barcode', 'options', 'price', 'compareAtPrice', 'archived', 'backorder']),
) {
  @BooleanField({
    optional: true,
    description: 'Tracking starts at 0 on hand, so count the stock next. Ending it writes off what is left.',
  })
  trackStock?: boolean;

  @CustomValuesField('variant', 'staff')
  customFields?: object;
}
