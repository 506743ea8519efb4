import { PickType } from '@nestjs/swagger';
import { PageOf, PageQuery } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { DateField } from '#core/validation/date-fields.js';
import { BooleanField, ChangesOf, RawTextField, TextField } from '#core/validation/fields.js';

export class TaskDto extends EditableDto {
  @TextField({ max: 200, example: 'Example' })
  title!: string;

  @RawTextField({ max: 10_000, example: 'Some text.', nullable: true })
  description!: string | null;

  @BooleanField()
  done!: boolean;

  @DateField({ nullable: true })
  dueDate!: string | null;
}

export class TaskPageDto extends PageOf(TaskDto) {}

/** For POST and PUT, where a field that is left out gets its initial value. */
export class NewTaskDto extends PickType(TaskDto, ['title']) {
  @RawTextField({ max: 10_000, example: 'Some text.', optional: true, nullable: true })
  description: string | null = null;

  @BooleanField({ optional: true, default: false })
  done: boolean = false;

  @DateField({ optional: true, nullable: true })
  dueDate: string | null = null;
}

export class TaskChangesDto extends ChangesOf(PickType(TaskDto, ['title', 'description', 'done', 'dueDate'])) {}

export class TaskListQuery extends PageQuery {
  @TextField({ max: 200, optional: true, description: 'A part of title or description.' })
  q?: string;

  @BooleanField({ optional: true })
  done?: boolean;

  @DateField({ optional: true, description: 'Inclusive.' })
  dueDateFrom?: string;

  @DateField({ optional: true, description: 'Inclusive.' })
  dueDateTo?: string;
}
