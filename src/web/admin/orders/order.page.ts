import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import { CorrectionsService } from '#modules/corrections/corrections.service.js';
import { unitsText } from '#modules/orders/order-text.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { ShortOrdersService } from '#modules/orders/short-orders/short-orders.service.js';
import { CustomFieldCards } from '#web/kit/custom-field-cards.js';
import { addressCards, orderLines } from '#web/kit/order-parts.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Panels } from '#web/kit/panels.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, columns, facts, link, paragraph } from '#web/kit/widgets.js';
import { InvoicesCard } from './invoices.card.js';
import { NextStepsCard } from './next-steps.card.js';
import { disputeWarning } from './order-fields.js';
import { PaymentsCard } from './payments.card.js';
import { ReturnsCard } from './returns.card.js';
import { ShipmentsCard } from './shipments.card.js';
import { TimelineCard } from './timeline.card.js';

@Injectable()
export class OrderPage {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly nextStepsCard: NextStepsCard,
    private readonly shipmentsCard: ShipmentsCard,
    private readonly returnsCard: ReturnsCard,
    private readonly paymentsCard: PaymentsCard,
    private readonly invoicesCard: InvoicesCard,
    private readonly timelineCard: TimelineCard,
    private readonly correctionsService: CorrectionsService,
    private readonly customFieldCards: CustomFieldCards,
    private readonly panels: Panels,
    private readonly shortOrdersService: ShortOrdersService,
  ) {}

  @WebPage('/admin/orders/:id', 'orders:read')
  async show(visit: Visit): Promise<View> {
    const order = await this.ordersService.get({ caller: visit.user }, visit.id());
    const path = `/admin/orders/${order.id}`;
    const isOpen = order.items.some((line) => line.openQuantity > 0);
    const customer = html`${customerLink(visit, order)} ${order.customerId === null && badge('guest')}`;
    const state = facts([
      ['Payment', badge(order.paymentStatus)],
      ['Shipping', badge(order.shippingStatus)],
      ['Placed', visit.format.time(order.placedAt)],
      order.taxExemption
        ? ['No tax', [order.taxExemption.reason, order.taxExemption.vatId].filter(Boolean).join(', ')]
        : false,
      order.importedNumber !== null && ['In the old shop', order.importedNumber],
      ...Object.entries(order.metadata),
    ]);
    const actions = [
      badge(order.status),
      visit.may('orders:write') && isOpen && button(`${path}/edit`, 'Edit', 'quiet'),
      visit.may('orders:refund') &&
        order.paymentStatus !== 'unpaid' &&
        order.status !== 'refunded' &&
        button(`${path}/refund`, 'Refund', 'quiet'),
      (isOpen || order.items.some((line) => line.shippedQuantity > 0)) &&
        button(`${path}/packing-slip`, 'Packing slip', 'quiet'),
    ];
    const warnings = [disputeWarning(order), await this.shortage(order)];
    return {
      title: `Order ${order.number}`,
      back: ['Orders', '/admin/orders'],
      actions: html`${actions}`,
      body: html`${warnings.map((warning) => warning && html`<p class="notice bad">${warning}</p>`)}
      ${columns(
        [
          card('Items', orderLines(order, visit.format)),
          await this.shipmentsCard.render(visit, order),
          await this.returnsCard.render(visit, order),
          this.nextStepsCard.render(visit, order),
          await this.paymentsCard.render(visit, order),
          await this.invoicesCard.render(visit, order),
          this.customFieldCards.render(visit, {
            owner: 'order',
            record: order,
            save:
              visit.may('orders:write') &&
              ((changes) => this.correctionsService.correct(visit.user, order.id, changes)),
          }),
          await this.panels.render('order', visit, order.id),
        ],
        [
          card('Customer', paragraph(customer), state),
          addressCards(order),
          await this.timelineCard.render(visit, order),
        ],
      )}`,
    };
  }

  private async shortage({ id, items }: OrderDto): Promise<string | undefined> {
    const open = new Map(items.filter((line) => line.openQuantity > 0).map((line) => [line.variantId, line]));
    const missing: string[] = [];
    for (const line of open.values()) {
      const short = (await this.shortOrdersService.of(line.variantId)).items.find(({ orderId }) => orderId === id);
      if (short) missing.push(unitsText({ ...line, quantity: short.shortQuantity }));
    }
    return missing.length > 0
      ? `Not enough is on hand once older orders are served. Short: ${missing.join('; ')}.`
      : undefined;
  }
}

function customerLink(visit: Visit, { customerId, email }: OrderDto): Html | string {
  if (visit.may('customers:read'))
    return link(
      customerId ? `/admin/customers/${customerId}` : `/admin/customers?q=${encodeURIComponent(email)}`,
      email,
    );
  return customerId && visit.may('users:read') ? link(`/admin/users/${customerId}`, email) : email;
}
