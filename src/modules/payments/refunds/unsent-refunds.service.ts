import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { found } from '#core/common/common.errors.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import { RefundAlreadySent } from '../payments.errors.js';
import { RefundSent } from '../payments.events.js';
import { MANUAL } from '../providers/manual.provider.js';
import { describeRefund, RefundBookingsService } from './refund-bookings.service.js';
import { RefundSenderService } from './refund-sender.service.js';
import { toRefundDto } from './refund-view.js';
import { type Refund, WITHDRAWN_BY_STAFF } from './refund.entity.js';
import type { RefundDto } from './refunds.dto.js';
import { RefundsRepository } from './refunds.repository.js';

/** What staff do with a refund whose money has not left: withdraw it, or say that they have sent it themselves. */
@Injectable()
export class UnsentRefundsService {
  constructor(
    private readonly refundsRepository: RefundsRepository,
    private readonly refundBookingsService: RefundBookingsService,
    private readonly refundSenderService: RefundSenderService,
    private readonly orderChangesService: OrderChangesService,
    private readonly idempotencyService: IdempotencyService,
  ) {}

  async withdraw(caller: Caller, id: string, key?: string): Promise<RefundDto> {
    const seen = await this.find(id);
    // A try whose answer was lost may have arrived, and only the provider knows.
    if (seen.status === 'pending' && !seen.sent && seen.sendingUntil) await this.refundSenderService.fetch(seen);

    await this.idempotencyService.run({ scope: `withdraw refund ${caller.id}`, key, request: { id } }, () =>
      this.refundSenderService.change(seen, async (order, refund) => {
        if (refund.status === 'failed') throw new InvalidTransition('This refund has already failed.');
        const triedSince =
          Number(refund.sendingUntil) !== Number(seen.sendingUntil) || Number(seen.sendingUntil) > Date.now();
        if (refund.status !== 'pending' || refund.sent || triedSince) throw new RefundAlreadySent();
        await this.refundBookingsService.withdraw(order, refund, WITHDRAWN_BY_STAFF, caller.id);
        return { id };
      }),
    );
    return toRefundDto(await this.find(id));
  }

  /** Saying it twice does no harm. */
  async markSent(caller: Caller, id: string, key?: string): Promise<RefundDto> {
    const seen = await this.find(id);
    await this.idempotencyService.run({ scope: `send refund ${caller.id}`, key, request: { id } }, () =>
      this.refundSenderService.change(seen, async (order, refund) => {
        if (refund.provider !== MANUAL || refund.status === 'failed')
          throw new InvalidTransition('Only a manual refund is ticked off by hand.');
        if (refund.sent) return { id };
        await this.refundsRepository.save({ sent: true }, refund);
        await this.orderChangesService.record(
          order,
          RefundSent,
          { id },
          { text: describeRefund(refund, 'was sent'), userId: caller.id },
        );
        return { id };
      }),
    );
    return toRefundDto(await this.find(id));
  }

  private async find(id: string): Promise<Refund> {
    return found(await this.refundsRepository.find(id), 'refund');
  }
}
