import { defineEvent } from '#core/messaging/events/event.js';

/** A blog post was published. */
export const PostPublished = defineEvent('post.published');
