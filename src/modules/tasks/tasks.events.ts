import { defineEvent } from '../../core/events/event.js';

export const TaskCompleted = defineEvent('task.completed');
