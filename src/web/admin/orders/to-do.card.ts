import { Injectable } from '@nestjs/common';
import { Html, html } from '#core/common/html.js';
import type { Page } from '#core/database/paging/page.dto.js';
import type { OrderStatus } from '#modules/orders/order-state.js';
import { OrderDto, OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { DisputeQuery } from '#modules/payments/disputes/disputes.dto.js';
import { DisputesService } from '#modules/payments/disputes/disputes.service.js';
import { RefundQuery } from '#modules/payments/refunds/refunds.dto.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import type { ReturnStatus } from '#modules/returns/return.entity.js';
import { ReturnQuery } from '#modules/returns/returns.dto.js';
import { ReturnsService } from '#modules/returns/returns.service.js';
import { Visit } from '#web/kit/visit.js';
import { card, table } from '#web/kit/widgets.js';
import { orderColumns } from './order-list.pages.js';

export type Queue = [label: string, path: string, count: Pick<Page<unknown>, 'total' | 'totalCapped'>];

const FIRST = { page: 1, limit: 5 };

/** The dashboard's card of orders, returns, refunds and disputes that wait for staff. */
@Injectable()
export class ToDoCard {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly returnsService: ReturnsService,
    private readonly refundsService: RefundsService,
    private readonly disputesService: DisputesService,
  ) {}

  /** `more` are further queues, such as low stock. */
  async render({ user, format }: Visit, more: Queue[] = []): Promise<Html> {
    const orders = (status: OrderStatus): Promise<Page<OrderDto>> =>
      this.ordersService.list(user, { ...new OrderQuery(), ...FIRST, status });
    const returns = (status: ReturnStatus): Promise<Page<unknown>> =>
      this.returnsService.list({ ...new ReturnQuery(), ...FIRST, status });
    const refunds = (filter: Partial<RefundQuery>): Promise<Page<unknown>> =>
      this.refundsService.list({ ...new RefundQuery(), ...FIRST, ...filter });
    const disputes = await this.disputesService.list({ ...new DisputeQuery(), ...FIRST, status: 'open' });
    const [paid, pending] = [await orders('paid'), await orders('pending')];

    const queues: Queue[] = [
      ['To ship', 'orders?status=paid', paid],
      ['To be paid', 'orders?status=pending', pending],
      ['Refunds owed', 'refunds?show=owed', await refunds({ unresolved: true })],
      ['Open disputes', 'disputes?status=open', disputes],
      ['Refunds to send', 'refunds?show=not_sent', await refunds({ unsent: true })],
      ['Returns to answer', 'returns?status=requested', await returns('requested')],
      ['Returns on their way', 'returns?status=approved', await returns('approved')],
      ...more,
    ];
    const links = queues.map(
      ([label, path, { total = 0, totalCapped }]) =>
        total > 0 &&
        html`<li>
          <a href="/admin/${path}"><strong>${total}${totalCapped && '+'}</strong> ${label}</a>
        </li>`,
    );
    return card(
      'Waiting for you',
      links.some(Boolean) &&
        html`<ul class="queues">
          ${links}
        </ul>`,
      table(
        [...paid.items, ...pending.items],
        orderColumns(format),
        'No order waits. New ones show here as they arrive.',
      ),
    );
  }
}
