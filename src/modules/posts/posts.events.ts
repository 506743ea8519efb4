import { defineEvent } from '../../core/events/event.js';

export const PostPublished = defineEvent('post.published');
