import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { type Caller, hasRole } from '../../core/access/caller.js';
import { UnitOfWork } from '../../core/database/unit-of-work.js';
import { found } from '../../core/errors/common.errors.js';
import { Events } from '../../core/events/events.js';
import { allPages, type Page } from '../../core/paging/page.dto.js';
import { writeTable } from '../../core/tables/write-table.js';
import { StockService } from '../catalog/stock/stock.service.js';
import { UsersService } from '../users/users.service.js';
import { type Actor, nextStatus, type OrderAction } from './order-states.js';
import { orderTable } from './order-table.js';
import type { Order } from './order.entity.js';
import type { OrderDto, OrderFilter, OrderQuery, OrderStepDto, StepNoteDto } from './orders.dto.js';
import { InvalidTransition } from './orders.errors.js';
import { STEP_EVENTS } from './orders.events.js';
import { OrdersRepository } from './orders.repository.js';

@Injectable()
export class OrdersService {
  constructor(
    private readonly orders: OrdersRepository,
    private readonly stock: StockService,
    private readonly users: UsersService,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(caller: Caller, id: string): Promise<OrderDto> {
    return visibleTo(caller, await this.orders.find(id));
  }

  list(caller: Caller, query: OrderQuery): Promise<Page<OrderDto>> {
    return this.orders.list(query, hasRole(caller, 'admin') ? undefined : caller.id);
  }

  export(filter: OrderFilter): Readable {
    return writeTable('csv', orderTable(allPages((page) => this.orders.list({ ...filter, ...page }, undefined))));
  }

  /** For subscribers, which act for no caller. */
  async read(id: string): Promise<OrderDto> {
    return found(await this.orders.find(id), 'order');
  }

  /** The order's lock makes its steps take turns, so a cancel puts the stock back once. */
  advance(caller: Caller, id: string, action: OrderAction, { note }: StepNoteDto): Promise<OrderDto> {
    return this.unitOfWork.run(async () => {
      const order = visibleTo(caller, await this.orders.findForEdit(id));
      const actor = hasRole(caller, 'admin') ? 'admin' : 'owner';
      await this.step(order, action, actor, { by: caller.id, note: note ?? null });
      // The address was kept after its account closed only for as long as the order had to be shipped.
      const customer = order.status === 'paid' ? await this.users.get(order.customerId) : undefined;
      if (customer?.closedAt) await this.orders.anonymize(customer.id, customer.email);
      return this.read(id);
    });
  }

  /** Cancels an order on its owner's behalf, if it is still pending. */
  abandon(id: string): Promise<void> {
    return this.unitOfWork.run(async () => {
      const order = await this.orders.findForEdit(id);
      if (order?.status === 'pending') await this.step(order, 'cancel', 'owner', { by: null, note: null });
    });
  }

  private async step(
    order: Order,
    action: OrderAction,
    actor: Actor,
    who: Pick<OrderStepDto, 'by' | 'note'>,
  ): Promise<void> {
    const { id } = order;
    const status = nextStatus(order.status, action, actor);
    if (!status) throw new InvalidTransition(`You cannot ${action} an order that is ${order.status}.`);

    await this.orders.update(id, {
      status,
      history: [...order.history, { status, at: new Date().toISOString(), ...who }],
    });
    this.events.publish(STEP_EVENTS[action], { id, changes: { status: { from: order.status, to: status } } });
    if (status === 'cancelled')
      await this.stock.putBack({ orderId: id, orderNumber: String(order.number), userId: who.by });
  }
}

/** Another customer's order looks like none at all. */
function visibleTo<T extends { customerId: string }>(caller: Caller, order: T | null | undefined): T {
  return found(order?.customerId === caller.id || hasRole(caller, 'admin') ? order : undefined, 'order');
}
