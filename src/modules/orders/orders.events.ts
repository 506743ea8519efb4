import { defineEvent, type EventKind, type ResourceData } from '#core/messaging/events/event.js';
import type { OrderStatus } from './order-state.js';

/** An order was placed, and holds its stock. */
export const OrderPlaced = defineEvent('order.placed');
/** Beside `order.placed`, for an order that staff took for someone. */
export const OrderPlacedByStaff = defineEvent('order.placed_by_staff');
/** An order was paid. */
export const OrderPaid = defineEvent('order.paid');
/** Nothing is left to ship. Each parcel has its own `shipment.created`. */
export const OrderShipped = defineEvent('order.shipped');
/** An order was completed. */
export const OrderCompleted = defineEvent('order.completed');
/** An order was cancelled. */
export const OrderCancelled = defineEvent('order.cancelled');
/** An order was not paid in time. */
export const OrderExpired = defineEvent('order.expired');
/** All of an order's units and all its money were refunded. */
export const OrderRefunded = defineEvent('order.refunded');
/** Its status went back, because a refund did not go through. */
export const OrderReopened = defineEvent('order.reopened');
/** Staff corrected it. `details.fields` names what changed, without the values, which may be personal. */
export const OrderUpdated = defineEvent<ResourceData & { details: { fields: string[] } }>('order.updated');
/** Staff put an internal note on an order. */
export const OrderNoteAdded = defineEvent('order.note_added');
/** Its account is closed and its personal data is gone. Modules erase what they keep about it. */
export const OrderErased = defineEvent('order.erased');

/** Someone asked for an order's link by its number and address. There may be no such order. */
export const OrderLinkRequested = defineEvent<{ orderNumber: string; email: string }>('order.link_requested');

const ENTERED: Record<OrderStatus, EventKind<ResourceData>> = {
  pending: OrderPlaced,
  paid: OrderPaid,
  shipped: OrderShipped,
  completed: OrderCompleted,
  cancelled: OrderCancelled,
  expired: OrderExpired,
  refunded: OrderRefunded,
};

export const STATUS_EVENTS = [...Object.values(ENTERED), OrderReopened];

export function eventOfStatusChange(from: OrderStatus, to: OrderStatus): EventKind<ResourceData> {
  const wentBack = from === 'refunded' || (to === 'paid' && (from === 'shipped' || from === 'completed'));
  return wentBack ? OrderReopened : ENTERED[to];
}
