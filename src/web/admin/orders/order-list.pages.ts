import { Injectable, type StreamableFile } from '@nestjs/common';
import { html } from '#core/common/html.js';
import { TABLE_TYPES } from '#core/files/tables/table.js';
import { download } from '#core/http/download.js';
import { ORDER_PAYMENT_STATUSES, ORDER_SHIPPING_STATUSES, ORDER_STATUSES } from '#modules/orders/order-state.js';
import { type OrderDto, OrderFilter, OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import type { Format } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, choiceFilter, link, listing, SEARCH, type TableColumn } from '#web/kit/widgets.js';

export function orderColumns(format: Format): TableColumn<OrderDto>[] {
  return [
    ['Order', (order) => link(`/admin/orders/${order.id}`, `#${order.number}`), 'nowrap'],
    ['Customer', (order) => order.shippingAddress.name],
    ['Placed', (order) => format.time(order.placedAt), 'nowrap'],
    ['Payment', (order) => badge(order.status === 'expired' ? 'expired' : order.paymentStatus)],
    ['Shipping', (order) => badge(order.status === 'cancelled' ? 'cancelled' : order.shippingStatus)],
    ['Total', (order) => format.money(order.total), 'number'],
  ];
}

const FILTERS = ['q', 'status', 'paymentStatus', 'shippingStatus', 'from', 'to', 'customerId'];

@Injectable()
export class OrderListPages {
  constructor(private readonly ordersService: OrdersService) {}

  @WebPage('/admin/orders', 'orders:read', { menu: ['Store', 'Orders', 20] })
  async list(visit: Visit): Promise<View> {
    const page = await this.ordersService.list(visit.user, visit.listQuery(OrderQuery, FILTERS));
    const empty = html`No orders yet. They come from your storefront; to try one, use the ${link('/docs', 'API docs')}.`;
    const list = listing(visit, page, orderColumns(visit.format), empty, [
      { ...SEARCH, label: 'Number, name, e-mail, SKU or tracking' },
      choiceFilter('status', ORDER_STATUSES),
      choiceFilter('paymentStatus', ORDER_PAYMENT_STATUSES, 'Payment'),
      choiceFilter('shippingStatus', ORDER_SHIPPING_STATUSES, 'Shipping'),
      { name: 'from', kind: 'date' },
      { name: 'to', kind: 'date' },
    ]);
    const actions = [
      visit.may('orders:export') && button(visit.url.replace(/^[^?]*/, '/admin/orders.csv'), 'Export as CSV', 'quiet'),
      visit.may('orders:write') && button('/admin/orders/new', 'New order'),
    ];
    return {
      title: visit.param('customerId') ? "One customer's orders" : 'Orders',
      actions: html`${actions}`,
      body: card(undefined, list),
    };
  }

  @WebPage('/admin/orders.csv', 'orders:export')
  export(visit: Visit): StreamableFile {
    return download(this.ordersService.export(visit.query(OrderFilter, FILTERS)), TABLE_TYPES.csv, 'orders.csv');
  }
}
