import { type About, defineEvent, type EventKind } from '#core/messaging/events/event.js';
import type { OrderAction } from './order-states.js';

export const OrderPlaced = defineEvent('order.placed');
export const OrderPaid = defineEvent('order.paid');
export const OrderShipped = defineEvent('order.shipped');
export const OrderCompleted = defineEvent('order.completed');
export const OrderCancelled = defineEvent('order.cancelled');
export const OrderExpired = defineEvent('order.expired');
/** In full. */
export const OrderRefunded = defineEvent('order.refunded');

export const STEP_EVENTS: Record<OrderAction, EventKind<About>> = {
  pay: OrderPaid,
  ship: OrderShipped,
  complete: OrderCompleted,
  cancel: OrderCancelled,
  expire: OrderExpired,
  refund: OrderRefunded,
};
