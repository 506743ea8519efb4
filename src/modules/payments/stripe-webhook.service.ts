import { Injectable } from '@nestjs/common';
import { StripeProvider } from './providers/stripe.provider.js';
import { PayoutsService } from './refunds/payouts.service.js';
import { SettlementService } from './settlement.service.js';

/** An event is acted on before it is answered, so Stripe sends again whatever a crash cuts short. */
@Injectable()
export class StripeWebhookService {
  constructor(
    private readonly stripeProvider: StripeProvider,
    private readonly settlementService: SettlementService,
    private readonly payoutsService: PayoutsService,
  ) {}

  async receive(body: Buffer, signature: string | undefined): Promise<void> {
    const notice = await this.stripeProvider.verify(body, signature);
    if (!notice) return;
    await ('paymentId' in notice
      ? this.settlementService.hear(notice.paymentId, notice.news)
      : this.payoutsService.hear(notice.refundId, notice.news));
  }
}
