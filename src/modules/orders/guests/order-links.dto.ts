import { ApiSchema } from '@nestjs/swagger';
import { EmailField, TextField } from '#core/validation/fields.js';

@ApiSchema({ description: 'An order as its buyer knows it.' })
export class OrderReferenceDto {
  @TextField({ max: 50, example: '1001' })
  orderNumber!: string;

  @EmailField({ description: 'The address that the order was placed with.' })
  email!: string;
}
