import { ApiSchema, OmitType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import type { Changes } from '#core/messaging/events/event.js';
import { DateOrTimeField } from '#core/validation/date-fields.js';
import { nameEnum } from '#core/validation/enums.js';
import { field } from '#core/validation/field.js';
import { EnumField, IdField, TextField, TimeField } from '#core/validation/fields.js';
import { AUDITED_EVENTS } from './audited-events.js';

const ACTIONS = nameEnum(
  AUDITED_EVENTS.map((kind) => kind.type),
  'AuditAction',
  'What an entry of the audit log records.',
);

@ApiSchema({ description: 'A record of who changed what, and when.' })
export class AuditEntryDto {
  @IdField()
  id!: string;

  @TimeField()
  at!: Date;

  @EnumField(ACTIONS, { open: true, example: 'variant.updated' })
  action!: string;

  @IdField({ nullable: true, description: 'Who was signed in. `null` for a guest, a job or a command.' })
  actorId!: string | null;

  @IdField({ nullable: true, example: null, description: 'The key that they used, if any.' })
  apiKeyId!: string | null;

  @IdField({ nullable: true, description: 'What the action names: a user, a product, an order and so on.' })
  targetId!: string | null;

  @field(
    { example: { price: { from: 1999, to: 1799 } } },
    {
      type: Object,
      additionalProperties: { type: 'object', required: ['from', 'to'], properties: { from: {}, to: {} } },
    },
  )
  changes!: Changes;

  @field(
    { example: {}, description: 'For a failed sign-in, its `reason` and `ip`. For an import, its counts.' },
    { type: Object, additionalProperties: true },
  )
  details!: Record<string, unknown>;

  @TextField({ max: 64, nullable: true, example: '0b9f6c1e-52d4-4a0b-8a53-6f1d2c7e9b10' })
  requestId!: string | null;
}

export class AuditPageDto extends PageOf(AuditEntryDto) {}

export class AuditQuery extends OmitType(ListQuery('AuditEntry'), ['from', 'to']) {
  @EnumField(ACTIONS, { optional: true })
  action?: string;

  @IdField({ optional: true })
  actorId?: string;

  @IdField({ optional: true })
  targetId?: string;

  @TextField({ max: 64, optional: true })
  requestId?: string;

  @DateOrTimeField({ optional: true, description: "The first day, in the store's time zone, or an exact time." })
  from?: string | Date;

  @DateOrTimeField({ optional: true, description: 'The last day or time, which is included.' })
  to?: string | Date;
}
