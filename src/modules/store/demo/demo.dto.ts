import { ApiSchema } from '@nestjs/swagger';
import { IntegerField } from '#core/validation/fields.js';

@ApiSchema({ description: 'How much of the demo store is left.' })
export class DemoDataDto {
  @IntegerField({ min: 0, example: 6 })
  products!: number;

  @IntegerField({ min: 0, example: 104 })
  orders!: number;
}
