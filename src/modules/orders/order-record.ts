import type { Caller } from '#core/access/caller.js';
import type { OrderLine } from './order-line.entity.js';
import type { Order } from './order.entity.js';

export type LineRecord = Omit<OrderLine, 'orderId'>;

/** An order and its lines as they are stored. It never leaves the store: `OrdersService.view` makes the answer. */
export interface OrderRecord extends Omit<
  Order,
  'number' | 'placedAt' | 'expiresAt' | 'checkAt' | 'guestNetwork' | 'searchText' | 'revenue'
> {
  number: string;
  placedAt: string;
  expiresAt: string | null;
  lines: LineRecord[];
}

declare const LOCKED: unique symbol;
/** An order that no one else can change until the unit of work ends. Only `OrderChangesService.lock` gives one. */
export type LockedOrder = Readonly<OrderRecord> & { readonly [LOCKED]: true };

/** Who makes a change, and what they say of it to the customer. */
export interface Actor {
  userId: string | null;
  note: string | null;
}

/** For what follows from money and time. */
export const THE_STORE: Actor = { userId: null, note: null };

export function actorOf(caller: Pick<Caller, 'id'> | undefined, { note }: { note?: string | null } = {}): Actor {
  return { userId: caller?.id ?? null, note: note ?? null };
}

/** Whether its buyer was not the one signed in: a guest, or someone for whom staff placed it. Its mails carry its token. */
export function usesToken({ history, customerId }: Pick<OrderRecord, 'history' | 'customerId'>): boolean {
  const placedBy = history[0]?.userId ?? null;
  return placedBy === null || placedBy !== customerId;
}
