import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { truncate } from '#core/common/fold.js';
import { formatMoney } from '#core/common/money.js';
import { valuesOf } from '#core/messaging/events/event.js';
import { Logger } from '#core/telemetry/logger.js';
import { OrderErasureService } from '#modules/orders/erasure/order-erasure.service.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import type { Actor, LineRecord, LockedOrder } from '#modules/orders/order-record.js';
import { addUnits } from '#modules/orders/order-state.js';
import { ReservationsService } from '#modules/orders/reservations.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { Payment } from '../payment.entity.js';
import { RefundActionRequired, RefundCreated, RefundFailed, RefundSucceeded } from '../payments.events.js';
import { PaymentsRepository } from '../payments.repository.js';
import { MANUAL } from '../providers/manual.provider.js';
import type { RefundUpdate } from '../providers/payment-provider.js';
import { owedAmounts } from './owed-amounts.js';
import { lineBalance, type RefundPlan, sumForLine, taxesOf } from './refund-plan.js';
import type { Refund } from './refund.entity.js';
import { RefundsRepository } from './refunds.repository.js';

export type RefundDetails = Pick<Refund, 'reason' | 'userId' | 'provider' | 'amount'> &
  Partial<Pick<Refund, 'restock' | 'note' | 'provisional' | 'returnId' | 'beganAtProvider' | 'reference'>>;

/** Writes refunds, and what they do to their order's units, stock and money. It calls no provider. */
@Injectable()
export class RefundBookingsService {
  constructor(
    private readonly refundsRepository: RefundsRepository,
    private readonly paymentsRepository: PaymentsRepository,
    private readonly orderChangesService: OrderChangesService,
    private readonly orderErasureService: OrderErasureService,
    private readonly reservationsService: ReservationsService,
    private readonly logger: Logger,
  ) {}

  /** Records a pending refund. Its units leave the order now, whatever becomes of the money. */
  async add(order: LockedOrder, payment: Payment, plan: RefundPlan, details: RefundDetails): Promise<Refund> {
    const refund = await this.refundsRepository.save({
      ...{ ...plan, taxes: taxesOf(order, plan), ...details, restock: details.restock ?? false },
      ...{ orderId: order.id, paymentId: payment.id, currency: payment.currency, status: 'pending' },
      sent: details.amount === 0,
    });
    const data = { id: refund.id, changes: valuesOf(refund, ['orderId', 'amount', 'reason']) };
    const text = describeRefund(refund, refund.beganAtProvider ? 'was made at the provider' : 'was made');
    await this.orderChangesService.record(order, RefundCreated, data, { text, ...actorOfRefund(refund) });
    await this.updateOrder(order, refund, addUnits(order.lines, unitsTakenBy(refund, 1)));
    if (!refund.provisional) await this.moveStock(order, refund);
    return refund;
  }

  /** Ends a refund's provisional state: from here on its units stay off the order. */
  async confirm(order: LockedOrder, refund: Refund): Promise<void> {
    if (!refund.provisional) return;
    await this.refundsRepository.save({ provisional: false }, refund);
    await this.moveStock(order, refund);
  }

  /** An update that is late or repeated changes nothing. Only one that was just fetched may take a success back. */
  async applyUpdate(
    order: LockedOrder,
    refund: Refund,
    update: RefundUpdate,
    { justFetched = false } = {},
  ): Promise<void> {
    const { status: to, failure = null, requiresAction = false } = update;
    const { id, status: from, requiresAction: requiredBefore } = refund;
    const reference = update.reference ?? refund.reference;
    if (refund.reference !== null && reference !== refund.reference) {
      this.logger.warn('ignored an update that names another reference', { refundId: id, reference });
      return;
    }
    const wentBack = justFetched && requiresAction && from === 'succeeded';
    if (from === 'failed' || (from === 'succeeded' && to === 'pending' && !wentBack)) return;
    if (to === 'failed') return this.fail(order, refund, { reference, failure });

    await this.refundsRepository.save(
      { status: to, reference, requiresAction, sent: refund.sent || refund.provider !== MANUAL },
      refund,
    );
    const data = { id, changes: { status: { from, to } } };
    if (requiresAction && !requiredBefore)
      await this.orderChangesService.record(order, RefundActionRequired, data, {
        text: describeRefund(refund, "needs the customer's action"),
      });
    if (to === 'succeeded' && from !== to)
      await this.orderChangesService.record(order, RefundSucceeded, data, {
        text: describeRefund(refund, refund.sent ? 'succeeded' : 'is booked, and staff have yet to send it'),
      });
    if (from !== to) await this.updateOrder(order, refund, order.lines);
    await this.confirm(order, refund);
    if (from !== to) await this.orderErasureService.eraseIfDue(order);
  }

