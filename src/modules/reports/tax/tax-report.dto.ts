import { ApiSchema } from '@nestjs/swagger';
import { CountryField, EnumField, IntegerField, TextField } from '#core/validation/fields.js';
import { EXEMPTION_KINDS, type ExemptionKind } from '#modules/pricing/exemptions/tax-exemption.entity.js';
import { PercentField } from '#modules/pricing/percent.js';
import { ReportOf } from '../reports.dto.js';

@ApiSchema({ description: 'The sales less the refunds of one place and tax rate.' })
export class TaxTotalDto {
  @CountryField({ description: 'Where the goods went.' })
  country!: string;

  @TextField({
    max: 200,
    nullable: true,
    example: 'US-NY',
    description:
      'ISO 3166-2, or as it was typed if that has none. Only in the US, Canada and countries with regional rates.',
  })
  region!: string | null;

  @PercentField({ example: 19, description: '0 where no tax was charged.' })
  rate!: number;

  @EnumField(EXEMPTION_KINDS, {
    nullable: true,
    example: null,
    description: 'For sales to customers who are charged no tax.',
  })
  exemption!: ExemptionKind | null;

  @IntegerField({
    example: 6655,
    description: "Goods and shipping without tax, in the currency's minor unit. It may be negative.",
  })
  net!: number;

  @IntegerField({ example: 1265 })
  tax!: number;
}

@ApiSchema({ description: 'Tax by country, region and rate.' })
export class TaxReportDto extends ReportOf(TaxTotalDto) {}
