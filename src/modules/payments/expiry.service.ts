import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Every } from '#core/messaging/jobs/job.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { OrderStepsService } from '#modules/orders/order-steps.service.js';
import type { Payment } from './payment.entity.js';
import { SettlementService } from './settlement.service.js';

/** Stays below Stripe's rate limit. An order that finds no room comes up again in seconds. */
const MAX_ASKING = 25;

/** Expires unpaid orders, but none whose provider has not said that it is unpaid and can no longer be paid. */
@Injectable()
export class ExpiryService implements OnModuleDestroy {
  private readonly asking = new Map<string, Promise<void>>();

  constructor(
    private readonly settlementService: SettlementService,
    private readonly orderStepsService: OrderStepsService,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  @Every('payments.expire', 2)
  async sweep(): Promise<void> {
    for (
      let ids = await this.orderStepsService.claimOverdue();
      ids.length > 0;
      ids = await this.orderStepsService.claimOverdue()
    ) {
      for (const id of ids) {
        const waiting = await this.expire(id).catch((error: unknown) => this.report(id, error));
        if (waiting.length === 0 || this.asking.has(id) || this.asking.size >= MAX_ASKING) continue;
        // Not awaited, so that a provider which hangs does not hold up the other orders.
        this.asking.set(id, this.ask(id, waiting));
      }
    }
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.asking.values());
  }

  /** Gives the payments that stand in the way. */
  private expire(id: string): Promise<Payment[]> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderStepsService.lock(id);
      if (order.status !== 'pending') return [];
      const waiting = await this.settlementService.closeUnsent(id);
      if (waiting.length === 0) await this.orderStepsService.expire(order);
      return waiting;
    });
  }

  private async ask(id: string, payments: Payment[]): Promise<void> {
    try {
      for (const payment of payments) await this.settlementService.close(payment);
      await this.expire(id);
    } catch (error) {
      this.report(id, error);
    } finally {
      this.asking.delete(id);
    }
  }

  private report(orderId: string, error: unknown): [] {
    this.logger.warn('an order could not be expired yet', { orderId, error: errorFields(error).error });
    return [];
  }
}
