import { ApiSchema } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { BooleanField, IdField, RawTextField, TimeField } from '#core/validation/fields.js';

@ApiSchema({ description: 'A sign-in on one device.' })
export class SessionDto {
  @IdField()
  id!: string;

  @BooleanField({ description: 'Whether it is the one that asks.' })
  current!: boolean;

  @RawTextField({ max: 100, nullable: true, example: '203.0.113.7', description: 'Where it began.' })
  ip!: string | null;

  @RawTextField({
    max: 300,
    nullable: true,
    example: 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0',
  })
  userAgent!: string | null;

  @TimeField()
  createdAt!: Date;

  @TimeField({ example: '2027-03-31T09:30:00.000Z', description: 'Each refresh puts it off.' })
  expiresAt!: Date;
}

export class SessionPageDto extends PageOf(SessionDto) {}

export class SessionQuery extends ListQuery('Session') {}
