import { defineEvent } from '#core/messaging/events/event.js';

export const PostPublished = defineEvent('post.published');
