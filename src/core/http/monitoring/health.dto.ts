import { ApiSchema } from '@nestjs/swagger';
import { nameEnum } from '#core/validation/enums.js';
import { EnumField } from '#core/validation/fields.js';

@ApiSchema({ description: 'The answer of a process that is up, or ready for requests.' })
export class HealthDto {
  @EnumField(nameEnum(['ok'], 'HealthStatus', 'Always `ok`: a process that is not answers with an error.'))
  status!: 'ok';
}
