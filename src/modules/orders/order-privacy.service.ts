import { Injectable } from '@nestjs/common';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { PricingService } from '#modules/pricing/pricing.service.js';
import { UserClosed } from '#modules/users/users.events.js';
import { UsersService } from '#modules/users/users.service.js';
import { scopeOf } from './checkout/key-scope.js';
import { OrderStepsService } from './order-steps.service.js';
import { OrdersRepository } from './orders.repository.js';

const ForgetAgain = defineJob<{ id: string }>('orders.forget-customer-again');

/** Takes a closed account's personal data out of its orders, and leaves their figures. */
@Injectable()
export class OrderPrivacyService {
  constructor(
    private readonly ordersRepository: OrdersRepository,
    private readonly orderStepsService: OrderStepsService,
    private readonly pricingService: PricingService,
    private readonly usersService: UsersService,
    private readonly idempotencyService: IdempotencyService,
    private readonly jobs: Jobs,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  @Subscribe('orders.forget-customer', UserClosed)
  async closed({ data: { id } }: DomainEvent): Promise<void> {
    await this.forget({ id });
    // An order that was being placed as the account closed may commit after this, so it is done once more later.
    await this.unitOfWork.run(() => {
      this.jobs.add(ForgetAgain, { id }, { runAt: new Date(Date.now() + 120_000) });
    });
  }

  @Handle(ForgetAgain)
  async forget({ id }: { id: string }): Promise<void> {
    for (const orderId of await this.ordersRepository.pendingOf(id)) await this.orderStepsService.abandon(orderId);
    // It may have ordered as a guest under any of these.
    const emails = await this.ordersRepository.emailsOf(id);
    await this.pricingService.forget(emails);
    for (const email of emails) await this.idempotencyService.forget(scopeOf({ customerId: null, email }));
    const { email } = await this.usersService.get(id);
    await this.idempotencyService.forget(scopeOf({ customerId: id, email }));
    await this.ordersRepository.anonymize(id, email);
  }
}
