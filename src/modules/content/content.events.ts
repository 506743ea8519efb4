import { defineEvent, type SluggedResourceData } from '#core/messaging/events/event.js';

/** One of the shop's own pages was created. */
export const PageCreated = defineEvent<SluggedResourceData>('page.created');
/** A page was edited. That includes publishing it. */
export const PageUpdated = defineEvent<SluggedResourceData>('page.updated');
/** A page was deleted. */
export const PageDeleted = defineEvent<SluggedResourceData>('page.deleted');
/** A menu was given other links, or was made automatic again. Its `slug` is the menu's name. */
export const MenuUpdated = defineEvent<SluggedResourceData>('menu.updated');
