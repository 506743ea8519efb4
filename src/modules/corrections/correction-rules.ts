// Which corrections an order allows. Nothing here does I/O.

import { changesOf } from '#core/messaging/events/event.js';
import type { OrderChange } from '#modules/orders/order-changes.service.js';
import type { OrderRecord } from '#modules/orders/order-record.js';
import { hasOpenUnits } from '#modules/orders/order-state.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import type { OrderChangesDto } from './corrections.dto.js';

const DETAILS = ['email', 'shippingAddress', 'billingAddress', 'note', 'metadata'] as const;
const PRICED = ['items', 'shippingMethodId', 'discountCode'] as const;

export interface Correction {
  /** The details that differ from the order's. */
  details: Pick<OrderChange, (typeof DETAILS)[number]>;
  /** Every field that changes. */
  fields: string[];
  /** Whether the goods go to another country or region, which tax and shipping depend on. */
  moves: boolean;
  reprices: boolean;
}

/** Refuses what the order's state does not allow. */
export function correctionOf(order: Readonly<OrderRecord>, changes: OrderChangesDto): Correction {
  // Through JSON, to compare a DTO with what was stored of one.
  const given = JSON.parse(JSON.stringify(changes)) as OrderChangesDto;
  const changed = changesOf<Correction['details']>(order, given, [...DETAILS]);
  const priced = PRICED.filter((field) => changes[field] !== undefined);
  const unpaid = order.status === 'pending';

  if (priced[0] && !unpaid)
    throw InvalidTransition.at(
      priced[0],
      `Items, shipping and the code can be changed only while an order is unpaid. This one is ${order.status}.`,
    );
  const contact = (['email', 'shippingAddress', 'billingAddress'] as const).find((field) => field in changed);
  if (contact && !hasOpenUnits(order))
    throw InvalidTransition.at(
      contact,
      'The e-mail address and the addresses can be changed only while something is left to ship.',
    );

  const [from, to] = [order.shippingAddress, changes.shippingAddress ?? order.shippingAddress];
  const moves = from.country !== to.country || from.region !== to.region;
  return {
    details: Object.fromEntries(Object.entries(changed).map(([field, { to: value }]) => [field, value])),
    fields: [...Object.keys(changed), ...priced],
    moves,
    reprices: unpaid && (moves || priced.length > 0),
  };
}
