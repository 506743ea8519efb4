import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { type Html, html } from '#core/common/html.js';
import type { Viewer } from '#modules/orders/guests/viewer.js';
import { OrderTransitionsService } from '#modules/orders/order-transitions.service.js';
import { type OrderDto, OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { isLive } from '#modules/payments/payment.entity.js';
import { PaymentQuery } from '#modules/payments/payments.dto.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { orderHistory, orderLines, shipment } from '#web/kit/order-parts.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, card, columns, link, listing, live, paragraph, prose, SEARCH } from '#web/kit/widgets.js';

@Injectable()
export class OwnOrderPages {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly paymentsService: PaymentsService,
  ) {}

  @WebPage('/account/orders', 'user', { menu: ['Account', 'Orders', 20] })
  async list(visit: Visit): Promise<View> {
    const page = await this.ordersService.list(asCustomer(visit.user), visit.listQuery(OrderQuery, ['q']));
    const list = listing(
      visit,
      page,
      [
        ['Order', (order) => link(`/account/orders/${order.id}`, `Order ${order.number}`)],
        ['Placed', (order) => visit.format.time(order.placedAt)],
        ['Status', (order) => badge(order.status)],
        ['Total', (order) => visit.format.money(order.total), 'number'],
      ],
      'You have no orders yet. Those that you placed as a guest show here once you have confirmed your address.',
      [SEARCH],
    );
    return { title: 'Your orders', body: card(undefined, list) };
  }

  /** Also where a guest's link and the return from a payment land. */
  @WebPage('/account/orders/:id', 'public')
  async show(visit: Visit): Promise<View> {
    const viewer = { caller: visit.caller && asCustomer(visit.caller), token: visit.param('token') };
    const order = await this.ordersService.get(viewer, visit.id());
    const { items: payments } = await this.paymentsService.list(viewer, order.id, new PaymentQuery());
    const underWay =
      order.status === 'pending' && payments.find((payment) => payment.provider !== 'manual' && isLive(payment));
    const body = columns(
      [
        order.status === 'pending' &&
          card('Payment', this.payment(visit, viewer, order, underWay && underWay.status === 'processing')),
        card('Items', orderLines(order, visit.format)),
      ],
      [card('Status', orderHistory(order, visit.format)), card('Ships to', shipment(order))],
    );
    return {
      title: `Order ${order.number}`,
      back: visit.caller && ['Your orders', '/account/orders'],
      body: live(underWay ? { state: underWay.status } : false, body),
    };
  }

  private payment(visit: Visit, viewer: Viewer, order: OrderDto, processing: boolean | undefined): Html {
    if (processing) return paragraph('Your bank is sending the money. We will mail you when it has arrived.');
    const instructions = this.paymentsService.instructionsFor(order);
    const pay =
      (order.total === 0 || this.paymentsService.offered().providers[0] !== 'manual') &&
      visit.form({
        name: 'pay',
        submit: order.total === 0 ? 'Confirm the order' : `Pay ${visit.format.money(order.total)}`,
        run: async () => {
          const { url } = await this.paymentsService.start(viewer, order.id, {});
          return url ? { to: url } : 'Thank you.';
        },
      });
    const cancel = visit.form({
      submit: 'Cancel the order',
      confirm: 'The goods will no longer be held for you.',
      run: () => this.orderTransitionsService.cancel(viewer, order.id, {}).then(() => 'Your order is cancelled.'),
    });
    return html`<p>We hold your order until ${visit.format.time(order.expiresAt)} (${visit.format.timeZone}).</p>
      ${instructions && paragraph(prose(instructions))}${pay}${cancel}`;
  }
}

/** Here an admin too sees only their own orders. */
function asCustomer(caller: Caller): Caller {
  return { ...caller, roles: ['user'] };
}
