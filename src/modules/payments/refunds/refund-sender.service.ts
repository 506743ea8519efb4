import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import type { LockedOrder } from '#modules/orders/order-record.js';
import { PaymentProviderUnavailable } from '../payments.errors.js';
import { PaymentsRepository } from '../payments.repository.js';
import { PaymentProviders } from '../providers/payment-providers.js';
import { RefundBookingsService } from './refund-bookings.service.js';
import type { Refund } from './refund.entity.js';
import { RefundsRepository } from './refunds.repository.js';

export const SendRefund = defineJob<{ id: string }>('refunds.send', { priority: 1 });

/** Longer than any call to a provider, with its retries. It only runs out if the process dies. */
const SENDING_MS = 300_000;

/** Takes recorded refunds to their provider, and follows them there. */
@Injectable()
export class RefundSenderService {
  constructor(
    private readonly refundsRepository: RefundsRepository,
    private readonly paymentsRepository: PaymentsRepository,
    private readonly paymentProviders: PaymentProviders,
    private readonly refundBookingsService: RefundBookingsService,
    private readonly orderChangesService: OrderChangesService,
    private readonly jobs: Jobs,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Queues the sending. Call it in a unit of work. */
  sendLater({ id }: Pick<Refund, 'id'>, seconds = 0): void {
    this.jobs.add(SendRefund, { id }, { runAt: seconds > 0 ? new Date(Date.now() + seconds * 1000) : undefined });
  }

  /** Sends it within a request. If the provider does not answer, it stays pending for its job. */
  async sendNow(id: string): Promise<void> {
    await this.send(id).catch((error: unknown) => {
      if (!(error instanceof PaymentProviderUnavailable)) throw error;
    });
  }

  /** One that the provider has not finished is asked after every hour, in case its webhook is lost. */
  @Handle(SendRefund)
  async sendAndFollow({ id }: { id: string }): Promise<void> {
    // No request is left to report a refusal, so its money would have to be listed as owed.
    await this.confirm(found(await this.refundsRepository.find(id), 'refund'));
    await this.send(id);
    if ((await this.refundsRepository.find(id))?.status !== 'pending') return;
    await this.unitOfWork.run(() => {
      this.sendLater({ id }, 3600);
    });
  }

  /** Asks the provider how the refund stands, and books that. Says whether the provider knows it. */
  async fetch(refund: Refund): Promise<boolean> {
    const payment = found(await this.paymentsRepository.find(refund.paymentId), 'payment');
    const update = await this.paymentProviders.call(refund.provider, (at) => at.findRefund(refund, payment));
    if (!update) return false;
    await this.change(refund, async (order, now) => {
      if (now.status === 'succeeded' && update.requiresAction) this.sendLater(now, 3600);
      await this.refundBookingsService.applyUpdate(order, now, update, { justFetched: true });
    });
    return true;
  }

  /** Runs `work` with the order locked, and with the refund as it then stands. */
  change<Result>(
    { id, orderId }: Refund,
    work: (order: LockedOrder, refund: Refund) => Promise<Result>,
  ): Promise<Result> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(orderId);
      return work(order, found(await this.refundsRepository.find(id), 'refund'));
    });
  }

  private async send(id: string): Promise<void> {
    const refund = found(await this.refundsRepository.find(id), 'refund');
    if (refund.status !== 'pending') return;
    try {
      // It is looked for first, because a provider may forget an idempotency key while the retries go on.
      if (!(await this.fetch(refund)) && refund.reference === null) await this.submit(refund);
    } catch (error) {
      await this.confirm(refund);
      throw error;
    }
  }

  private async confirm(refund: Refund): Promise<void> {
    if (refund.provisional) await this.change(refund, (order, now) => this.refundBookingsService.confirm(order, now));
  }

  /** The try is committed before the call, so that no one withdraws a refund which may have arrived. */
  private async submit(refund: Refund): Promise<void> {
    const sendingUntil = new Date(Date.now() + SENDING_MS);
    const stillToSend = await this.change(refund, async (_, now) => {
      if (now.status !== 'pending' || now.sent) return false;
      await this.refundsRepository.save({ sendingUntil }, now);
      return true;
    });
    if (!stillToSend) return;

    const payment = found(await this.paymentsRepository.find(refund.paymentId), 'payment');
    try {
      const update = await this.paymentProviders.call(refund.provider, (at) => at.sendRefund(refund, payment));
      await this.change(refund, async (order, now) => {
        // Once the provider has it, this answer is the older one, or the refusal of a second sending.
        if (!now.sent) await this.refundBookingsService.applyUpdate(order, now, update);
      });
    } finally {
      await this.refundsRepository.endSending(refund.id, sendingUntil);
    }
  }
}
