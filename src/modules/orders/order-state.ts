// An order's statuses follow from the counts on its lines and from its money. Nothing here does I/O.

import { sumOf } from '#modules/pricing/shares.js';

export const ORDER_STATUSES = ['pending', 'paid', 'shipped', 'completed', 'cancelled', 'expired', 'refunded'] as const;
export type OrderStatus = (typeof ORDER_STATUSES)[number];

export const ORDER_PAYMENT_STATUSES = ['unpaid', 'paid', 'partially_refunded', 'refunded'] as const;
export type OrderPaymentStatus = (typeof ORDER_PAYMENT_STATUSES)[number];

export const ORDER_SHIPPING_STATUSES = [
  'unshipped',
  'partially_shipped',
  'shipped',
  'partially_returned',
  'returned',
  'nothing_to_ship',
] as const;
export type OrderShippingStatus = (typeof ORDER_SHIPPING_STATUSES)[number];

export const DISPUTE_STATUSES = ['open', 'lost', 'won'] as const;
export type DisputeStatus = (typeof DISPUTE_STATUSES)[number];

/** Each unit of a line is open, shipped or removed. The other counts say what became of it after that. */
export interface LineUnits {
  quantity: number;
  /** No refund or return lowers it. */
  shippedQuantity: number;
  /** Taken off before shipping: by a refund, or because the order was cancelled or expired. */
  removedQuantity: number;
  /** Shipped units in a return that has not arrived yet. */
  returningQuantity: number;
  /** Shipped units that have come back. */
  returnedQuantity: number;
  /** Shipped units that a refund was made for, whatever became of its money. */
  creditedQuantity: number;
  /** The credited units that have also come back. */
  creditedReturnedQuantity: number;
  /** The credited units that their refund put back in stock, and that no return has brought since. */
  restockedQuantity: number;
  /** Units whose money has reached the customer. */
  refundedQuantity: number;
}

export const UNTOUCHED_UNITS: Omit<LineUnits, 'quantity'> = {
  shippedQuantity: 0,
  removedQuantity: 0,
  returningQuantity: 0,
  returnedQuantity: 0,
  creditedQuantity: 0,
  creditedReturnedQuantity: 0,
  restockedQuantity: 0,
  refundedQuantity: 0,
};

export interface OrderFacts {
  lines: LineUnits[];
  closedAs: 'completed' | 'cancelled' | 'expired' | null;
  paidTotal: number | null;
  refundedTotal: number;
}

export interface OrderState {
  status: OrderStatus;
  paymentStatus: OrderPaymentStatus;
  shippingStatus: OrderShippingStatus;
}

/** The units that are still to ship. The order has exactly these reserved. */
export function openUnits(line: LineUnits): number {
  return line.quantity - line.shippedQuantity - line.removedQuantity;
}

/** The shipped units that the customer has, and that no refund was made for. */
export function keptUnits(line: LineUnits): number {
  return line.shippedQuantity - line.returnedQuantity - (line.creditedQuantity - line.creditedReturnedQuantity);
}

/** The shipped units that are neither refunded nor in a return. */
export function returnableUnits(line: LineUnits): number {
  return Math.max(0, keptUnits(line) - line.returningQuantity);
}

export function hasOpenUnits({ lines }: Pick<OrderFacts, 'lines'>): boolean {
  return lines.some((line) => openUnits(line) > 0);
}

/** The lines, with each change's numbers added to the line that it names. */
export function addUnits<Line extends LineUnits & { id: string }>(
  lines: Line[],
  changes: (Partial<typeof UNTOUCHED_UNITS> & { lineId: string })[],
): Line[] {
  const result = new Map(lines.map((line) => [line.id, { ...line }]));
  for (const { lineId, ...added } of changes) {
    const line: LineUnits | undefined = result.get(lineId);
    if (!line) throw new Error(`The order has no line ${lineId}.`);
    for (const [count, units] of Object.entries(added)) line[count as keyof LineUnits] += units;
  }
  return [...result.values()];
}

export function deriveState({ lines, closedAs, paidTotal, refundedTotal }: OrderFacts): OrderState {
  const open = sumOf(lines.map(openUnits));
  const shipped = sumOf(lines.map((line) => line.shippedQuantity));
  const returned = sumOf(lines.map((line) => line.returnedQuantity));
  const allUnitsRefunded = lines.every((line) => line.refundedQuantity === line.quantity);
  // An order that cost nothing has no money to go by.
  const allMoneyRefunded = paidTotal === 0 ? allUnitsRefunded : paidTotal !== null && refundedTotal >= paidTotal;

  function status(): OrderStatus {
    if (closedAs === 'cancelled' || closedAs === 'expired') return closedAs;
    if (paidTotal === null) return 'pending';
    if (open > 0) return 'paid';
    if (allUnitsRefunded && allMoneyRefunded) return 'refunded';
    return closedAs ?? (shipped > 0 ? 'shipped' : 'paid');
  }

  function paymentStatus(): OrderPaymentStatus {
    if (paidTotal === null) return 'unpaid';
    if (allMoneyRefunded) return 'refunded';
    return refundedTotal > 0 ? 'partially_refunded' : 'paid';
  }

  function shippingStatus(): OrderShippingStatus {
    if (open > 0) return shipped > 0 ? 'partially_shipped' : 'unshipped';
    if (shipped === 0) return 'nothing_to_ship';
    if (returned === 0) return 'shipped';
    return returned < shipped ? 'partially_returned' : 'returned';
  }

  return { status: status(), paymentStatus: paymentStatus(), shippingStatus: shippingStatus() };
}