  /** Gives up a refund that has not reached its provider. Its money is then owed, like that of any failed refund. */
  async withdraw(order: LockedOrder, refund: Refund, failure: string, userId: string | null): Promise<void> {
    await this.confirm(order, refund);
    await this.fail(order, refund, { reference: null, failure }, userId);
  }

  /** Keeps a refund that had already failed when its provider first told of it, so that older notices are ignored. */
  async addFailed(payment: Payment, amount: number, { reference, failure }: RefundUpdate): Promise<void> {
    const { id: paymentId, orderId, provider, currency } = payment;
    await this.refundsRepository.save({
      ...{ orderId, paymentId, provider, currency, amount, reference, failure, failedAt: new Date() },
      ...{ status: 'failed', reason: 'requested', items: [], shippingTotal: 0, restock: false },
      ...{ byAmount: true, undone: true, beganAtProvider: true },
    });
  }

  private async fail(
    order: LockedOrder,
    refund: Refund,
    outcome: Pick<Refund, 'reference' | 'failure'>,
    userId: string | null = null,
  ): Promise<void> {
    // Only a refusal is undone, not a failure after the provider took it. A cancelled order cannot take units back.
    const tookOpenUnits = refund.items.some(({ fromOpen }) => fromOpen > 0);
    if (refund.sent || (order.status === 'cancelled' && tookOpenUnits)) await this.confirm(order, refund);
    const { id, status: from, provisional: undone } = refund;
    const failure = outcome.failure && truncate(outcome.failure, 1000);
    await this.refundsRepository.save(
      { ...outcome, failure, status: 'failed', undone, provisional: false, requiresAction: false, sent: false },
      refund,
    );
    await this.refundsRepository.noteFailure(id);

    const data = { id, changes: { status: { from, to: 'failed' } } };
    await this.orderChangesService.record(order, RefundFailed, data, {
      text: describeRefund(refund, 'failed'),
      note: failure,
      userId,
    });
    await this.updateOrder(order, refund, addUnits(order.lines, undone ? unitsTakenBy(refund, -1) : []));
  }

  /** The figures are worked out afresh from all refunds, so that one which fails after all is taken back the same way. */
  private async updateOrder(order: LockedOrder, cause: Refund, lines: LineRecord[]): Promise<void> {
    const payment = found(await this.paymentsRepository.find(cause.paymentId), 'payment');
    const refunds = await this.refundsRepository.allOf(payment);
    if (payment.accepted) {
      const succeeded = refunds.filter(({ status }) => status === 'succeeded');
      const change = {
        // A refund at the provider can come on top of a manual one.
        refundedTotal: Math.min(payment.amount, sumOf(succeeded.map(({ amount }) => amount))),
        lines: lines.map((line) => ({
          ...line,
          refundedQuantity: sumForLine(succeeded, line.id, 'quantity'),
          revenue: lineBalance(order, line, succeeded).net,
        })),
      };
      await this.orderChangesService.save(order, change, actorOfRefund(cause));
    }
    const owed = owedAmounts(order, payment.amount, refunds);
    for (const refund of refunds) await this.refundsRepository.setOwed(refund, owed.get(refund) ?? 0);
  }

  private async moveStock(order: LockedOrder, refund: Refund): Promise<void> {
    const units = refund.items.map(({ variantId, fromOpen, restocked }) => ({
      variantId,
      ...(refund.restock ? { release: fromOpen } : { writeOff: fromOpen }),
      restock: restocked,
    }));
    await this.orderErasureService.eraseIfDue(order);
    await this.reservationsService.release(order, units, 'refunded', refund);
  }
}

function unitsTakenBy({ items }: Refund, sign: 1 | -1): Parameters<typeof addUnits>[1] {
  return items.map(({ lineId, fromOpen, fromReturned, fromKept, restocked }) => ({
    lineId,
    removedQuantity: sign * fromOpen,
    creditedQuantity: sign * (fromReturned + fromKept),
    creditedReturnedQuantity: sign * fromReturned,
    restockedQuantity: sign * restocked,
  }));
}

function actorOfRefund({ status, requiresAction, userId, note }: Refund): Actor {
  if (status === 'failed') return { userId: null, note: 'A refund failed.' };
  if (requiresAction) return { userId: null, note: 'A refund waits for the customer.' };
  return { userId, note };
}

export function describeRefund({ amount, currency }: Refund, outcome: string): string {
  return `A refund of ${formatMoney(amount, currency)} ${outcome}.`;
}
