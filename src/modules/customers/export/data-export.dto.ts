import { ApiSchema } from '@nestjs/swagger';
import { field } from '#core/validation/field.js';
import { ObjectField, TimeField } from '#core/validation/fields.js';
import { UserDto } from '#modules/users/users.dto.js';

@ApiSchema({ description: 'All that the store holds of a user, but for the notes that staff keep for themselves.' })
export class DataExportDto {
  @TimeField()
  exportedAt!: Date;

  @ObjectField(UserDto)
  account!: UserDto;

  @field(
    { example: { addresses: [], orders: [] }, description: 'By kind. Plugins and later releases add kinds.' },
    { type: Object, additionalProperties: true },
  )
  records!: Record<string, unknown>;
}
