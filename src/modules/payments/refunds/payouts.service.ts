import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { StockService } from '#modules/catalog/stock/stock.service.js';
import { OrderStepsService, type Refunded, saleOf } from '#modules/orders/order-steps.service.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { Payment } from '../payment.entity.js';
import { RefundFailed, RefundSucceeded } from '../payments.events.js';
import { PaymentsRepository } from '../payments.repository.js';
import { PaymentProviders } from '../providers/payment-providers.js';
import type { RefundNews } from '../providers/provider.js';
import { isEmpty, planRefund } from './refund-plan.js';
import { REFUND_STATUSES } from './refund.entity.js';
import { RefundsRepository } from './refunds.repository.js';

export const SendRefund = defineJob<{ id: string }>('refunds.send', { priority: 1 });

/** Takes a recorded refund to its provider, and books the outcome on the order. */
@Injectable()
export class PayoutsService {
  constructor(
    private readonly refundsRepository: RefundsRepository,
    private readonly paymentsRepository: PaymentsRepository,
    private readonly paymentProviders: PaymentProviders,
    private readonly orderStepsService: OrderStepsService,
    private readonly stockService: StockService,
    private readonly events: Events,
    private readonly jobs: Jobs,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Says whether it is still pending. */
  async send(id: string): Promise<boolean> {
    const refund = found(await this.refundsRepository.find(id), 'refund');
    if (refund.status !== 'pending') return false;
    const payment = found(await this.paymentsRepository.find(refund.paymentId), 'payment');
    const news = await this.paymentProviders.get(refund.provider).refund(refund, payment);
    await this.hear(id, news);
    return news.status === 'pending';
  }

  /** One that the provider has not finished is asked after every hour, in case its webhook is lost. */
  @Handle(SendRefund)
  async follow({ id }: { id: string }): Promise<void> {
    if (!(await this.send(id))) return;
    await this.unitOfWork.run(() => {
      this.jobs.add(SendRefund, { id }, { runAt: new Date(Date.now() + 3_600_000) });
    });
  }

  hear(id: string, news: RefundNews): Promise<void> {
    return this.unitOfWork.run(async () => {
      const known = await this.refundsRepository.find(id);
      if (!known) return;
      const order = await this.orderStepsService.lock(known.orderId);
      const refund = found(await this.refundsRepository.find(id), 'refund');
      const from = refund.status;
      const to = news.status;
      // A refusal of a second sending says nothing of the first.
      if (REFUND_STATUSES.indexOf(to) < REFUND_STATUSES.indexOf(from) || (refund.reference && !news.reference)) return;
      await this.refundsRepository.save(news, refund);
      if (to === from) return;
      if (to === 'failed') await this.refundsRepository.noteFailure(id);

      this.events.publish(to === 'failed' ? RefundFailed : RefundSucceeded, { id, changes: { status: { from, to } } });
      const payment = found(await this.paymentsRepository.find(refund.paymentId), 'payment');
      const who = { userId: refund.userId, note: refund.note };
      if (payment.accepted) await this.orderStepsService.setRefunded(order, await this.refundedOf(order, payment), who);
      if (to === 'succeeded' && refund.restock) await this.stockService.restock(refund.items, saleOf(order, who));
    });
  }

  private async refundedOf(order: OrderDto, payment: Payment): Promise<Refunded> {
    const done = (await this.refundsRepository.standing(payment)).filter(({ status }) => status === 'succeeded');
    const total = sumOf(done.map(({ amount }) => amount));
    return {
      total,
      inFull: payment.amount > 0 ? total === payment.amount : isEmpty(planRefund(order, done, {})),
      lines: done.flatMap(({ items }) => items.map((item) => ({ ...item, net: item.total - item.taxTotal }))),
    };
  }
}
