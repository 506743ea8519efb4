import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { Broadcast } from '#core/messaging/events/broadcast.js';
import { type DomainEvent, OnPublish, type ResourceData } from '#core/messaging/events/event.js';
import { ApiKeyRevoked, SignInEnded } from '#modules/auth/auth.events.js';
import { ProductsUpdated, ProductUpdated, StockAdjusted, StockLow } from '#modules/catalog/catalog.events.js';
import { OrderUpdated, STATUS_EVENTS } from '#modules/orders/orders.events.js';
import { ProductsImported } from '#modules/product-files/product-files.events.js';
import { PasswordChanged, RoleUpdated, UserUpdated } from '#modules/users/users.events.js';
import { type Notice, NOTICES } from './notice.js';

export const ORDER_EVENTS = [...STATUS_EVENTS, OrderUpdated];
/** After one of these events, a connection's user may be signed out or have other roles. */
export const ACCESS_EVENTS = [SignInEnded, PasswordChanged, UserUpdated, ApiKeyRevoked, RoleUpdated];

/** A caller does not say which roles its permissions come from, so an edited role concerns everyone. */
export function mayChangeRights({ type, id }: Notice, caller: Caller): boolean {
  if (type === RoleUpdated.type) return true;
  return ACCESS_EVENTS.some((kind) => kind.type === type) && (caller.id === id || caller.apiKeyId === id);
}

/** Broadcasts events to all instances, since any of them may hold a socket that should get them. */
@Injectable()
export class AnnouncerService {
  constructor(private readonly broadcast: Broadcast) {}

  // Sent with the commit and not as a job, so that a backlog cannot delay it.
  @OnPublish<ResourceData>(
    'live.announce',
    ...ORDER_EVENTS,
    ...ACCESS_EVENTS,
    StockLow,
    StockAdjusted,
    ProductUpdated,
    ProductsUpdated,
    ProductsImported,
  )
  announce({ type, data }: DomainEvent<ResourceData & { stock?: number }>): void {
    this.broadcast.send(NOTICES, { type, id: data.id, value: data.stock ?? data.changes?.status?.to });
  }
}
