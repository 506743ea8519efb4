import { Injectable } from '@nestjs/common';
import { Broadcast } from '#core/messaging/events/broadcast.js';
import { type About, type DomainEvent, OnPublish } from '#core/messaging/events/event.js';
import { ApiKeyRevoked, SignInEnded } from '#modules/auth/auth.events.js';
import { ProductUpdated, StockAdjusted, StockLow } from '#modules/catalog/catalog.events.js';
import { OrderPlaced, STEP_EVENTS } from '#modules/orders/orders.events.js';
import { ProductsImported } from '#modules/product-files/product-files.events.js';
import { PasswordChanged, UserUpdated } from '#modules/users/users.events.js';
import { NOTICES } from './notice.js';

export const ORDER_EVENTS = [OrderPlaced, ...Object.values(STEP_EVENTS)];
/** After these, a connection may have lost its right to be there. */
export const ACCESS_EVENTS = [SignInEnded, PasswordChanged, UserUpdated, ApiKeyRevoked];

/** Tells every instance of an event, since any of them may hold a connection that waits for it. */
@Injectable()
export class AnnouncerService {
  constructor(private readonly broadcast: Broadcast) {}

  // News that is late is no use, so it does not wait in the queue.
  @OnPublish<About>(
    'live.announce',
    ...ORDER_EVENTS,
    ...ACCESS_EVENTS,
    StockLow,
    StockAdjusted,
    ProductUpdated,
    ProductsImported,
  )
  announce({ type, data }: DomainEvent<About & { stock?: number }>): void {
    this.broadcast.send(NOTICES, { type, id: data.id, value: data.stock ?? data.changes?.status?.to });
  }
}
