import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { allItems, mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { PersonalData } from '#modules/users/personal-data.js';
import { UserClosed } from '#modules/users/users.events.js';
import type { Task } from './task.entity.js';
import { type NewTaskDto, type TaskChangesDto, type TaskDto, TaskListQuery } from './tasks.dto.js';
import { TooManyTasks } from './tasks.errors.js';
import { TaskCompleted } from './tasks.events.js';
import { TasksRepository } from './tasks.repository.js';

const MAX_TASKS = 1000;

@Injectable()
export class TasksService {
  constructor(
    private readonly tasksRepository: TasksRepository,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(ownerId: string, id: string): Promise<TaskDto> {
    return this.toDto(found(await this.tasksRepository.find(ownerId, id), 'task'));
  }

  async list(ownerId: string, query: TaskListQuery): Promise<Page<TaskDto>> {
    return mapPage(await this.tasksRepository.list(ownerId, query), (row) => this.toDto(row));
  }

  create(ownerId: string, values: NewTaskDto): Promise<TaskDto> {
    return this.unitOfWork.run(async () => {
      if ((await this.tasksRepository.lockAndCount(ownerId)) >= MAX_TASKS) throw new TooManyTasks();
      const row = await this.tasksRepository.save({ ...values, ownerId });
      return this.toDto(row);
    });
  }

  update(ownerId: string, id: string, changes: TaskChangesDto, expected: ExpectedVersions): Promise<TaskDto> {
    return this.unitOfWork.run(async () => {
      const row = await this.lock(ownerId, id, expected);
      if (changes.done && !row.done) this.events.publish(TaskCompleted, { id });
      return this.toDto(await this.tasksRepository.save(changes, row));
    });
  }

  delete(ownerId: string, id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.lock(ownerId, id, expected);
      await this.tasksRepository.delete({ id });
    });
  }

  @PersonalData('tasks')
  allOf(ownerId: string): Promise<TaskDto[]> {
    return allItems((page) => this.list(ownerId, { ...new TaskListQuery(), ...page }));
  }

  @Subscribe('tasks.forget-owner', UserClosed)
  forget({ data }: DomainEvent): Promise<void> {
    return this.tasksRepository.delete({ ownerId: data.id });
  }

  private async lock(ownerId: string, id: string, expected: ExpectedVersions): Promise<Task> {
    const row = found(await this.tasksRepository.findForEdit(ownerId, id), 'task');
    assertVersion(row, expected);
    return row;
  }

  private toDto(row: Task): TaskDto {
    return {
      id: row.id,
      title: row.title,
      description: row.description,
      done: row.done,
      dueDate: row.dueDate,
      version: row.version,
      createdAt: row.createdAt,
      updatedAt: row.updatedAt,
    };
  }
}
