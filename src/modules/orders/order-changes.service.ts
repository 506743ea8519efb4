import { Injectable } from '@nestjs/common';
import { isDeepStrictEqual } from 'node:util';
import { found } from '#core/common/common.errors.js';
import type { EventKind, ResourceData } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { type Actor, type LineRecord, type LockedOrder, type OrderRecord, THE_STORE } from './order-record.js';
import { deriveState, type OrderFacts, type OrderState } from './order-state.js';
import { eventOfStatusChange } from './orders.events.js';
import { OrdersRepository } from './orders.repository.js';
import type { TimelineEntryDto } from './timeline/timeline.dto.js';
import { TimelineRepository } from './timeline/timeline.repository.js';

/** All of an order that a change may set. Its statuses follow from these. */
export type OrderChange = Partial<Omit<OrderRecord, 'id' | 'number' | 'placedAt' | keyof OrderState>>;

export interface Happening extends Partial<Actor> {
  /** For the timeline. It is never erased, so it holds nothing personal: that goes in `note`. */
  text: string;
}

const STATE_INPUTS: (keyof OrderFacts)[] = ['lines', 'closedAs', 'paidTotal', 'refundedTotal'];

/** The one way in which an order changes: `lock` it, decide, `save` it, and `record` what happened. */
@Injectable()
export class OrderChangesService {
  constructor(
    private readonly ordersRepository: OrdersRepository,
    private readonly timelineRepository: TimelineRepository,
    private readonly events: Events,
  ) {}

  /** Holds the order, with its payments, shipments, refunds and returns, until the unit of work ends. */
  async lock(id: string): Promise<LockedOrder> {
    return found(await this.ordersRepository.findForEdit(id), 'order') as LockedOrder;
  }

  /** Writes a change and the statuses that follow, and publishes a new status. `order` is brought up to date. */
  async save(order: LockedOrder, change: OrderChange, actor: Actor = THE_STORE): Promise<void> {
    const next: OrderRecord = { ...order, ...change };
    if (STATE_INPUTS.some((input) => input in change)) Object.assign(next, deriveState(next));

    const [from, to] = [order.status, next.status];
    if (to !== from) {
      next.history = [...next.history, { status: to, at: new Date().toISOString(), ...actor }];
      next.expiresAt = null;
      this.events.publish(eventOfStatusChange(from, to), { id: order.id, changes: { status: { from, to } } });
    }
    const changedLines = next.lines.filter((line, index) => !isDeepStrictEqual(line, order.lines[index]));
    await this.ordersRepository.update(next, changedLines);
    Object.assign(order, next);
  }

  /** Gives an unpaid order other lines. Save its new totals next. */
  async replaceLines(order: LockedOrder, lines: LineRecord[]): Promise<void> {
    await this.ordersRepository.replaceLines(order.id, lines);
    Object.assign(order, { lines });
  }

  /** Publishes an event about the order or one of its records, and puts it on the order's timeline. */
  async record<Data extends ResourceData>(
    order: LockedOrder,
    event: EventKind<Data>,
    data: NoInfer<Data>,
    happening: Happening,
  ): Promise<TimelineEntryDto> {
    const { text, userId = null, note = null } = happening;
    this.events.publish(event, data);
    const entry = { type: event.type, subjectId: data.id, text, userId, note };
    return this.timelineRepository.add(order.id, order.history.length, entry);
  }
}
