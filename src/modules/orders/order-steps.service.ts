import { Injectable } from '@nestjs/common';
import { hasRole } from '#core/access/caller.js';
import { found } from '#core/common/common.errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { type Sale, StockService } from '#modules/catalog/stock/stock.service.js';
import { netOf } from '#modules/pricing/price.js';
import { PricingService } from '#modules/pricing/pricing.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { UserDto } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import { shortage } from './checkout/cart.js';
import type { Viewer } from './guests/viewer.js';
import { type Actor, nextStatus, type OrderAction, type OrderStatus } from './order-states.js';
import type { Order } from './order.entity.js';
import type { OrderDto, OrderStepDto, ShipmentDto } from './orders.dto.js';
import { InvalidTransition } from './orders.errors.js';
import { STEP_EVENTS } from './orders.events.js';
import { OrdersRepository } from './orders.repository.js';
import { OrdersService } from './orders.service.js';

export type Who = Pick<OrderStepDto, 'userId' | 'note'>;
export const THE_STORE: Who = { userId: null, note: null };

/** All that has been paid back of an order so far. `net` is without tax. */
export interface Refunded {
  total: number;
  inFull: boolean;
  lines: { variantId: string; quantity: number; net: number }[];
}

/** Changes orders. The order's lock makes its steps take turns, so each happens once. */
@Injectable()
export class OrderStepsService {
  constructor(
    private readonly ordersRepository: OrdersRepository,
    private readonly ordersService: OrdersService,
    private readonly stockService: StockService,
    private readonly pricingService: PricingService,
    private readonly usersService: UsersService,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  advance(
    viewer: Viewer,
    id: string,
    action: 'ship' | 'complete' | 'cancel',
    { note, ...shipment }: ShipmentDto,
  ): Promise<OrderDto> {
    return this.unitOfWork.run(async () => {
      await this.ordersService.get(viewer, id);
      const actor = hasRole(viewer.caller, 'admin') ? 'admin' : 'owner';
      await this.step(
        await this.lock(id),
        action,
        actor,
        { userId: viewer.caller?.id ?? null, note: note ?? null },
        shipment,
      );
      return this.ordersService.get(viewer, id);
    });
  }

  /** Cancels an order on its owner's behalf, if it is still pending. */
  abandon(id: string): Promise<void> {
    return this.unitOfWork.run(async () => {
      const order = await this.lock(id);
      if (order.status === 'pending') await this.step(order, 'cancel', 'owner', THE_STORE);
    });
  }

  /** Orders whose hold has run out. No other worker gets them in the next few seconds. */
  claimOverdue(): Promise<string[]> {
    return this.ordersRepository.claimOverdue();
  }

  /** Holds an order until the unit of work ends. The methods below take what this gave. */
  async lock(id: string): Promise<OrderDto> {
    return found(await this.ordersRepository.findForEdit(id), 'order');
  }

  /** An expired order takes its discount's use and its stock again. If it is refused, nothing has changed. */
  pay(order: OrderDto, who: Who): Promise<void> {
    return this.unitOfWork.savepoint(async () => {
      await this.step(order, 'pay', 'store', who);
      if (order.status !== 'expired') return;
      if (await this.closedAccountOf(order)) throw new InvalidTransition("The order's account was closed.");
      const discountId = await this.ordersRepository.discountOf(order.id);
      if (discountId) await this.pricingService.retakeUse(discountId, order.id, order);
      const left = await this.stockService.take(order.items, saleOf(order, who));
      if (left.size > 0) throw shortage(order.items, left);
    });
  }

  expire(order: OrderDto): Promise<void> {
    return this.step(order, 'expire', 'store', THE_STORE);
  }

  /** After a payment that kept the order waiting has come to nothing. */
  expireOnTime(order: OrderDto): Promise<void> {
    return this.ordersRepository.checkOnTime(order.id);
  }

  /** The figures are set, not added to, so that a refund which fails after all is taken back the same way. */
  async setRefunded(order: OrderDto, { total, inFull, lines }: Refunded, who: Who): Promise<void> {
    const figures = order.items.map((line) => {
      const own = lines.filter(({ variantId }) => variantId === line.variantId);
      const revenue = netOf(line, order.pricesIncludeTax) - sumOf(own.map(({ net }) => net));
      return { variantId: line.variantId, refundedQuantity: sumOf(own.map(({ quantity }) => quantity)), revenue };
    });
    await this.ordersRepository.updateLines(order.id, figures);
    await this.ordersRepository.update(order.id, {
      refundedTotal: total,
      revenue: sumOf(figures.map(({ revenue }) => revenue)),
    });

    if (inFull && nextStatus(order.status, 'refund', 'store')) await this.step(order, 'refund', 'store', who);
    const before = order.history.findLast(({ status }) => status !== 'refunded');
    if (!inFull && order.status === 'refunded' && before)
      await this.enter(order, before.status, { userId: null, note: 'A refund failed.' });
  }

  private async step(
    order: OrderDto,
    action: OrderAction,
    actor: Actor,
    who: Who,
    changes: Partial<Order> = {},
  ): Promise<void> {
    const status = nextStatus(order.status, action, actor);
    if (!status) throw new InvalidTransition(`You cannot ${action} an order that is ${order.status}.`);
    await this.enter(order, status, who, changes);
    this.events.publish(STEP_EVENTS[action], { id: order.id, changes: { status: { from: order.status, to: status } } });

    // The address was kept after its account closed only for as long as the order had to be shipped.
    const closed = order.status === 'paid' && (await this.closedAccountOf(order));
    if (closed) await this.ordersRepository.anonymize(closed.id, closed.email);
    if (status !== 'cancelled' && status !== 'expired') return;
    if (order.discountCode !== null) await this.pricingService.returnUse(order.id);
    await this.stockService.putBack(saleOf(order, who));
  }

  private enter({ id, history }: OrderDto, status: OrderStatus, who: Who, changes: Partial<Order> = {}): Promise<void> {
    const step = { status, at: new Date().toISOString(), ...who };
    return this.ordersRepository.update(id, {
      ...changes,
      status,
      history: [...history, step],
      expiresAt: null,
      checkAt: null,
      guestNetwork: null,
    });
  }

  private async closedAccountOf({ customerId }: OrderDto): Promise<UserDto | undefined> {
    const customer = customerId === null ? undefined : await this.usersService.get(customerId);
    return customer?.closedAt ? customer : undefined;
  }
}

export function saleOf({ id, number }: OrderDto, { userId }: Pick<Who, 'userId'>): Sale {
  return { orderId: id, orderNumber: number, userId };
}
