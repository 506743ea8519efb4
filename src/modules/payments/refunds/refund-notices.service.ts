import { Injectable } from '@nestjs/common';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import type { LockedOrder } from '#modules/orders/order-record.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { Payment } from '../payment.entity.js';
import { MANUAL } from '../providers/manual.provider.js';
import type { ProviderNotice } from '../providers/payment-provider.js';
import { hasNotFailed } from './owed-amounts.js';
import { RefundBookingsService } from './refund-bookings.service.js';
import { planAmount, planUnits, WHOLE_PAYMENT } from './refund-plan.js';
import { RefundSenderService } from './refund-sender.service.js';
import { type Refund, WITHDRAWN_FOR_PROVIDER } from './refund.entity.js';
import { RefundsRepository } from './refunds.repository.js';

type RefundNotice = Extract<ProviderNotice, { type: 'refund' }>;

/** Books what a provider's webhook says of a refund: one of the store's own, or one that began at the provider. */
@Injectable()
export class RefundNoticesService {
  constructor(
    private readonly refundsRepository: RefundsRepository,
    private readonly refundBookingsService: RefundBookingsService,
    private readonly refundSenderService: RefundSenderService,
    private readonly orderChangesService: OrderChangesService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async book(payment: Payment, notice: RefundNotice): Promise<void> {
    const { update } = notice;
    const unclear = await this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(payment.orderId);
      const refunds = await this.refundsRepository.allOf(payment);
      // One that arrives after it was given up is a new refund: its money has left all the same.
      const refund =
        refunds.find(({ reference }) => reference === update.reference) ??
        refunds.find(({ id, status }) => id === notice.refundId && (status !== 'failed' || update.status === 'failed'));
      if (!refund) return this.add(order, payment, refunds, notice);

      // Around `requires_action` a refund moves both ways, so a notice cannot tell whether it is the latest.
      const mayBeOutdated = refund.requiresAction || (update.requiresAction && refund.status === 'succeeded');
      if (mayBeOutdated && update.status !== 'failed') return refund;
      await this.refundBookingsService.applyUpdate(order, refund, update);
      return undefined;
    });
    if (unclear) await this.refundSenderService.fetch(unclear);
  }

  /** It is money alone, unless it is all that is left: then it refunds every unit, and restocks the open ones. */
  private async add(
    order: LockedOrder,
    payment: Payment,
    refunds: Refund[],
    { amount, update }: RefundNotice,
  ): Promise<undefined> {
    if (update.status === 'failed') {
      await this.refundBookingsService.addFailed(payment, amount, update);
      return;
    }
    const left = (): number => payment.amount - sumOf(refunds.filter(hasNotFailed).map((refund) => refund.amount));
    // The provider has no room left for these, so they would only be refused.
    for (const unsent of refunds
      .filter(({ status, sent, provider }) => status === 'pending' && !sent && provider !== MANUAL)
      .toReversed())
      if (amount > left()) await this.refundBookingsService.withdraw(order, unsent, WITHDRAWN_FOR_PROVIDER, null);

    const earlier = refunds.filter(hasNotFailed);
    const isAll = payment.accepted && amount >= left();
    const plan = isAll
      ? planUnits(order, earlier, {})
      : payment.accepted
        ? planAmount(order, earlier, amount)
        : WHOLE_PAYMENT;
    const refund = await this.refundBookingsService.add(order, payment, plan, {
      ...{ provider: payment.provider, amount, reference: update.reference, beganAtProvider: true, restock: isAll },
      ...{ reason: payment.accepted ? 'requested' : 'payment_not_accepted', userId: null },
    });
    await this.refundBookingsService.applyUpdate(order, refund, update);
    if (update.status === 'pending') this.refundSenderService.sendLater(refund, 3600);
  }
}
