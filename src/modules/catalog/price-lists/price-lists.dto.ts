import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import {
  ChangesOf,
  CurrencyField,
  IdField,
  IntegerField,
  ListField,
  MoneyField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';

const MAX_PRICES = 1000;

@ApiSchema({ description: "A variant's price from some quantity on." })
export class QuantityPriceDto {
  @IntegerField({ min: 1, max: 1_000_000, example: 1, description: "Of the variant's whole quantity in a cart." })
  minQuantity!: number;

  @MoneyField({ example: 1499, description: 'For each unit.' })
  price!: number;
}

@ApiSchema({ description: 'What one unit of a variant costs you, by quantity.' })
export class QuantityPricesDto {
  @CurrencyField()
  currency!: string;

  @ListField(QuantityPriceDto, {
    description: 'From 1 upwards, each cheaper than the one before. Empty if it is not for sale.',
  })
  items!: QuantityPriceDto[];
}

@ApiSchema({ description: 'One price in a price list. Without `minQuantity`, it holds from one unit.' })
export class ListPriceDto extends IntersectionType(
  PickType(QuantityPriceDto, ['price']),
  ChangesOf(PickType(QuantityPriceDto, ['minQuantity'])),
) {
  @IdField()
  variantId!: string;
}

@ApiSchema({ description: 'A price list, without its prices.' })
export class PriceListSummaryDto extends EditableDto {
  @TextField({ max: 200, example: 'Summer sale' })
  name!: string;

  @IdField({
    nullable: true,
    example: null,
    description: 'Only signed-in customers of this group get it. `null` is everyone.',
  })
  customerGroupId!: string | null;

  @TimeField({ nullable: true, example: null })
  startsAt!: Date | null;

  @TimeField({ nullable: true, example: null, description: 'From this moment it no longer holds.' })
  endsAt!: Date | null;
}

export class PriceListPageDto extends PageOf(PriceListSummaryDto) {}

@ApiSchema({ description: 'Prices for a sale, a customer group or a quantity. The lowest price that applies wins.' })
export class PriceListDto extends PriceListSummaryDto {
  @ListField(ListPriceDto, { max: MAX_PRICES })
  prices!: ListPriceDto[];

  @CurrencyField()
  currency!: string;
}

@ApiSchema({ description: 'A price list to create.' })
export class NewPriceListDto extends IntersectionType(
  PickType(PriceListDto, ['name', 'prices']),
  ChangesOf(PickType(PriceListDto, ['customerGroupId', 'startsAt', 'endsAt'])),
) {}

@ApiSchema({ description: 'The fields of a price list to change. `prices` is replaced whole.' })
export class PriceListChangesDto extends ChangesOf(NewPriceListDto) {}

export class PriceListQuery extends ListQuery('PriceList') {
  @TextField({ max: 200, optional: true, description: 'A part of the name.' })
  q?: string;
}

@ApiSchema({ description: 'A public price that a variant once had.' })
export class PastPriceDto {
  @MoneyField()
  price!: number;

  @CurrencyField()
  currency!: string;

  @TimeField({ description: 'When it gave way to the next.' })
  endedAt!: Date;
}

export class PastPricePageDto extends PageOf(PastPriceDto) {}

export class PastPriceQuery extends ListQuery('PastPrice') {}
