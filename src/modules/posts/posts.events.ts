import { type SluggedResourceData, defineEvent } from '#core/messaging/events/event.js';

/** A blog post was published. */
export const PostPublished = defineEvent<SluggedResourceData>('post.published');
/** A post was created, as a draft or published. */
export const PostCreated = defineEvent<SluggedResourceData>('post.created');
/** A post was edited. That includes publishing it, and making it a draft again. */
export const PostUpdated = defineEvent<SluggedResourceData>('post.updated');
/** A post was deleted. */
export const PostDeleted = defineEvent<SluggedResourceData>('post.deleted');
