import { IdField, IntegerField, TimeField } from '#core/validation/fields.js';

/** The base of an editable resource's answer. An endpoint that returns one sends an ETag. */
export class EditableDto {
  @IdField()
  id!: string;

  @IntegerField({ example: 1, description: 'Rises with each edit.' })
  version!: number;

  @TimeField()
  createdAt!: Date | string;

  @TimeField()
  updatedAt!: Date | string;
}
