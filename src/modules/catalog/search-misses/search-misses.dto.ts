import { ApiSchema } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { IdField, IntegerField, RawTextField, TimeField } from '#core/validation/fields.js';

export const MAX_MISSED_QUERY = 100;

@ApiSchema({ description: 'A text that shoppers searched for, and that found nothing.' })
export class SearchMissDto {
  @IdField()
  id!: string;

  @RawTextField({ max: MAX_MISSED_QUERY, example: 'teapot', description: 'In lower case.' })
  query!: string;

  @IntegerField({ min: 1, example: 12, description: 'How often it has found nothing.' })
  count!: number;

  @TimeField({ description: 'When it first found nothing.' })
  createdAt!: Date;

  @TimeField({ description: 'When it last found nothing. `from` and `to` apply to this.' })
  lastSearchedAt!: Date;
}

export class SearchMissPageDto extends PageOf(SearchMissDto) {}

export class SearchMissQuery extends ListQuery('SearchMiss', '-count', 'lastSearchedAt') {}
