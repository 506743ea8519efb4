import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import { NewTaskDto, TaskChangesDto, type TaskDto, TaskListQuery } from '#modules/tasks/tasks.dto.js';
import { TasksService } from '#modules/tasks/tasks.service.js';
import { editorView } from '#web/kit/editor.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, link, listing, tabs } from '#web/kit/widgets.js';

const PATH = '/admin/my-tasks';

/** Each user's own to-do list. */
@Injectable()
export class TaskPages {
  constructor(private readonly tasksService: TasksService) {}

  @WebPage(PATH, 'staff', { menu: ['You', 'Your tasks', 10] })
  async list(visit: Visit): Promise<View> {
    const done = visit.param('show') === 'done';
    const toggle = ({ id }: TaskDto): Html =>
      visit.form({
        name: `toggle-${id}`,
        submit: done ? 'Reopen' : 'Mark as done',
        quiet: true,
        run: () =>
          this.tasksService
            .update(visit.user.id, id, { done: !done }, undefined)
            .then(() => `The task is ${done ? 'open again' : 'done'}.`),
      });
    const views = tabs('Tasks by status', [
      { label: 'Open', url: PATH, isCurrent: !done },
      { label: 'Done', url: `${PATH}?show=done`, isCurrent: done },
    ]);
    const list = listing(
      visit,
      await this.tasksService.list(visit.user.id, { ...visit.listQuery(TaskListQuery), done }),
      [
        ['Task', ({ id, title }) => link(`${PATH}/${id}`, title)],
        ['Due', ({ dueDate }) => dueDate ?? '–', 'nowrap'],
        ['Action', toggle, 'number'],
      ],
      done ? 'Tasks that you finish show here.' : 'Nothing is open. Add a task to remind yourself: only you see it.',
    );
    return {
      title: 'Your tasks',
      actions: button(`${PATH}/new`, 'New task'),
      body: card(undefined, html`${views}${list}`),
    };
  }

  @WebPage(`${PATH}/:id`, 'staff')
  edit(visit: Visit): Promise<View> {
    const owner = visit.user.id;
    return editorView(visit, {
      noun: 'task',
      list: ['Your tasks', PATH],
      dtos: [NewTaskDto, TaskChangesDto],
      fields: [
        { name: 'title' },
        { name: 'description', kind: 'textarea', blank: 'null' },
        { name: 'dueDate', kind: 'date', blank: 'null' },
        !visit.isNew && { name: 'done', kind: 'checkbox' },
      ],
      service: {
        get: (id) => this.tasksService.get(owner, id),
        create: (task) => this.tasksService.create(owner, task),
        update: (id, changes, expected) => this.tasksService.update(owner, id, changes, expected),
        delete: (id, expected) => this.tasksService.delete(owner, id, expected),
      },
      titleOf: ({ title }) => title,
    });
  }
}
