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

  /** Call it when an order may have lost its last open unit: the erasure of a closed account's order waits for that. */
  async eraseIfDue(order: LockedOrder): Promise<void> {
    const account = hasOpenUnits(order) ? undefined : await this.closedAccountOf(order);
    if (account) await this.erase(order, account.email);
  }

  /**
   * Country and region stay, as figures for tax. While units are open, the order loses only its e-mail address and the
   * notes in its history: whoever ships it may need the rest.
   */
  async erase(order: LockedOrder, placeholderEmail: string): Promise<void> {
    const isStillToShip = hasOpenUnits(order);
    const { region, country } = order.shippingAddress;
    await this.orderChangesService.save(order, {
      email: placeholderEmail,
      history: order.history.map((step) => ({ ...step, note: null })),
      ...(!isStillToShip && {
        shippingAddress: { name: 'Removed', line1: 'Removed', city: 'Removed', region, country },
        ...{ billingAddress: null, note: null, metadata: {}, customFields: {} },
        ...{ trackingNumber: null, trackingNumbers: [] },
        taxExemption: order.taxExemption && { kind: order.taxExemption.kind, vatId: null, reason: 'Removed' },
      }),
    });
    await this.idempotencyService.forgetSubject(order.id);
    if (isStillToShip) return;
    await this.timelineRepository.eraseNotes(order.id);
    this.events.publish(OrderErased, { id: order.id });
  }
}
