import { EnumField } from '#core/validation/fields.js';

export class HealthDto {
  @EnumField(['ok'])
  status!: 'ok';
}
