import { Injectable } from '@nestjs/common';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { PricingService } from '#modules/pricing/pricing.service.js';
import { UserClosed } from '#modules/users/users.events.js';
import { UsersService } from '#modules/users/users.service.js';
import { scopeOf } from '../checkout/key-scope.js';
import { OrderChangesService } from '../order-changes.service.js';
import { THE_STORE } from '../order-record.js';
import { OrderTransitionsService } from '../order-transitions.service.js';
import { OrdersRepository } from '../orders.repository.js';
import { OrderErasureService } from './order-erasure.service.js';

const ForgetAgain = defineJob<{ id: string }>('orders.forget-customer-again');

/** Cancels a closed account's unpaid orders, and has all its orders erased. */
@Injectable()
export class ClosedAccountsService {
  constructor(
    private readonly ordersRepository: OrdersRepository,
    private readonly orderChangesService: OrderChangesService,
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly orderErasureService: OrderErasureService,
    private readonly pricingService: PricingService,
    private readonly usersService: UsersService,
    private readonly idempotencyService: IdempotencyService,
    private readonly jobs: Jobs,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  @Subscribe('orders.forget-customer', UserClosed)
  async onAccountClosed({ data: { id } }: DomainEvent): Promise<void> {
    await this.forget({ id });
    // An order that was being placed as the account closed may commit after this, so it is done once more later.
    await this.unitOfWork.run(() => {
      this.jobs.add(ForgetAgain, { id }, { runAt: new Date(Date.now() + 120_000) });
    });
  }

  @Handle(ForgetAgain)
  async forget({ id: customerId }: { id: string }): Promise<void> {
    const orders = await this.ordersRepository.ofCustomer(customerId);
    // It may have ordered as a guest under any of these.
    const emails = [...new Set(orders.map(({ email }) => email))];
    await this.pricingService.forget(emails);
    for (const email of emails) await this.idempotencyService.forget(scopeOf({ customerId: null, email }));
    const { email } = await this.usersService.get(customerId);
    await this.idempotencyService.forget(scopeOf({ customerId, email }));

    for (const { id } of orders) {
      await this.unitOfWork.run(async () => {
        const order = await this.orderChangesService.lock(id);
        // Calling it off erases it too.
        if (order.status === 'pending') await this.orderTransitionsService.callOff(order, 'cancelled', THE_STORE);
        else await this.orderErasureService.erase(order, email);
      });
    }
  }
}
