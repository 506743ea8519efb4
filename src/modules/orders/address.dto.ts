import { ApiSchema } from '@nestjs/swagger';
import { CountryField, TextField } from '#core/validation/fields.js';

@ApiSchema({ description: 'A postal address.' })
export class AddressDto {
  @TextField({ max: 200, example: 'Sample Customer' })
  name!: string;

  @TextField({ max: 200, optional: true, example: 'Example Ltd' })
  company?: string;

  @TextField({ max: 200, example: '1 Main St' })
  line1!: string;

  @TextField({ max: 200, optional: true, example: 'Floor 2' })
  line2?: string;

  @TextField({ max: 200, example: 'Springfield' })
  city!: string;

  @TextField({ max: 200, optional: true, example: 'IL' })
  region?: string;

  @TextField({ max: 32, optional: true, example: '62701' })
  postalCode?: string;

  @CountryField()
  country!: string;

  @TextField({ max: 50, optional: true, example: '+1 217 555 0100', description: 'For the carrier.' })
  phone?: string;
}
