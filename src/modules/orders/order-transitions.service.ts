import { Injectable } from '@nestjs/common';
import { assertAccess, type Caller, hasPermission } from '#core/access/caller.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { NO_USES, PricingService } from '#modules/pricing/pricing.service.js';
import { OrderErasureService } from './erasure/order-erasure.service.js';
import type { Viewer } from './guests/viewer.js';
import { orderCall } from './order-call.js';
import { OrderChangesService } from './order-changes.service.js';
import { type Actor, actorOf, type LineRecord, type LockedOrder, THE_STORE } from './order-record.js';
import { openUnits } from './order-state.js';
import type { OrderDto, StepNoteDto } from './orders.dto.js';
import { assertStatus, InvalidTransition } from './orders.errors.js';
import { OrdersRepository } from './orders.repository.js';
import { OrdersService } from './orders.service.js';
import { ReservationsService } from './reservations.service.js';

/** Pays, completes, cancels and expires orders. */
@Injectable()
export class OrderTransitionsService {
  constructor(
    private readonly ordersRepository: OrdersRepository,
    private readonly ordersService: OrdersService,
    private readonly orderChangesService: OrderChangesService,
    private readonly orderErasureService: OrderErasureService,
    private readonly reservationsService: ReservationsService,
    private readonly pricingService: PricingService,
    private readonly idempotencyService: IdempotencyService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async cancel(viewer: Viewer, id: string, request: StepNoteDto, key?: string): Promise<OrderDto> {
    await this.ordersService.readFor(viewer, id, 'orders:cancel');
    return this.idempotencyService.run(orderCall('cancel', viewer, id, request, key), async () => {
      const order = await this.orderChangesService.lock(id);
      if (!hasPermission(viewer.caller, 'orders:cancel')) assertStatus(order, 'cancel', ['pending']);
      else if (order.status === 'paid') assertAccess(viewer.caller, 'orders:refund');
      await this.cancelLocked(order, actorOf(viewer.caller, request));
      return this.ordersService.viewFor(viewer, order);
    });
  }

  /** Cancels as staff may: also a paid order, which a job then refunds. */
  async cancelLocked(order: LockedOrder, actor: Actor): Promise<void> {
    assertStatus(order, 'cancel', ['pending', 'paid']);
    if (order.lines.some((line) => line.shippedQuantity > 0))
      throw new InvalidTransition('A part of this order has shipped, so it cannot be cancelled. Refund the rest.');
    await this.callOff(order, 'cancelled', actor);
  }

  complete(caller: Pick<Caller, 'id'> | undefined, id: string, request: StepNoteDto): Promise<OrderDto> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(id);
      assertStatus(order, 'complete', ['shipped']);
      await this.orderChangesService.save(order, { closedAs: 'completed' }, actorOf(caller, request));
      return this.ordersService.view(order, 'staff');
    });
  }

  /** An expired order takes its discount's use and its stock again. If it is refused, nothing has changed. */
  pay(order: LockedOrder, paidTotal: number, actor: Actor): Promise<void> {
    return this.unitOfWork.savepoint(async () => {
      assertStatus(order, 'pay', ['pending', 'expired']);
      const lines = order.status === 'expired' ? await this.reserveAgain(order, actor) : order.lines;
      await this.orderChangesService.save(order, { lines, paidTotal, closedAs: null }, actor);
    });
  }

  /** For a pending order whose payments can no longer succeed. */
  expire(order: LockedOrder): Promise<void> {
    return this.callOff(order, 'expired', THE_STORE);
  }

  /** Orders whose hold has run out. No other worker gets them in the next few seconds. */
  claimOverdue(): Promise<string[]> {
    return this.ordersRepository.claimOverdue();
  }

  /** Lets the order expire when its hold ends, after a payment that kept it waiting has come to nothing. */
  expireOnTime(order: LockedOrder): Promise<void> {
    return this.ordersRepository.checkOnTime(order.id);
  }

  async holdUntil(order: LockedOrder, time: Date): Promise<void> {
    await this.orderChangesService.save(order, { expiresAt: time.toISOString() });
    await this.expireOnTime(order);
  }

  /** Ends an order of which nothing has shipped. Its open units go on sale again, and its code can be used again. */
  async callOff(order: LockedOrder, closedAs: 'cancelled' | 'expired', actor: Actor): Promise<void> {
    const held = order.lines.map((line) => ({ variantId: line.variantId, release: openUnits(line) }));
    const lines = order.lines.map((line) => ({ ...line, removedQuantity: line.quantity }));
    await this.orderChangesService.save(order, { lines, closedAs }, actor);
    await this.orderErasureService.eraseIfDue(order);
    await this.pricingService.changeUses(order, order, NO_USES);
    await this.reservationsService.release(order, held, 'called off', actor);
  }

  private async reserveAgain(order: LockedOrder, actor: Actor): Promise<LineRecord[]> {
    if (await this.orderErasureService.closedAccountOf(order))
      throw new InvalidTransition("The order's account was closed.");
    await this.pricingService.retakeUses(order);
    const lines = order.lines.map((line) => ({ ...line, removedQuantity: 0 }));
    return this.reservationsService.reserve({ ...order, lines }, { items: lines, userId: actor.userId });
  }
}
