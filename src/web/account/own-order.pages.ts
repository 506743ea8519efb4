import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { type Html, html } from '#core/common/html.js';
import { allItems } from '#core/database/paging/page.dto.js';
import type { Viewer } from '#modules/orders/guests/viewer.js';
import { OrderTransitionsService } from '#modules/orders/order-transitions.service.js';
import { type OrderDto, OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { isLive } from '#modules/payments/payment.entity.js';
import { PaymentQuery } from '#modules/payments/payments.dto.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { MANUAL } from '#modules/payments/providers/manual.provider.js';
import { OrderReturnQuery } from '#modules/returns/returns.dto.js';
import { ReturnsService } from '#modules/returns/returns.service.js';
import { ShipmentQuery } from '#modules/shipments/shipments.dto.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import { addressCards, orderHistory, orderLines, parcel, returnEntry } from '#web/kit/order-parts.js';
import { type View, WebPage } from '#web/kit/page.js';
import { returnForm } from '#web/kit/return-form.js';
import { Visit } from '#web/kit/visit.js';
import { badge, card, columns, link, listing, live, paragraph, prose, SEARCH } from '#web/kit/widgets.js';
import { OwnInvoicePages } from './own-invoice.pages.js';

@Injectable()
export class OwnOrderPages {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly paymentsService: PaymentsService,
    private readonly shipmentsService: ShipmentsService,
    private readonly returnsService: ReturnsService,
    private readonly ownInvoicePages: OwnInvoicePages,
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
    const shipments = await allItems((page) =>
      this.shipmentsService.list(viewer, order.id, { ...new ShipmentQuery(), ...page }),
    );
    const parcels = shipments.map((shipment) => parcel(shipment, visit.format));
    const body = columns(
      [
        order.status === 'pending' &&
          card('Payment', this.payment(visit, viewer, order, underWay && underWay.status === 'processing')),
        card('Items', orderLines(order, visit.format)),
        parcels.length > 0 && card('Parcels', parcels),
        await this.ownInvoicePages.card(visit, viewer, order.id),
        await this.returns(visit, viewer, order, this.returnsService.deadlineAfter(shipments)),
      ],
      [card('Status', orderHistory(order, visit.format)), addressCards(order)],
    );
    return {
      title: `Order ${order.number}`,
      back: visit.caller && ['Your orders', '/account/orders'],
      body: live(underWay ? { state: underWay.status } : false, body),
    };
  }

  private async returns(visit: Visit, viewer: Viewer, order: OrderDto, deadline?: Date): Promise<Html | false> {
    if (!deadline) return false;
    const returns = await allItems((page) =>
      this.returnsService.listOf(viewer, order.id, { ...new OrderReturnQuery(), ...page }),
    );
    const isOpen = deadline.getTime() > Date.now();
    const form =
      isOpen &&
      returnForm(visit, order, 'Ask for a return', async (request, { key }) => {
        await this.returnsService.request(viewer, order.id, request, key);
        return 'We have your request, and will answer by mail. Please keep the goods until then.';
      });
    const time = `${visit.format.time(deadline)} (${visit.format.timeZone})`;
    return card(
      'Returns',
      returns.map((saved) => returnEntry(saved, visit.format)),
      paragraph(isOpen ? `You can ask for a return until ${time}.` : `The time to ask for a return ended ${time}.`),
      form,
    );
  }

  private payment(visit: Visit, viewer: Viewer, order: OrderDto, processing: boolean | undefined): Html {
    if (processing) return paragraph('Your bank is sending the money. We will mail you when it has arrived.');
    const instructions = this.paymentsService.instructionsFor(order);
    const { providers, labels } = this.paymentsService.offered();
    const online = providers.filter((name) => name !== MANUAL);
    const start = (provider: string, submit: string): Html =>
      visit.form({
        // With the total in its name, a page that was opened before a correction cannot pay the new total unseen.
        name: `pay-${provider}-${order.total}`,
        submit,
        run: async () => {
          const { url } = await this.paymentsService.start(viewer, order.id, { provider });
          return url ? { to: url } : 'Thank you.';
        },
      });
    const total = visit.format.money(order.total);
    const pay =
      order.total === 0
        ? start(providers[0] ?? MANUAL, 'Confirm the order')
        : [
            instructions && this.paymentsService.transferDeadline(order) && start(MANUAL, 'Hold it for my transfer'),
            online.map((name) => start(name, online.length > 1 ? `Pay ${total} with ${labels[name]}` : `Pay ${total}`)),
          ];
    const cancel = visit.form({
      submit: 'Cancel the order',
      confirm: 'The goods will no longer be held for you.',
      run: () => this.orderTransitionsService.cancel(viewer, order.id, {}).then(() => 'Your order is cancelled.'),
    });
    return html`<p>We hold your order until ${visit.format.time(order.expiresAt)} (${visit.format.timeZone}).</p>
      ${instructions && paragraph(prose(instructions))}${pay}${cancel}`;
  }
}

/** Here a member of staff too sees only their own orders. */
function asCustomer(caller: Caller): Caller {
  return { ...caller, roles: ['user'], permissions: [] };
}
