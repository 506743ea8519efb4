import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { formatMoney } from '#core/common/money.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type DomainEvent, type EventKind, type ResourceData, Subscribe } from '#core/messaging/events/event.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { Logger } from '#core/telemetry/logger.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import { type Actor, type LockedOrder, THE_STORE } from '#modules/orders/order-record.js';
import { OrderTransitionsService } from '#modules/orders/order-transitions.service.js';
import { OrderCancelled } from '#modules/orders/orders.events.js';
import { isLive, type Payment, PAYMENT_STATUSES } from './payment.entity.js';
import { PaymentRefused } from './payments.errors.js';
import { PaymentFailed, PaymentSucceeded } from './payments.events.js';
import { PaymentsRepository } from './payments.repository.js';
import type { PaymentUpdate } from './providers/payment-provider.js';
import { PaymentProviders } from './providers/payment-providers.js';
import { RefundsService } from './refunds/refunds.service.js';

const ClosePayment = defineJob<{ id: string }>('payments.close', { priority: 1 });

/** Books what becomes of a payment, whoever reports it. Money that arrives either pays its order or goes back. */
@Injectable()
export class SettlementService {
  constructor(
    private readonly paymentsRepository: PaymentsRepository,
    private readonly paymentProviders: PaymentProviders,
    private readonly refundsService: RefundsService,
    private readonly orderChangesService: OrderChangesService,
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly jobs: Jobs,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Gives the payment as it then stands. */
  applyUpdate({ id, orderId }: Payment, update: PaymentUpdate): Promise<Payment> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(orderId);
      const payment = found(await this.paymentsRepository.find(id), 'payment');
      const { status, received } = update;
      const reference = update.reference ?? payment.reference;
      if (payment.reference !== null && reference !== payment.reference) {
        this.logger.warn('ignored an update that names another reference', { paymentId: id, reference });
        return payment;
      }

      if (PAYMENT_STATUSES.indexOf(status) <= PAYMENT_STATUSES.indexOf(payment.status)) {
        if (reference === payment.reference) return payment;
        // It was given up while its page was being made, so the page must be closed.
        if (!isLive(payment)) this.jobs.add(ClosePayment, { id });
        return this.paymentsRepository.save({ reference }, payment);
      }
      const chargeReference = update.chargeReference ?? payment.chargeReference;
      await this.paymentsRepository.save({ status, reference, chargeReference, url: update.url, ...received }, payment);
      if (status === 'succeeded') await this.receive(order, payment, THE_STORE);
      else if (!isLive(payment)) await this.orderTransitionsService.expireOnTime(order);
      if (status === 'failed') await this.record(order, PaymentFailed, payment, 'failed');
      return payment;
    });
  }

  /** Pays the order with money that has arrived, or else records its refund and gives the reason. */
  async receive(order: LockedOrder, payment: Payment, actor: Actor): Promise<DomainError | undefined> {
    await this.record(order, PaymentSucceeded, payment, 'arrived', actor.userId);
    const due = this.paymentProviders.payable(payment.provider, order.total, order.currency);
    const refusal =
      payment.amount === due && payment.currency === order.currency
        ? await this.orderTransitionsService.pay(order, payment.amount, actor).then(() => undefined, onlyExpected)
        : new PaymentRefused("The amount is not the order's.");
    await this.paymentsRepository.save({ status: 'succeeded', accepted: !refusal }, payment);
    if (refusal) await this.refundsService.sendBack(order, payment);
    else await this.closeAllLater(order);
    return refusal;
  }

  async record(
    order: LockedOrder,
    event: EventKind<ResourceData>,
    payment: Payment,
    outcome: string,
    userId: string | null = null,
  ): Promise<void> {
    const { id, provider, amount, currency } = payment;
    const text = `A payment of ${formatMoney(amount, currency)} (${this.paymentProviders.labelOf(provider)}) ${outcome}.`;
    await this.orderChangesService.record(order, event, { id }, { text, userId });
  }

  @Subscribe('payments.order-cancelled', OrderCancelled)
  onOrderCancelled({ data: { id }, actorId }: DomainEvent): Promise<void> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(id);
      await this.closeAllLater(order);
      await this.refundsService.refundCancelled(order, actorId);
    });
  }

  /** Ends the order's payments that have no page at a provider, and gives the live ones that do. */
  async closeUnsent(order: LockedOrder): Promise<Payment[]> {
    const live = (await this.paymentsRepository.allOf(order.id)).filter(isLive);
    for (const payment of live)
      if (payment.reference === null) await this.paymentsRepository.save({ status: 'cancelled' }, payment);
    return live.filter(isLive);
  }

  /** Closes the order's payment pages now. A payment that is already on its way stays live. */
  async closePages(orderId: string): Promise<void> {
    for (const payment of await this.paymentsRepository.allOf(orderId))
      if (isLive(payment) && payment.reference !== null) await this.close(payment);
  }

  /** A delayed payment cannot be closed, so it is followed to its end, even if no webhook comes. */
  @Handle(ClosePayment)
  async closeOrFollow({ id }: { id: string }): Promise<void> {
    if (!isLive(await this.close(found(await this.paymentsRepository.find(id), 'payment')))) return;
    await this.unitOfWork.run(() => {
      this.jobs.add(ClosePayment, { id }, { runAt: new Date(Date.now() + 3_600_000) });
    });
  }

  private async close(payment: Payment): Promise<Payment> {
    return this.applyUpdate(payment, await this.paymentProviders.call(payment.provider, (at) => at.close(payment)));
  }

  private async closeAllLater(order: LockedOrder): Promise<void> {
    for (const { id } of await this.closeUnsent(order)) this.jobs.add(ClosePayment, { id });
  }
}

function onlyExpected(error: unknown): DomainError {
  if (error instanceof DomainError) return error;
  throw error;
}
