import { Injectable } from '@nestjs/common';
import { UUID } from '#core/common/slug.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { toOrderDto } from '#modules/orders/order-view.js';
import { type OrderDto, OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { checked, checkedId } from './input.js';
import { PurchasesRepository } from './purchases.repository.js';

/** An order with its lines, as the API shows it to admins. */
export type Order = OrderDto;

/** Reads orders, with no check of access. Every call joins the running unit of work. */
@Injectable()
export class Orders {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly purchasesRepository: PurchasesRepository,
  ) {}

  /** An order by its id. Throws `not_found`. */
  async get(id: string): Promise<Order> {
    return toOrderDto(await this.ordersService.read(checkedId(id, 'order')));
  }

  /** Takes the query of `GET /orders`, and lists every customer's. */
  async list(query: Partial<OrderQuery> = {}): Promise<Page<Order>> {
    return this.ordersService.listAll(checked(OrderQuery, query));
  }

  /** Whether the user has paid for a unit of any of the product's variants, and has not had it refunded. */
  async hasBought(userId: string, productId: string): Promise<boolean> {
    return UUID.test(userId) && UUID.test(productId) && this.purchasesRepository.exists(userId, productId);
  }
}
