import { Injectable } from '@nestjs/common';
import { assertAccess, type Caller } from '#core/access/caller.js';
import { found } from '#core/common/common.errors.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import type { EventKind, ResourceData } from '#core/messaging/events/event.js';
import { orderCall } from '#modules/orders/order-call.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import { toLineItems } from '#modules/orders/order-items.js';
import { actorOf, type LockedOrder } from '#modules/orders/order-record.js';
import { addUnits } from '#modules/orders/order-state.js';
import { unitsText } from '#modules/orders/order-text.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import { ReservationsService } from '#modules/orders/reservations.service.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { planReceipt } from './receipt.js';
import type { Return, ReturnStatus } from './return.entity.js';
import type { OrderReturnDto, ReturnDecisionDto, ReturnReceiptDto } from './returns.dto.js';
import { ReturnApproved, ReturnReceived, ReturnRejected } from './returns.events.js';
import { ReturnsRepository } from './returns.repository.js';
import { toReturnDto } from './returns.service.js';

type Step = 'approve' | 'reject' | 'receive';

/** An approved return can still be rejected, as when its goods never come. */
const STEPS: Record<Step, { from: ReturnStatus[]; to: ReturnStatus; event: EventKind<ResourceData> }> = {
  approve: { from: ['requested'], to: 'approved', event: ReturnApproved },
  reject: { from: ['requested', 'approved'], to: 'rejected', event: ReturnRejected },
  receive: { from: ['approved'], to: 'received', event: ReturnReceived },
};

interface StepRequest {
  caller: Caller;
  id: string;
  body: ReturnDecisionDto;
  key: string | undefined;
}

/** What staff do with a return. */
@Injectable()
export class ReturnStepsService {
  constructor(
    private readonly returnsRepository: ReturnsRepository,
    private readonly orderChangesService: OrderChangesService,
    private readonly reservationsService: ReservationsService,
    private readonly refundsService: RefundsService,
    private readonly idempotencyService: IdempotencyService,
  ) {}

  approve(caller: Caller, id: string, body: ReturnDecisionDto, key?: string): Promise<OrderReturnDto> {
    return this.take('approve', { caller, id, body, key });
  }

  reject(caller: Caller, id: string, body: ReturnDecisionDto, key?: string): Promise<OrderReturnDto> {
    return this.take('reject', { caller, id, body, key }, async (order, { items }) => {
      const counts = items.map(({ lineId, quantity }) => ({ lineId, returningQuantity: -quantity }));
      await this.orderChangesService.save(order, { lines: addUnits(order.lines, counts) });
    });
  }

  /** The goods are booked whatever becomes of the money: a refund that fails is listed as owed. */
  async receive(caller: Caller, id: string, body: ReturnReceiptDto, key?: string): Promise<OrderReturnDto> {
    const { restock = false, refund, shipping = false, manual } = body;
    if (refund) assertAccess(caller, 'orders:refund');
    const received = await this.take('receive', { caller, id, body, key }, async (order, saved) => {
      await this.reservationsService.lockStock(order);
      await this.refundsService.confirmAll(order);
      const { lines, units } = planReceipt(order.lines, saved.items);
      await this.orderChangesService.save(order, { lines }, actorOf(caller));

      const items = units
        .filter(({ refundable }) => refundable > 0)
        .map(({ lineId, refundable }) => ({ lineId, quantity: refundable }));
      const refundId = refund
        ? await this.refundsService.refundReturn(
            order,
            { items, shipping, manual, restock },
            { returnId: id, userId: caller.id },
          )
        : null;
      await this.returnsRepository.save({ restocked: restock, refundId }, saved);
      const back = units.map(({ variantId, restockable }) => ({ variantId, restock: restock ? restockable : 0 }));
      await this.reservationsService.release(order, back, 'returned', actorOf(caller));
    });
    if (received.refundId) await this.refundsService.send(received.refundId);
    return received;
  }

  private async take(
    step: Step,
    { caller, id, body, key }: StepRequest,
    act?: (order: LockedOrder, saved: Return) => Promise<void>,
  ): Promise<OrderReturnDto> {
    const find = async (): Promise<Return> => found(await this.returnsRepository.find(id), 'return');
    const { orderId } = await find();
    return this.idempotencyService.run(
      orderCall(`${step} return`, { caller }, orderId, { id, ...body }, key),
      async () => {
        const order = await this.orderChangesService.lock(orderId);
        const saved = await find();
        const { from, to, event } = STEPS[step];
        if (!from.includes(saved.status))
          throw new InvalidTransition(`You cannot ${step} a return that is ${saved.status}.`);

        const data = { id, changes: { status: { from: saved.status, to } } };
        const actor = actorOf(caller, body);
        await this.returnsRepository.save({ status: to, note: actor.note }, saved);
        const text = `The return of ${toLineItems(order, saved.items).map(unitsText).join('; ')} was ${to}.`;
        await this.orderChangesService.record(order, event, data, { text, ...actor });
        await act?.(order, saved);
        return toReturnDto(saved, order);
      },
    );
  }
}
