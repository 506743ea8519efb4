import { Injectable, type StreamableFile } from '@nestjs/common';
import { html } from '#core/common/html.js';
import { TABLE_TYPES } from '#core/files/tables/table.js';
import { download } from '#core/http/download.js';
import { ORDER_PAYMENT_STATUSES, ORDER_SHIPPING_STATUSES, type OrderStatus } from '#modules/orders/order-state.js';
import { type OrderDto, OrderFilter, OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import type { Field } from '#web/kit/field.js';
import type { Format } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, choiceFilter, link, listing, SEARCH, type TableColumn, tabs } from '#web/kit/widgets.js';
import { selectColumn, selectionBar } from '../selection.js';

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

const PATH = '/admin/orders';
const FILTERS = ['q', 'status', 'paymentStatus', 'shippingStatus', 'from', 'to', 'customerId'];
const TABS: [label: string, status?: OrderStatus][] = [
  ['All'],
  ['To ship', 'paid'],
  ['To be paid', 'pending'],
  ['Shipped', 'shipped'],
  ['Completed', 'completed'],
  ['Refunded', 'refunded'],
  ['Cancelled', 'cancelled'],
  ['Expired', 'expired'],
];
const FILTER_FIELDS: Field[] = [
  { ...SEARCH, label: 'Number, name, e-mail, SKU or tracking' },
  choiceFilter('paymentStatus', ORDER_PAYMENT_STATUSES, 'Payment'),
  choiceFilter('shippingStatus', ORDER_SHIPPING_STATUSES, 'Shipping'),
  { name: 'from', kind: 'date' },
  { name: 'to', kind: 'date' },
  { name: 'status', kind: 'hidden' },
  { name: 'customerId', kind: 'hidden' },
];

@Injectable()
export class OrderListPages {
  constructor(private readonly ordersService: OrdersService) {}

  @WebPage(PATH, 'orders:read', { menu: ['Store', 'Orders', 20] })
  async list(visit: Visit): Promise<View> {
    const page = await this.ordersService.list(visit.user, visit.listQuery(OrderQuery, FILTERS));
    const current = visit.param('status');
    const views = TABS.map(([label, status]) => ({
      label,
      url: visit.link({ status, page: undefined, cursor: undefined }),
      isCurrent: status === current,
    }));
    const list = listing(
      visit,
      page,
      [selectColumn<OrderDto>(({ number }) => `order ${number}`), ...orderColumns(visit.format)],
      'No orders yet. Those from your online shop show here as they arrive.',
      FILTER_FIELDS,
    );
    const bar = selectionBar([
      ['Print pick list and packing slips', `${PATH}/print`],
      visit.may('orders:pay') && current !== 'paid' && ['Mark as paid', `${PATH}/pay`],
      visit.may('orders:ship') && current !== 'pending' && ['Ship', `${PATH}/ship`],
    ]);
    const actions = [
      visit.may('orders:export') && button(visit.url.replace(/^[^?]*/, '/admin/orders.csv'), 'Export as CSV', 'quiet'),
      visit.may('orders:write') && button(`${PATH}/new`, 'New order'),
    ];
    return {
      title: visit.param('customerId') ? "One customer's orders" : 'Orders',
      actions: html`${actions}`,
      body: card(undefined, tabs('Orders by status', views), list, page.items.length > 0 && bar),
    };
  }

  @WebPage('/admin/orders.csv', 'orders:export')
  export(visit: Visit): StreamableFile {
    return download(this.ordersService.export(visit.query(OrderFilter, FILTERS)), TABLE_TYPES.csv, 'orders.csv');
  }
}
