import { EnumField } from '../validation/fields.js';

export class HealthDto {
  @EnumField(['ok'])
  status!: 'ok';
}
