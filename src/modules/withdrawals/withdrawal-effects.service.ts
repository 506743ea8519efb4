import { Injectable } from '@nestjs/common';
import { DomainError } from '#core/common/domain-error.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { Theme } from '#core/theme/theme.js';
import { OrderLinksService } from '#modules/orders/guests/order-links.service.js';
import { OrderTokens } from '#modules/orders/guests/order-tokens.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import type { OrderItemDto } from '#modules/orders/order-lines.dto.js';
import type { LineRecord, LockedOrder } from '#modules/orders/order-record.js';
import { hasOpenUnits, openUnits, returnableUnits } from '#modules/orders/order-state.js';
import { OrderTransitionsService } from '#modules/orders/order-transitions.service.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { ReturnsService } from '#modules/returns/returns.service.js';
import type { WithdrawalOutcome } from './withdrawal.entity.js';
import { WithdrawalProcessed, WithdrawalReceived } from './withdrawals.events.js';
import { WithdrawalsRepository } from './withdrawals.repository.js';

const TIMELINE: Record<Exclude<WithdrawalOutcome, 'no_order'>, string> = {
  cancelled: 'The buyer withdrew from the contract, so what had not shipped was called off.',
  return_opened: 'The buyer withdrew from the contract, so a return was opened.',
  nothing_left: 'The buyer withdrew from the contract. Nothing was left to cancel or to return.',
  needs_review: 'The buyer withdrew from the contract. The store could not settle all of it by itself.',
};

/** Cancels what has not shipped, and opens a return for what has. */
@Injectable()
export class WithdrawalEffectsService {
  constructor(
    private readonly withdrawalsRepository: WithdrawalsRepository,
    private readonly orderLinksService: OrderLinksService,
    private readonly orderChangesService: OrderChangesService,
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly orderTokens: OrderTokens,
    private readonly refundsService: RefundsService,
    private readonly returnsService: ReturnsService,
    private readonly theme: Theme,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  @Subscribe('withdrawals.process', WithdrawalReceived)
  process({ data: { id } }: DomainEvent): Promise<void> {
    return this.unitOfWork.run(async () => {
      const withdrawal = await this.withdrawalsRepository.findForEdit(id);
      if (withdrawal?.outcome !== null) return;
      const orderId = await this.orderLinksService.findOrderId(withdrawal);
      const outcome = orderId ? await this.settle(orderId) : 'no_order';
      await this.withdrawalsRepository.save({ orderId, outcome }, withdrawal);
      const data = { id, changes: { outcome: { from: null, to: outcome } } };
      if (!orderId || outcome === 'no_order') this.events.publish(WithdrawalProcessed, data);
      else {
        const order = await this.orderChangesService.lock(orderId);
        await this.orderChangesService.record(order, WithdrawalProcessed, data, { text: TIMELINE[outcome] });
      }
    });
  }

  private async settle(orderId: string): Promise<WithdrawalOutcome> {
    const order = await this.orderChangesService.lock(orderId);
    // The bank may have given the money back already.
    if (order.disputeStatus === 'open' || order.disputeStatus === 'lost') return 'needs_review';
    const [open, shipped] = [itemsOf(order, openUnits), itemsOf(order, returnableUnits)];
    const note = this.theme.text('Withdrawal from the contract');
    if (open.length + shipped.length === 0) return 'nothing_left';
    if (order.lines.every((line) => line.shippedQuantity === 0)) {
      const isCancelled = await this.attempt(() =>
        this.orderTransitionsService.cancelLocked(order, { userId: null, note }),
      );
      return isCancelled ? 'cancelled' : 'needs_review';
    }

    const isRefunded =
      open.length === 0 ||
      (await this.attempt(() => this.refundsService.queue(order, { items: open, restock: true, note }, null)));
    const viewer = { token: this.orderTokens.of(orderId) };
    const isOpened =
      shipped.length === 0 ||
      (await this.attempt(() => this.returnsService.request(viewer, orderId, { items: shipped, reason: note })));
    if (!isRefunded || !isOpened || hasOpenUnits(order)) return 'needs_review';
    return shipped.length > 0 ? 'return_opened' : 'cancelled';
  }

  /** Whether the step went through. One that the order's rules refuse is undone, and left to staff. */
  private async attempt(step: () => Promise<unknown>): Promise<boolean> {
    try {
      await this.unitOfWork.savepoint(step);
      return true;
    } catch (error) {
      if (error instanceof DomainError && error.kind.status < 500) return false;
      throw error;
    }
  }
}

function itemsOf({ lines }: LockedOrder, units: (line: LineRecord) => number): OrderItemDto[] {
  return lines.map((line) => ({ lineId: line.id, quantity: units(line) })).filter(({ quantity }) => quantity > 0);
}
