import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { OrderStepsService, THE_STORE, type Who } from '#modules/orders/order-steps.service.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { OrderCancelled } from '#modules/orders/orders.events.js';
import { isLive, type Payment, PAYMENT_STATUSES } from './payment.entity.js';
import { PaymentRefused } from './payments.errors.js';
import { PaymentsRepository } from './payments.repository.js';
import { PaymentProviders } from './providers/payment-providers.js';
import type { PaymentNews } from './providers/provider.js';
import { RefundsService } from './refunds/refunds.service.js';

const ClosePayment = defineJob<{ id: string }>('payments.close', { priority: 1 });

/** Acts on news of a payment, from whichever side it comes. Money that arrives either pays its order or goes back. */
@Injectable()
export class SettlementService {
  constructor(
    private readonly paymentsRepository: PaymentsRepository,
    private readonly paymentProviders: PaymentProviders,
    private readonly refundsService: RefundsService,
    private readonly orderStepsService: OrderStepsService,
    private readonly jobs: Jobs,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Gives the payment as it then stands, or nothing for one of another store on the same account. */
  hear(id: string, { status, received, ...news }: PaymentNews): Promise<Payment | undefined> {
    return this.unitOfWork.run(async () => {
      const known = await this.paymentsRepository.find(id);
      if (!known) return undefined;
      const order = await this.orderStepsService.lock(known.orderId);
      const payment = found(await this.paymentsRepository.find(id), 'payment');
      const { reference, chargeReference, url } = news;
      if (payment.reference !== null && payment.reference !== reference) return payment;

      if (PAYMENT_STATUSES.indexOf(status) <= PAYMENT_STATUSES.indexOf(payment.status)) {
        if (payment.reference !== null || !reference) return payment;
        // It was given up while its page was being made.
        this.jobs.add(ClosePayment, { id });
        return this.paymentsRepository.save({ reference }, payment);
      }
      await this.paymentsRepository.save({ status, reference, chargeReference, url, ...received }, payment);
      if (status === 'succeeded') await this.receive(order, payment, THE_STORE);
      else if (!isLive(payment)) await this.orderStepsService.expireOnTime(order);
      return payment;
    });
  }

  /** Pays a locked order with money that has arrived, or else records its refund and gives the reason. */
  async receive(order: OrderDto, payment: Payment, who: Who): Promise<DomainError | undefined> {
    const due = this.paymentProviders.payable(payment.provider, order.total, order.currency);
    const refusal =
      payment.amount === due && payment.currency === order.currency
        ? await this.orderStepsService.pay(order, who).then(() => undefined, onlyExpected)
        : new PaymentRefused("The amount is not the order's.");
    await this.paymentsRepository.save({ status: 'succeeded', accepted: !refusal }, payment);
    if (refusal) await this.refundsService.sendBack(order, payment);
    else await this.closeAll(order.id);
    return refusal;
  }

  @Subscribe('payments.order-cancelled', OrderCancelled)
  cancelled({ data: { id }, actorId }: DomainEvent): Promise<void> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderStepsService.lock(id);
      await this.closeAll(id);
      await this.refundsService.refundRest(order, actorId);
    });
  }

  /** Ends a locked order's payments that have no page at a provider, and gives those that do. */
  async closeUnsent(orderId: string): Promise<Payment[]> {
    const live = (await this.paymentsRepository.allOf(orderId)).filter(isLive);
    for (const payment of live)
      if (payment.reference === null) await this.paymentsRepository.save({ status: 'cancelled' }, payment);
    return live.filter(isLive);
  }

  close(payment: Payment): Promise<Payment | undefined> {
    return this.paymentProviders
      .get(payment.provider)
      .close(payment)
      .then((news) => this.hear(payment.id, news));
  }

  /** A delayed payment cannot be closed, so it is followed to its end, even if no webhook comes. */
  @Handle(ClosePayment)
  async closeInTheEnd({ id }: { id: string }): Promise<void> {
    const now = await this.close(found(await this.paymentsRepository.find(id), 'payment'));
    if (!now || !isLive(now)) return;
    await this.unitOfWork.run(() => {
      this.jobs.add(ClosePayment, { id }, { runAt: new Date(Date.now() + 3_600_000) });
    });
  }

  private async closeAll(orderId: string): Promise<void> {
    for (const { id } of await this.closeUnsent(orderId)) this.jobs.add(ClosePayment, { id });
  }
}

function onlyExpected(error: unknown): DomainError {
  if (error instanceof DomainError) return error;
  throw error;
}
