import { Injectable } from '@nestjs/common';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { Events } from '#core/messaging/events/events.js';
import type { UserDto } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import { OrderChangesService } from '../order-changes.service.js';
import type { LockedOrder } from '../order-record.js';
import { hasOpenUnits } from '../order-state.js';
import { OrderErased } from '../orders.events.js';
import { TimelineRepository } from '../timeline/timeline.repository.js';

/** Takes the personal data out of one order of a closed account, and leaves its figures. */
@Injectable()
export class OrderErasureService {
  constructor(
    private readonly orderChangesService: OrderChangesService,
    private readonly timelineRepository: TimelineRepository,
    private readonly usersService: UsersService,
    private readonly idempotencyService: IdempotencyService,
    private readonly events: Events,
  ) {}

  async closedAccountOf({ customerId }: LockedOrder): Promise<UserDto | undefined> {
    const customer = customerId === null ? undefined : await this.usersService.get(customerId);
    return customer?.closedAt ? customer : undefined;
  }

  /** Call it when an order may have lost its last open unit: a closed account's address was kept only for shipping. */
  async eraseIfDue(order: LockedOrder): Promise<void> {
    const account = hasOpenUnits(order) ? undefined : await this.closedAccountOf(order);
    if (account) await this.erase(order, account.email);
  }

  /** Country and region stay, as figures for tax. While units are open, so does the shipping address. */
  async erase(order: LockedOrder, placeholderEmail: string): Promise<void> {
    const { region, country } = order.shippingAddress;
    const removed = { name: 'Removed', line1: 'Removed', city: 'Removed', region, country };
    await this.orderChangesService.save(order, {
      email: placeholderEmail,
      shippingAddress: hasOpenUnits(order) ? order.shippingAddress : removed,
      ...{ billingAddress: null, note: null, metadata: {}, customFields: {} },
      ...{ trackingNumber: null, trackingNumbers: [] },
      taxExemption: order.taxExemption && { kind: order.taxExemption.kind, vatId: null, reason: 'Removed' },
      history: order.history.map((step) => ({ ...step, note: null })),
    });
    await this.timelineRepository.eraseNotes(order.id);
    await this.idempotencyService.forgetSubject(order.id);
    this.events.publish(OrderErased, { id: order.id });
  }
}
