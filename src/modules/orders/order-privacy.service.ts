import { Injectable } from '@nestjs/common';
import { type DomainEvent, Subscribe } from '../../core/events/event.js';
import { IdempotencyService } from '../../core/idempotency/idempotency.service.js';
import { UserClosed } from '../users/users.events.js';
import { UsersService } from '../users/users.service.js';
import { scopeOf } from './checkout.service.js';
import { OrdersRepository } from './orders.repository.js';
import { OrdersService } from './orders.service.js';

/** Takes a closed account's personal data out of its orders, and leaves their figures. */
@Injectable()
export class OrderPrivacyService {
  constructor(
    private readonly orders: OrdersRepository,
    private readonly steps: OrdersService,
    private readonly users: UsersService,
    private readonly idempotency: IdempotencyService,
  ) {}

  @Subscribe('orders.forget-customer', UserClosed)
  async forget({ data: { id } }: DomainEvent): Promise<void> {
    for (const orderId of await this.orders.pendingOf(id)) await this.steps.abandon(orderId);
    await this.orders.anonymize(id, (await this.users.get(id)).email);
    await this.idempotency.forget(scopeOf(id));
  }
}
