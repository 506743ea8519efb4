import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import { BooleanField, ChangesOf, CountryField, EnumField, TextField } from '#core/validation/fields.js';
import { PostalCodeListField } from '#core/validation/list-fields.js';
import { PercentField } from '../percent.js';

const RATE_CLASSES = nameEnum(['standard', 'reduced'], 'TaxRateClass', 'A `TaxClass` that is taxed.');

@ApiSchema({ description: 'The tax on one class of products that are shipped to a country or region.' })
export class TaxRateDto extends EditableDto {
  @TextField({ max: 200, example: 'VAT' })
  name!: string;

  @CountryField({ example: 'DE' })
  country!: string;

  @TextField({
    max: 200,
    nullable: true,
    example: null,
    description: "Its ISO 3166-2 code or its name. It wins over the country's rate.",
  })
  region!: string | null;

  @PostalCodeListField({
    example: [],
    description: "Whole codes, or beginnings such as `100*`. Such a rate wins over the region's. Empty means all.",
  })
  postalCodes!: string[];

  @EnumField(RATE_CLASSES, { description: 'The products that it is for. By default `standard`.' })
  taxClass!: 'standard' | 'reduced';

  @PercentField({ example: 19 })
  percent!: number;

  @BooleanField({
    description:
      'Whether a standard rate taxes shipping too. If the reduced rate has it as well, shipping is split over the rates of the goods, by their value. By default `false`.',
  })
  appliesToShipping!: boolean;
}

export class TaxRatePageDto extends PageOf(TaxRateDto) {}

export const TAX_RATE_DEFAULTS = {
  region: null,
  postalCodes: [],
  taxClass: 'standard',
  appliesToShipping: false,
} satisfies Partial<TaxRateDto>;

@ApiSchema({ description: 'A tax rate to create.' })
export class NewTaxRateDto extends IntersectionType(
  PickType(TaxRateDto, ['name', 'country', 'percent']),
  ChangesOf(PickType(TaxRateDto, ['region', 'postalCodes', 'taxClass', 'appliesToShipping'])),
) {}

@ApiSchema({ description: 'The fields of a tax rate to change.' })
export class TaxRateChangesDto extends ChangesOf(NewTaxRateDto) {}

export class TaxRateQuery extends ListQuery('TaxRate', 'country') {
  @TextField({ max: 200, optional: true, description: 'A part of the name, country or region.' })
  q?: string;
}
