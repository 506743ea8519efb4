import { defineEvent } from '#core/messaging/events/event.js';

/** A task was marked as done. */
export const TaskCompleted = defineEvent('task.completed');
