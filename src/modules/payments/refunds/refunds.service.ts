import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { fault, found, invalid } from '#core/common/common.errors.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { OrderStepsService } from '#modules/orders/order-steps.service.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { Payment } from '../payment.entity.js';
import { PaymentProviderUnavailable, RefundRefused, RefundTooLarge } from '../payments.errors.js';
import { RefundCreated } from '../payments.events.js';
import { PaymentsRepository } from '../payments.repository.js';
import { PaymentProviders } from '../providers/payment-providers.js';
import { PayoutsService, SendRefund } from './payouts.service.js';
import { isEmpty, planRefund, worthOf } from './refund-plan.js';
import type { Refund } from './refund.entity.js';
import type { NewRefundDto, RefundDto, RefundQuery } from './refunds.dto.js';
import { RefundsRepository } from './refunds.repository.js';

type Cause = Pick<Refund, 'reason' | 'userId'> & Pick<NewRefundDto, 'restock' | 'note' | 'manual'>;

/** Decides what goes back, and records it with the job that sends it. The order's lock keeps the sum within bounds. */
@Injectable()
export class RefundsService {
  constructor(
    private readonly refundsRepository: RefundsRepository,
    private readonly paymentsRepository: PaymentsRepository,
    private readonly paymentProviders: PaymentProviders,
    private readonly payoutsService: PayoutsService,
    private readonly orderStepsService: OrderStepsService,
    private readonly idempotencyService: IdempotencyService,
    private readonly events: Events,
    private readonly jobs: Jobs,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<RefundDto> {
    return found(await this.refundsRepository.find(id), 'refund');
  }

  list(query: RefundQuery): Promise<Page<RefundDto>> {
    return this.refundsRepository.list(query);
  }

  async create(caller: Caller, orderId: string, request: NewRefundDto, key: string | undefined): Promise<RefundDto> {
    const { id } = await this.unitOfWork.run(async () => {
      const claim = await this.idempotencyService.claim<{ id: string }>(`refunds ${caller.id}`, key, {
        orderId,
        ...request,
      });
      if (claim.earlier) return claim.earlier;
      const order = await this.orderStepsService.lock(orderId);
      const payment = await this.paidBy(order, request.paymentId);
      if (!payment) throw new InvalidTransition('There is no such payment of this order to refund.');
      if (!payment.accepted && request.items)
        throw invalid(fault('items', 'conflict', 'cannot be used with a payment that was not accepted'));
      const refund = await this.add(order, payment, request, {
        ...request,
        reason: payment.accepted ? 'requested' : 'payment_not_accepted',
        userId: caller.id,
      });
      if (!refund) throw new RefundTooLarge('Nothing of this is left to refund.');
      // This request sends it. The job is for when that does not get through.
      this.jobs.add(SendRefund, { id: refund.id }, { runAt: new Date(Date.now() + 15_000) });
      await claim.remember({ id: refund.id });
      return refund;
    });
    await this.payoutsService.send(id).catch((error: unknown) => {
      if (!(error instanceof PaymentProviderUnavailable)) throw error;
    });
    const refund = await this.get(id);
    if (refund.status === 'failed') throw new RefundRefused(`The provider refused the refund: ${refund.failure ?? ''}`);
    return refund;
  }

  /** Refunds what is left of a locked order that was cancelled, if it was paid. */
  async refundRest(order: OrderDto, userId: string | null): Promise<void> {
    const payment = await this.paidBy(order);
    const refund = payment && (await this.add(order, payment, {}, { reason: 'order_cancelled', userId }));
    if (refund) this.jobs.add(SendRefund, { id: refund.id });
  }

  /** Refunds a payment that its locked order could not take. */
  async sendBack(order: OrderDto, payment: Payment): Promise<void> {
    const refund = await this.add(order, payment, {}, { reason: 'payment_not_accepted', userId: null });
    if (refund) this.jobs.add(SendRefund, { id: refund.id });
  }

  private async paidBy(order: OrderDto, id?: string): Promise<Payment | undefined> {
    return (await this.paymentsRepository.allOf(order.id)).find((one) =>
      id ? one.id === id && one.status === 'succeeded' : one.accepted,
    );
  }

  /** Gives nothing when nothing is left. */
  private async add(
    order: OrderDto,
    payment: Payment,
    request: NewRefundDto,
    cause: Cause,
  ): Promise<Refund | undefined> {
    const { currency, accepted } = payment;
    const earlier = await this.refundsRepository.standing(payment);
    const plan = accepted ? planRefund(order, earlier, request) : { items: [], shippingTotal: 0 };
    if (accepted ? isEmpty(plan) : earlier.length > 0) return undefined;

    // Rounded on the sum, so that what a provider cannot move now goes with a later refund.
    const inAll = accepted
      ? this.paymentProviders.payable(payment.provider, sumOf([...earlier, plan].map(worthOf)), currency)
      : payment.amount;
    const amount = Math.max(0, inAll - sumOf(earlier.map((refund) => refund.amount)));
    const { reason, userId, restock = false, note = null, manual } = cause;
    const refund = await this.refundsRepository.save({
      ...plan,
      orderId: order.id,
      paymentId: payment.id,
      provider: manual || amount === 0 ? 'manual' : payment.provider,
      status: 'pending',
      reason,
      amount,
      currency,
      restock,
      note,
      userId,
    });
    this.events.publish(RefundCreated, { id: refund.id, changes: valuesOf(refund, ['orderId', 'amount', 'reason']) });
    return refund;
  }
}
