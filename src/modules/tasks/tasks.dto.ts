import { ApiSchema, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { DateField } from '#core/validation/date-fields.js';
import { BooleanField, ChangesOf, RawTextField, TextField } from '#core/validation/fields.js';

@ApiSchema({ description: 'A task.' })
export class TaskDto extends EditableDto {
  @TextField({ max: 200, example: 'Order more gift boxes' })
  title!: string;

  @RawTextField({ max: 10_000, example: 'The small ones run out first.', nullable: true })
  description!: string | null;

  @BooleanField()
  done!: boolean;

  @DateField({ nullable: true })
  dueDate!: string | null;
}

export class TaskPageDto extends PageOf(TaskDto) {}

@ApiSchema({ description: 'A task to create, or to put in place of another.' })
export class NewTaskDto extends PickType(TaskDto, ['title']) {
  @RawTextField({ max: 10_000, example: 'The small ones run out first.', optional: true, nullable: true })
  description: string | null = null;

  @BooleanField({ optional: true, default: false })
  done: boolean = false;

  @DateField({ optional: true, nullable: true })
  dueDate: string | null = null;
}

@ApiSchema({ description: 'The fields of a task to change.' })
export class TaskChangesDto extends ChangesOf(PickType(TaskDto, ['title', 'description', 'done', 'dueDate'])) {}

export class TaskListQuery extends ListQuery('Task') {
  @TextField({ max: 200, optional: true, description: 'A part of title or description.' })
  q?: string;

  @BooleanField({ optional: true })
  done?: boolean;

  @DateField({ optional: true, description: 'Inclusive.' })
  dueDateFrom?: string;

  @DateField({ optional: true, description: 'Inclusive.' })
  dueDateTo?: string;
}
