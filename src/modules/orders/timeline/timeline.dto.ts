import { ApiSchema } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { IdField, ProseField, RawTextField, TextField, TimeField } from '#core/validation/fields.js';

@ApiSchema({ description: 'One thing that happened to an order.' })
export class TimelineEntryDto {
  @IdField()
  id!: string;

  @TimeField()
  at!: string;

  @TextField({
    max: 100,
    example: 'shipment.created',
    description: "An event's type, or `order.` and a new status. More will be added.",
  })
  type!: string;

  @IdField({ description: 'The order, payment, shipment, refund, return or dispute that `type` names.' })
  subjectId!: string;

  @TextField({ max: 2000, example: 'Shipped 2 x Stoneware mug, Blue.' })
  text!: string;

  @RawTextField({ max: 5000, nullable: true, example: null, description: 'What someone typed.' })
  note!: string | null;

  @IdField({ nullable: true, description: 'Who did it. `null` for a guest, a provider or the store itself.' })
  userId!: string | null;
}

export class TimelinePageDto extends PageOf(TimelineEntryDto) {}

@ApiSchema({ description: 'A note on an order, for staff alone.' })
export class InternalNoteDto {
  @ProseField({ max: 5000, example: 'Rang to confirm the address.', description: 'Only staff see it.' })
  note!: string;
}

export class TimelineQuery extends ListQuery('Timeline') {}
