import { ApiSchema } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { IdField, IntegerField, RawTextField, TimeField } from '#core/validation/fields.js';

@ApiSchema({ description: 'A background job whose last try failed.' })
export class FailedJobDto {
  @IdField()
  id!: string;

  @RawTextField({ max: 200, example: 'mail.order-placed' })
  name!: string;

  @IntegerField({ example: 3 })
  attempts!: number;

  @RawTextField({ max: 2000, example: 'Greeting never received', description: 'Why the last try failed.' })
  error!: string;

  @TimeField({ nullable: true, description: '`null` when it has used up its tries.' })
  nextTryAt!: string | null;

  @TimeField()
  createdAt!: string;
}

export class FailedJobPageDto extends PageOf(FailedJobDto) {}

export class FailedJobQuery extends ListQuery('FailedJob') {}
