import { Injectable } from '@nestjs/common';
import { NotFound } from '#core/common/common.errors.js';
import { UUID } from '#core/common/slug.js';
import { Every, HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { DisputesService } from '../disputes/disputes.service.js';
import { PaymentsRepository } from '../payments.repository.js';
import type { ProviderNotice, WebhookRequest } from '../providers/payment-provider.js';
import { PaymentProviders } from '../providers/payment-providers.js';
import { RefundNoticesService } from '../refunds/refund-notices.service.js';
import { SettlementService } from '../settlement.service.js';
import { EarlyNoticesRepository } from './early-notices.repository.js';

/** Takes providers' webhooks. Each is booked before it is answered, so the provider sends again what a crash cuts short. */
@Injectable()
export class NoticesService {
  constructor(
    private readonly paymentProviders: PaymentProviders,
    private readonly paymentsRepository: PaymentsRepository,
    private readonly earlyNoticesRepository: EarlyNoticesRepository,
    private readonly settlementService: SettlementService,
    private readonly refundNoticesService: RefundNoticesService,
    private readonly disputesService: DisputesService,
  ) {}

  async receive(provider: string, request: WebhookRequest): Promise<void> {
    if (!this.paymentProviders.find(provider)?.provider.readWebhook)
      throw new NotFound('There is no such provider with a webhook.');
    const notice = await this.paymentProviders.call(provider, async (at) => at.readWebhook?.(request));
    if (notice) await this.book(provider, notice);
  }

  @Every('payments.early-notices', 2)
  async bookEarlyNotices(): Promise<void> {
    for (const { id, provider, notice } of await this.earlyNoticesRepository.due()) {
      await this.book(provider, notice);
      await this.earlyNoticesRepository.delete(id);
    }
  }

  /** What is left by then belongs to another shop on the same account. */
  @Scheduled('clean-up.early-notices', HOURLY)
  cleanUp(): Promise<void> {
    return this.earlyNoticesRepository.purge(30);
  }

  private async book(provider: string, notice: ProviderNotice): Promise<void> {
    if (notice.type === 'payment') {
      const payment = UUID.test(notice.paymentId) ? await this.paymentsRepository.find(notice.paymentId) : null;
      if (payment?.provider === provider) await this.settlementService.applyUpdate(payment, notice.update);
      return;
    }
    const payment = await this.paymentsRepository.findByCharge(provider, notice.chargeReference);
    if (!payment) await this.earlyNoticesRepository.add(provider, notice);
    else if (notice.type === 'refund') await this.refundNoticesService.book(payment, notice);
    else await this.disputesService.applyUpdate(payment, notice.update);
  }
}
