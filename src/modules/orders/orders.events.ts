import { type ResourceData, defineEvent, type EventKind } from '#core/messaging/events/event.js';
import type { OrderAction } from './order-states.js';

/** An order was placed, and holds its stock. */
export const OrderPlaced = defineEvent('order.placed');
/** An order was paid. */
export const OrderPaid = defineEvent('order.paid');
/** An order was shipped. */
export const OrderShipped = defineEvent('order.shipped');
/** An order was completed. */
export const OrderCompleted = defineEvent('order.completed');
/** An order was cancelled. */
export const OrderCancelled = defineEvent('order.cancelled');
/** An order was not paid in time. */
export const OrderExpired = defineEvent('order.expired');
/** An order was refunded in full. */
export const OrderRefunded = defineEvent('order.refunded');

export const STEP_EVENTS: Record<OrderAction, EventKind<ResourceData>> = {
  pay: OrderPaid,
  ship: OrderShipped,
  complete: OrderCompleted,
  cancel: OrderCancelled,
  expire: OrderExpired,
  refund: OrderRefunded,
};
