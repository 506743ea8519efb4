import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onStillReferenced } from '#core/database/sql-errors.js';
import { containing } from '#core/database/sql.js';
import { Task } from './task.entity.js';
import type { TaskListQuery } from './tasks.dto.js';
import { TaskInUse } from './tasks.errors.js';

@Injectable()
export class TasksRepository {
  constructor(
    @InjectRepository(Task) private readonly taskRepository: Repository<Task>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  find(ownerId: string, id: string): Promise<Task | null> {
    return this.taskRepository.findOneBy({ ownerId, id });
  }

  findForEdit(ownerId: string, id: string): Promise<Task | null> {
    return this.taskRepository.findOne({ where: { ownerId, id }, lock: FOR_EDIT });
  }

  list(ownerId: string, query: TaskListQuery): Promise<Page<Task>> {
    const rows = this.taskRepository.createQueryBuilder('r').where({ ownerId });
    if (query.q !== undefined)
      rows.andWhere('(r.title ILIKE :q OR r.description ILIKE :q)', { q: containing(query.q) });
    if (query.done !== undefined) rows.andWhere('r.done = :done', { done: query.done });
    if (query.dueDateFrom !== undefined) rows.andWhere('r.dueDate >= :dueDateFrom', { dueDateFrom: query.dueDateFrom });
    if (query.dueDateTo !== undefined) rows.andWhere('r.dueDate <= :dueDateTo', { dueDateTo: query.dueDateTo });
    return this.pager.page(rows, query, { createdAt: 'r.created_at' });
  }

  /** The lock makes one user's requests take turns, or two at once could both find room for one more. */
  async lockAndCount(ownerId: string): Promise<number> {
    await this.database.lock(`tasks of ${ownerId}`);
    return this.taskRepository.countBy({ ownerId });
  }

  /** Inserts a row, or applies `changes` to the one given. */
  save(changes: Partial<Task>, row = this.taskRepository.create()): Promise<Task> {
    return this.taskRepository.save(this.taskRepository.merge(row, changes));
  }

  async delete(where: { id: string } | { ownerId: string }): Promise<void> {
    await this.taskRepository.delete(where).catch(onStillReferenced(() => new TaskInUse()));
  }
}
