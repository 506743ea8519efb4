import { ApiSchema } from '@nestjs/swagger';
import { CountryField, ListField, TextField } from '#core/validation/fields.js';

@ApiSchema({ description: 'A state, province or other part of a country.' })
export class RegionDto {
  @TextField({ max: 10, example: 'US-NY', description: "ISO 3166-2. An address's `region` may be this, or the name." })
  code!: string;

  @TextField({ max: 200, example: 'New York', description: 'As ISO has it, mostly in the local language.' })
  name!: string;
}

@ApiSchema({ description: 'A country, with its regions.' })
export class CountryDto {
  @CountryField()
  code!: string;

  @TextField({ max: 200, example: 'United States', description: "In the store's language." })
  name!: string;

  @ListField(RegionDto)
  regions!: RegionDto[];
}

@ApiSchema({ description: 'Every country, by name.' })
export class CountryListDto {
  @ListField(CountryDto)
  items!: CountryDto[];
}
