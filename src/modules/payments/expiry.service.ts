import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Every } from '#core/messaging/jobs/job.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import { OrderTransitionsService } from '#modules/orders/order-transitions.service.js';
import type { Payment } from './payment.entity.js';
import { SettlementService } from './settlement.service.js';

/** Stays below Stripe's rate limit. An order that finds no room comes up again in seconds. */
const MAX_CLOSING = 25;

/** Expires unpaid orders. One with a payment page waits until its provider says that it can no longer be paid. */
@Injectable()
export class ExpiryService implements OnModuleDestroy {
  private readonly closing = new Map<string, Promise<void>>();

  constructor(
    private readonly settlementService: SettlementService,
    private readonly orderChangesService: OrderChangesService,
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  @Every('payments.expire', 2)
  async sweep(): Promise<void> {
    const claim = (): Promise<string[]> => this.orderTransitionsService.claimOverdue();
    for (let ids = await claim(); ids.length > 0; ids = await claim()) {
      for (const id of ids) {
        const livePayments = await this.expire(id).catch((error: unknown) => this.report(id, error));
        if (livePayments.length === 0 || this.closing.has(id) || this.closing.size >= MAX_CLOSING) continue;
        // Not awaited, so that a provider which hangs does not hold up the other orders.
        this.closing.set(id, this.closeAndExpire(id));
      }
    }
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.closing.values());
  }

  /** Gives the payments that stand in the way. */
  private expire(id: string): Promise<Payment[]> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(id);
      if (order.status !== 'pending') return [];
      const livePayments = await this.settlementService.closeUnsent(order);
      if (livePayments.length === 0) await this.orderTransitionsService.expire(order);
      return livePayments;
    });
  }

  private async closeAndExpire(id: string): Promise<void> {
    try {
      await this.settlementService.closePages(id);
      await this.expire(id);
    } catch (error) {
      this.report(id, error);
    } finally {
      this.closing.delete(id);
    }
  }

  private report(orderId: string, error: unknown): [] {
    this.logger.warn('an order could not be expired yet', { orderId, error: errorFields(error).error });
    return [];
  }
}
