import type { Topic } from '#core/messaging/events/broadcast.js';

export interface Notice {
  type: string;
  id: string;
  /** A new order status, or a stock figure. */
  value?: unknown;
}

export const NOTICES: Topic<Notice> = { name: 'live' };
