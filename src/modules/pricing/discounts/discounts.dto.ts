import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import {
  BooleanField,
  ChangesOf,
  CurrencyField,
  IdField,
  IntegerField,
  MoneyField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
import { IdListField } from '#core/validation/list-fields.js';
import { PercentField } from '../percent.js';

const UNITS = { min: 1, max: 1000, nullable: true, example: null };
const LIMIT = { min: 1, max: 1_000_000_000, nullable: true };

/** What codes and promotions share. */
export class DiscountTermsDto extends EditableDto {
  @PercentField({
    nullable: true,
    example: 10,
    description: 'This, `amountOff`, or `buy` and `get`; or none of them with `freeShipping`.',
  })
  percentOff!: number | null;

  @MoneyField({ nullable: true, example: null, description: 'Off the goods that it is for, all together.' })
  amountOff!: number | null;

  @IntegerField({
    ...UNITS,
    description: 'After each `buy` units, up to `get` are free. The free ones are the cheapest.',
  })
  buy!: number | null;

  @IntegerField(UNITS)
  get!: number | null;

  @BooleanField({ example: false })
  freeShipping!: boolean;

  @IdListField({ example: [], description: 'The methods that `freeShipping` is for. Empty means all.' })
  shippingMethodIds!: string[];

  @IdField({ nullable: true, example: null, description: 'Only signed-in customers of this group get it.' })
  customerGroupId!: string | null;

  @TimeField({ nullable: true, example: null })
  startsAt!: Date | null;

  @TimeField({ nullable: true, example: null, description: 'From this moment it is refused.' })
  endsAt!: Date | null;

  @MoneyField({ nullable: true, example: null, description: 'Of the whole cart, before the discount.' })
  minSubtotal!: number | null;

  @IdListField({ example: [], description: 'It is for these and for `categoryIds`; with both empty, for all.' })
  productIds!: string[];

  @IdListField({ example: [], description: 'A category covers those below it.' })
  categoryIds!: string[];

  @IntegerField({ ...LIMIT, example: 100 })
  usageLimit!: number | null;

  @IntegerField({
    ...LIMIT,
    example: 1,
    description: 'Counted by account and by e-mail address. A promotion that has it is only for signed-in customers.',
  })
  usageLimitPerCustomer!: number | null;

  @IntegerField({
    example: 0,
    description: 'Orders with it that are not cancelled or expired. A promotion counts them only while it has a limit.',
  })
  uses!: number;

  @BooleanField({ description: 'One that is not active is unknown to customers.' })
  active!: boolean;

  @CurrencyField()
  currency!: string;
}

@ApiSchema({ description: 'A discount code, with its conditions and how often it was used.' })
export class DiscountDto extends DiscountTermsDto {
  @TextField({ max: 64, example: 'SPRING10', description: 'Unique, and taken in any letter case.' })
  code!: string;
}

export class DiscountPageDto extends PageOf(DiscountDto) {}

export const DISCOUNT_DEFAULTS = {
  percentOff: null,
  amountOff: null,
  buy: null,
  get: null,
  freeShipping: false,
  shippingMethodIds: [],
  customerGroupId: null,
  startsAt: null,
  endsAt: null,
  minSubtotal: null,
  productIds: [],
  categoryIds: [],
  usageLimit: null,
  usageLimitPerCustomer: null,
  active: true,
} satisfies Partial<DiscountDto>;

export const DISCOUNT_OPTIONS = Object.keys(DISCOUNT_DEFAULTS) as (keyof typeof DISCOUNT_DEFAULTS)[];

@ApiSchema({ description: 'A discount code to create.' })
export class NewDiscountDto extends IntersectionType(
  PickType(DiscountDto, ['code']),
  ChangesOf(PickType(DiscountDto, DISCOUNT_OPTIONS)),
) {}

@ApiSchema({ description: 'The fields of a discount code to change.' })
export class DiscountChangesDto extends ChangesOf(NewDiscountDto) {}

export class DiscountQuery extends ListQuery('Discount') {
  @TextField({ max: 64, optional: true, description: 'A part of the code.' })
  q?: string;
}
