// Which corrections an order allows. Nothing here does I/O.

import { fault, invalid } from '#core/common/common.errors.js';
import { changesOf } from '#core/messaging/events/event.js';
import { AddressDto } from '#modules/orders/address.dto.js';
import type { OrderChange } from '#modules/orders/order-changes.service.js';
import type { OrderRecord } from '#modules/orders/order-record.js';
import { hasOpenUnits } from '#modules/orders/order-state.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import type { OrderChanges, OrderChangesDto } from './corrections.dto.js';

const DETAILS = ['email', 'shippingAddress', 'billingAddress', 'note', 'metadata', 'customFields'] as const;
const PRICED = ['items', 'shippingMethodId', 'discountCode'] as const;

/** The parts of an address that the store's own tables look at, and those that a source may. */
export const TABLE_PLACE = ['country', 'region', 'postalCode'] as const;
export const SOURCE_PLACE = [...TABLE_PLACE, 'city', 'line1'] as const;

export interface Correction {
  /** The details that differ from the order's. */
  details: Pick<OrderChange, (typeof DETAILS)[number]>;
  /** Every field that changes. */
  fields: string[];
  /** Whether the goods go to a place where tax and shipping may differ. */
  moves: boolean;
  reprices: boolean;
}

/** Refuses what the order's state does not allow. `changes.customFields` are all that the order is to have. */
export function correctionOf(
  order: Readonly<OrderRecord>,
  changes: OrderChanges,
  place: readonly (keyof AddressDto)[] = TABLE_PLACE,
): Correction {
  // Through JSON, to compare a DTO with what was stored of one.
  const given = JSON.parse(JSON.stringify(changes)) as Correction['details'];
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
  const moves = place.some((part) => from[part] !== to[part]);
  return {
    details: Object.fromEntries(Object.entries(changed).map(([field, { to: value }]) => [field, value])),
    fields: [...Object.keys(changed), ...priced],
    moves,
    reprices: unpaid && (moves || priced.length > 0),
  };
}

/** An item may name one of the order's lines in place of its variant. */
export function withVariants({ lines }: Readonly<OrderRecord>, { items, ...changes }: OrderChangesDto): OrderChanges {
  const named = items?.map(({ lineId, variantId, quantity }, index) => {
    if (lineId === undefined) {
      if (variantId === undefined)
        throw invalid(fault(`items.${index}.variantId`, 'required', 'or lineId is required'));
      return { variantId, quantity };
    }
    const line = lines.find((one) => one.id === lineId && one.variantId === (variantId ?? one.variantId));
    if (!line) throw invalid(fault(`items.${index}.lineId`, 'not_found', 'is not in this order'));
    return { variantId: line.variantId, quantity };
  });
  return { ...changes, items: named };
}
