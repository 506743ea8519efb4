import { ApiSchema } from '@nestjs/swagger';
import { nameEnum } from '#core/validation/enums.js';
import {
  BooleanField,
  EnumField,
  IdField,
  ListField,
  MoneyField,
  ObjectField,
  TextField,
} from '#core/validation/fields.js';
import { TaxExemptionDto } from './exemptions/tax-exemptions.dto.js';
import { PercentField } from './percent.js';

@ApiSchema({ description: 'A tax rate as it was when it was applied.' })
export class AppliedRateDto {
  @TextField({ max: 200, example: 'VAT' })
  name!: string;

  @PercentField({ example: 19 })
  percent!: number;
}

const ADJUSTMENT_SOURCES = nameEnum(
  ['code', 'promotion'],
  'AdjustmentSource',
  'A code is typed by the buyer. A promotion needs none.',
);

@ApiSchema({ description: 'An amount that a code or a promotion takes off one line.' })
export class AdjustmentDto {
  @EnumField(ADJUSTMENT_SOURCES)
  source!: 'code' | 'promotion';

  @TextField({ max: 200, example: 'SPRING10' })
  name!: string;

  @MoneyField({ example: 400, description: 'What it takes off the line.' })
  amount!: number;
}

@ApiSchema({ description: 'A shipping method, with its price for one cart.' })
export class ShippingOfferDto {
  @IdField()
  id!: string;

  @TextField({ max: 200, example: 'Standard' })
  name!: string;

  @MoneyField({ example: 490, description: 'For this cart.' })
  price!: number;

  @TextField({ max: 40, optional: true, example: 'dhl', description: "Only for a plugin's offer: its source." })
  source?: string;

  @TextField({ max: 100, optional: true, example: 'express', description: 'What its `source` calls it.' })
  code?: string;

  @TextField({
    max: 200,
    optional: true,
    example: 'SPRING10',
    description: 'The code or promotion that makes it free.',
  })
  freeWith?: string;
}

@ApiSchema({ description: 'The part of the shipping that falls under one tax rate.' })
export class ShippingPartDto {
  @ObjectField(AppliedRateDto, { nullable: true })
  taxRate!: AppliedRateDto | null;

  @MoneyField({ example: 400, description: 'Its share of `shippingTotal`.' })
  total!: number;

  @MoneyField({ example: 76 })
  taxTotal!: number;
}

export class TotalsDto {
  @MoneyField({ example: 3998, description: "The sum of the lines' `total`." })
  subtotal!: number;

  @TextField({ max: 64, nullable: true, example: null })
  discountCode!: string | null;

  @MoneyField({ example: 0, description: 'On the goods. Free shipping shows in `shippingTotal`.' })
  discountTotal!: number;

  @ObjectField(ShippingOfferDto, { nullable: true })
  shippingMethod!: ShippingOfferDto | null;

  @MoneyField({ example: 490 })
  shippingTotal!: number;

  @MoneyField({ example: 0, description: 'The part of `taxTotal` that is on shipping.' })
  shippingTax!: number;

  @ObjectField(AppliedRateDto, { nullable: true, description: 'With `shippingParts`, that of the largest.' })
  shippingTaxRate!: AppliedRateDto | null;

  @ListField(ShippingPartDto, {
    optional: true,
    nullable: true,
    description: 'Set where the shipping follows goods of several tax rates.',
  })
  shippingParts?: ShippingPartDto[] | null;

  @ObjectField(TaxExemptionDto, { optional: true, nullable: true, description: 'Why this buyer pays no tax.' })
  taxExemption?: TaxExemptionDto | null;

  @BooleanField({ example: false, description: 'If so, `taxTotal` lies within the other amounts, and is not added.' })
  pricesIncludeTax!: boolean;

  @MoneyField({ example: 0 })
  taxTotal!: number;

  @MoneyField({ example: 4488, description: 'What is to be paid.' })
  total!: number;
}
