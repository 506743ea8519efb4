import { defineEvent } from '#core/messaging/events/event.js';

export const TaskCompleted = defineEvent('task.completed');
