import { Injectable } from '@nestjs/common';

import { DISPUTE_STATUSES } from '#modules/orders/order-state.js';
import { unitsText } from '#modules/orders/order-text.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { DisputeQuery } from '#modules/payments/disputes/disputes.dto.js';
import { DisputesService } from '#modules/payments/disputes/disputes.service.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { RefundQuery } from '#modules/payments/refunds/refunds.dto.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { RETURN_STATUSES } from '#modules/returns/return.entity.js';
import { ReturnQuery } from '#modules/returns/returns.dto.js';
import { ReturnsService } from '#modules/returns/returns.service.js';
import { inWords } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, choiceFilter, link, listing, type TableColumn } from '#web/kit/widgets.js';
import { refundState } from './payments.card.js';

const REFUND_VIEWS = { owed: { unresolved: true }, not_sent: { unsent: true } };

/** The lists of returns, refunds and disputes. Each is acted on from its order's page. */
@Injectable()
export class AfterSalePages {
  constructor(
    private readonly returnsService: ReturnsService,
    private readonly refundsService: RefundsService,
    private readonly disputesService: DisputesService,
    private readonly paymentsService: PaymentsService,
    private readonly ordersService: OrdersService,
  ) {}

  @WebPage('/admin/returns', 'orders:read', { menu: ['Store', 'Returns', 22] })
  async returns(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.returnsService.list(visit.listQuery(ReturnQuery, ['status'])),
      [
        ['Order', ({ orderId, orderNumber }) => link(`/admin/orders/${orderId}`, `#${orderNumber}`), 'nowrap'],
        ['Items', ({ items }) => items.map(unitsText).join('; ')],
        ['Asked for', ({ createdAt }) => visit.format.time(createdAt), 'nowrap'],
        ['Status', ({ status }) => badge(status)],
      ],
      "No returns. Customers ask for one on their order's page.",
      [choiceFilter('status', RETURN_STATUSES)],
    );
    return { title: 'Returns', body: card(undefined, list) };
  }

  @WebPage('/admin/refunds', 'orders:read', { menu: ['Store', 'Refunds', 24] })
  async refunds(visit: Visit): Promise<View> {
    const [, filter] = Object.entries(REFUND_VIEWS).find(([name]) => name === visit.param('show')) ?? [];
    const page = await this.refundsService.list({ ...visit.listQuery(RefundQuery), ...filter });
    const list = listing(
      visit,
      page,
      [
        await this.orderColumn(page.items),
        ['By', ({ provider }) => this.paymentsService.labelOf(provider)],
        ['When', ({ createdAt }) => visit.format.time(createdAt), 'nowrap'],
        ['Status', (refund) => badge(refundState(refund))],
        ['Amount', ({ owedAmount, amount }) => visit.format.money(owedAmount || amount), 'number'],
      ],
      "No refunds. You make one from an order's page.",
      [choiceFilter('show', Object.keys(REFUND_VIEWS))],
    );
    return { title: 'Refunds', actions: button('/admin/disputes', 'Disputes', 'quiet'), body: card(undefined, list) };
  }

  @WebPage('/admin/disputes', 'orders:read')
  async disputes(visit: Visit): Promise<View> {
    const page = await this.disputesService.list(visit.listQuery(DisputeQuery, ['status']));
    const list = listing(
      visit,
      page,
      [
        await this.orderColumn(page.items),
        ['Reason', ({ reason }) => inWords(reason)],
        ['Answer by', ({ dueBy }) => visit.format.time(dueBy), 'nowrap'],
        ['Status', ({ status }) => badge(status)],
        ['Amount', ({ amount }) => visit.format.money(amount), 'number'],
      ],
      'No customer has disputed a payment.',
      [choiceFilter('status', DISPUTE_STATUSES)],
    );
    return { title: 'Disputes', back: ['Refunds', '/admin/refunds'], body: card(undefined, list) };
  }

  private async orderColumn(rows: { orderId: string }[]): Promise<TableColumn<{ orderId: string }>> {
    const orders = await this.ordersService.readMany(rows.map(({ orderId }) => orderId));
    return [
      'Order',
      ({ orderId }) => link(`/admin/orders/${orderId}`, `#${orders.get(orderId)?.number ?? ''}`),
      'nowrap',
    ];
  }
}
