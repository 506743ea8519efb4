import { IntersectionType, PickType } from '@nestjs/swagger';
import { PageOf, PageQuery } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { BooleanField, ChangesOf, CountryField, EnumField, TextField } from '#core/validation/fields.js';
import { PercentField } from '../percent.js';

export class TaxRateDto extends EditableDto {
  @TextField({ max: 200, example: 'VAT' })
  name!: string;

  @CountryField({ example: 'DE' })
  country!: string;

  @TextField({
    max: 200,
    nullable: true,
    example: null,
    description: "As addresses give it. It wins over the country's rate.",
  })
  region!: string | null;

  @EnumField(['standard', 'reduced'], { description: 'The products that it is for. By default `standard`.' })
  taxClass!: 'standard' | 'reduced';

  @PercentField({ example: 19 })
  percent!: number;

  @BooleanField({ description: 'Whether a standard rate taxes shipping too. By default it does not.' })
  appliesToShipping!: boolean;
}

export class TaxRatePageDto extends PageOf(TaxRateDto) {}

export const TAX_RATE_DEFAULTS = {
  region: null,
  taxClass: 'standard',
  appliesToShipping: false,
} satisfies Partial<TaxRateDto>;

export class NewTaxRateDto extends IntersectionType(
  PickType(TaxRateDto, ['name', 'country', 'percent']),
  ChangesOf(PickType(TaxRateDto, ['region', 'taxClass', 'appliesToShipping'])),
) {}

export class TaxRateChangesDto extends ChangesOf(NewTaxRateDto) {}

export class TaxRateQuery extends PageQuery {
  @TextField({ max: 200, optional: true, description: 'A part of the name, country or region.' })
  q?: string;
}
