import { defineError } from '#core/common/domain-error.js';

export const TooManyTasks = defineError(409, 'too_many_tasks', 'A user can have 1,000 tasks. Delete some first.');

export const TaskInUse = defineError(409, 'task_in_use', 'Something still refers to this task.');
