import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { formatMoney } from '#core/common/money.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import { DISPUTE_STATUSES } from '#modules/orders/order-state.js';
import type { Payment } from '../payment.entity.js';
import { DisputeClosed, DisputeOpened } from '../payments.events.js';
import type { DisputeUpdate } from '../providers/payment-provider.js';
import type { Dispute } from './dispute.entity.js';
import type { DisputeDto, DisputeQuery } from './disputes.dto.js';
import { DisputesRepository } from './disputes.repository.js';

@Injectable()
export class DisputesService {
  constructor(
    private readonly disputesRepository: DisputesRepository,
    private readonly orderChangesService: OrderChangesService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<DisputeDto> {
    return found(await this.disputesRepository.find(id), 'dispute');
  }

  list(query: DisputeQuery): Promise<Page<DisputeDto>> {
    return this.disputesRepository.list(query);
  }

  applyUpdate({ id: paymentId, orderId, provider }: Payment, { at, dueBy, ...update }: DisputeUpdate): Promise<void> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(orderId);
      const disputes = await this.disputesRepository.allOf(orderId);
      const known = disputes.find((one) => one.paymentId === paymentId && one.reference === update.reference);
      const updatedAt = new Date(at);
      if (known && isOutdated({ ...update, updatedAt }, known)) return;

      const from = known?.status ?? null;
      const changes = { ...update, orderId, paymentId, provider, updatedAt, dueBy: dueBy ? new Date(dueBy) : null };
      const { id, status: to, amount, currency } = await this.disputesRepository.save(changes, known);
      if (to === from) return;

      const text = `A dispute over ${formatMoney(amount, currency)} was ${to === 'open' ? 'opened' : to}.`;
      const event = to === 'open' ? DisputeOpened : DisputeClosed;
      await this.orderChangesService.record(order, event, { id, changes: { status: { from, to } } }, { text });
      // Of several, the order shows the one that most needs attention.
      const statuses = [to, ...disputes.map(({ status }) => status)];
      await this.orderChangesService.save(order, {
        disputeStatus: DISPUTE_STATUSES.find((one) => statuses.includes(one)),
      });
    });
  }
}

/** Providers count in seconds. Within one, a dispute is taken to have closed rather than opened again. */
function isOutdated(update: Pick<Dispute, 'status' | 'updatedAt'>, known: Dispute): boolean {
  const age = known.updatedAt.getTime() - update.updatedAt.getTime();
  return age > 0 || (age === 0 && DISPUTE_STATUSES.indexOf(update.status) < DISPUTE_STATUSES.indexOf(known.status));
}
