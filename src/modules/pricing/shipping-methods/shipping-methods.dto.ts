import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import {
  BooleanField,
  ChangesOf,
  CurrencyField,
  IntegerField,
  MoneyField,
  TextField,
} from '#core/validation/fields.js';
import { CountryListField, RegionListField } from '#core/validation/list-fields.js';

const WEIGHT = { min: 0, max: 2_000_000_000, nullable: true, example: null };

@ApiSchema({ description: 'A way to ship orders, with its price and the countries that it serves.' })
export class ShippingMethodDto extends EditableDto {
  @TextField({ max: 200, example: 'Standard' })
  name!: string;

  @MoneyField({ example: 490 })
  price!: number;

  @CountryListField({
    example: ['US', 'CA'],
    description: 'With no country and no region, the default, it ships everywhere.',
  })
  countries!: string[];

  @RegionListField({ example: [], description: 'Such as `US-NY`. In their countries it ships only to these.' })
  regions!: string[];

  @IntegerField({ ...WEIGHT, description: 'It is on offer for carts of at least this weight.' })
  minWeightGrams!: number | null;

  @IntegerField({ ...WEIGHT, description: 'And of at most this. A variant without a weight counts as 0.' })
  maxWeightGrams!: number | null;

  @MoneyField({ nullable: true, example: 5000, description: 'Free when the goods, after discount, reach this.' })
  freeAbove!: number | null;

  @BooleanField({ description: 'Only active ones are on offer.' })
  active!: boolean;

  @CurrencyField()
  currency!: string;
}

export class ShippingMethodPageDto extends PageOf(ShippingMethodDto) {}

export const SHIPPING_METHOD_DEFAULTS = {
  countries: [],
  regions: [],
  minWeightGrams: null,
  maxWeightGrams: null,
  freeAbove: null,
  active: true,
} satisfies Partial<ShippingMethodDto>;

export const SHIPPING_METHOD_OPTIONS = Object.keys(
  SHIPPING_METHOD_DEFAULTS,
) as (keyof typeof SHIPPING_METHOD_DEFAULTS)[];

@ApiSchema({ description: 'A shipping method to create.' })
export class NewShippingMethodDto extends IntersectionType(
  PickType(ShippingMethodDto, ['name', 'price']),
  ChangesOf(PickType(ShippingMethodDto, SHIPPING_METHOD_OPTIONS)),
) {}

@ApiSchema({ description: 'The fields of a shipping method to change.' })
export class ShippingMethodChangesDto extends ChangesOf(NewShippingMethodDto) {}

export class ShippingMethodQuery extends ListQuery('ShippingMethod', 'price') {
  @TextField({ max: 200, optional: true, description: 'A part of the name.' })
  q?: string;
}
