import { PageOf } from '#core/database/paging/page.dto.js';
import { BooleanField, IdField, RawTextField, TimeField } from '#core/validation/fields.js';

export class SessionDto {
  @IdField()
  id!: string;

  @BooleanField({ description: 'Whether it is the one that asks.' })
  current!: boolean;

  @RawTextField({ max: 100, nullable: true, example: '203.0.113.7', description: 'Where it began.' })
  ip!: string | null;

  @RawTextField({ max: 300, nullable: true, example: 'Mozilla/5.0' })
  userAgent!: string | null;

  @TimeField()
  createdAt!: Date;

  @TimeField({ description: 'Each refresh puts it off.' })
  expiresAt!: Date;
}

export class SessionPageDto extends PageOf(SessionDto) {}
