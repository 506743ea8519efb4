import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { BooleanField, ChangesOf, CurrencyField, MoneyField, TextField } from '#core/validation/fields.js';
import { CountryListField } from '#core/validation/list-fields.js';

@ApiSchema({ description: 'A way to ship orders, with its price and the countries that it serves.' })
export class ShippingMethodDto extends EditableDto {
  @TextField({ max: 200, example: 'Standard' })
  name!: string;

  @MoneyField({ example: 490 })
  price!: number;

  @CountryListField({ example: ['US', 'CA'], description: 'Empty, the default, means everywhere.' })
  countries!: string[];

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
  freeAbove: null,
  active: true,
} satisfies Partial<ShippingMethodDto>;

@ApiSchema({ description: 'A shipping method to create.' })
export class NewShippingMethodDto extends IntersectionType(
  PickType(ShippingMethodDto, ['name', 'price']),
  ChangesOf(PickType(ShippingMethodDto, ['countries', 'freeAbove', 'active'])),
) {}

@ApiSchema({ description: 'The fields of a shipping method to change.' })
export class ShippingMethodChangesDto extends ChangesOf(NewShippingMethodDto) {}

export class ShippingMethodQuery extends ListQuery('ShippingMethod', 'price') {
  @TextField({ max: 200, optional: true, description: 'A part of the name.' })
  q?: string;
}
