import { defineError } from '#core/common/domain-error.js';
import type { OrderStatus } from './order-state.js';

export const NotForSale = defineError(409, 'not_for_sale', 'An item is a draft, is archived or has no price.');
export const PriceChanged = defineError(409, 'price_changed', 'The total is not the expectedTotal. Get a new quote.');
/** An order is not in a status that allows the step, such as shipping before it is paid. */
export const InvalidTransition = defineError(409, 'invalid_transition', "The order's status does not allow this.");
export const OverMaxPerOrder = defineError(409, 'over_max_per_order', "A quantity is above its product's maxPerOrder.");
export const TooManyUnpaidOrders = defineError(429, 'too_many_unpaid_orders', 'Pay or cancel an earlier order first.');

/** Refuses with "You cannot ship an order that is pending." */
export function assertStatus({ status }: { status: OrderStatus }, verb: string, allowed: OrderStatus[]): void {
  if (!allowed.includes(status)) throw new InvalidTransition(`You cannot ${verb} an order that is ${status}.`);
}
export const TooManyUnpaidUnits = defineError(
  409,
  'too_many_unpaid_units',
  'A guest or an unverified account may not hold this many units unpaid.',
);
