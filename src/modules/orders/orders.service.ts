import { Injectable } from '@nestjs/common';
import { type Caller, hasRole } from '../../core/access/caller.js';
import { UnitOfWork } from '../../core/database/unit-of-work.js';
import { found } from '../../core/errors/common.errors.js';
import type { Page } from '../../core/paging/page.dto.js';
import { StockService } from '../catalog/stock/stock.service.js';
import { nextStatus, type OrderAction } from './order-states.js';
import type { OrderDto, OrderQuery, StepNoteDto } from './orders.dto.js';
import { InvalidTransition } from './orders.errors.js';
import { OrdersRepository } from './orders.repository.js';

@Injectable()
export class OrdersService {
  constructor(
    private readonly orders: OrdersRepository,
    private readonly stock: StockService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(caller: Caller, id: string): Promise<OrderDto> {
    return visibleTo(caller, await this.orders.find(id));
  }

  list(caller: Caller, query: OrderQuery): Promise<Page<OrderDto>> {
    return this.orders.list(query, hasRole(caller, 'admin') ? undefined : caller.id);
  }

  /** The order's lock makes its steps take turns, so a cancel puts the stock back once. */
  advance(caller: Caller, id: string, action: OrderAction, { note }: StepNoteDto): Promise<OrderDto> {
    return this.unitOfWork.run(async () => {
      const order = visibleTo(caller, await this.orders.findForEdit(id));
      const status = nextStatus(order.status, action, hasRole(caller, 'admin') ? 'admin' : 'owner');
      if (!status) throw new InvalidTransition(`You cannot ${action} an order that is ${order.status}.`);

      const step = { status, at: new Date().toISOString(), by: caller.id, note: note ?? null };
      await this.orders.update(id, { status, history: [...order.history, step] });
      const advanced = await this.get(caller, id);
      if (status === 'cancelled') {
        await this.stock.putBack({ orderId: id, orderNumber: advanced.number, userId: caller.id });
      }
      return advanced;
    });
  }
}

/** Another customer's order looks like none at all. */
function visibleTo<T extends { customerId: string }>(caller: Caller, order: T | null | undefined): T {
  return found(order?.customerId === caller.id || hasRole(caller, 'admin') ? order : undefined, 'order');
}
