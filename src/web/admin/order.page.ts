import { Injectable } from '@nestjs/common';
import { html, type Html } from '#core/common/html.js';
import { Settings } from '#core/config/settings.js';
import { titleOf } from '#modules/orders/order-text.js';
import { OrderTransitionsService } from '#modules/orders/order-transitions.service.js';
import { type OrderDto, StepNoteDto } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { type PaymentDto, PaymentQuery, RecordedPaymentDto } from '#modules/payments/payments.dto.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { NewRefundDto, type RefundDto, RefundQuery } from '#modules/payments/refunds/refunds.dto.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { ShipmentDto } from '#modules/shipments/shipments.dto.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import type { Field } from '#web/kit/field.js';
import type { Submission } from '#web/kit/form.js';
import { orderHistory, orderLines, shipment } from '#web/kit/order-parts.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Panels } from '#web/kit/panels.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, columns, facts, link, muted, paragraph, table } from '#web/kit/widgets.js';

const NOTE: Field = { name: 'note', blank: 'omit', hint: 'Optional. The customer sees it.' };

@Injectable()
export class OrderPage {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly shipmentsService: ShipmentsService,
    private readonly paymentsService: PaymentsService,
    private readonly refundsService: RefundsService,
    private readonly panels: Panels,
    private readonly settings: Settings,
  ) {}

  @WebPage('/admin/orders/:id', 'admin')
  async show(visit: Visit): Promise<View> {
    const { format, user: caller } = visit;
    const order = await this.ordersService.get({ caller }, visit.id());
    const { items: payments } = await this.paymentsService.list({ caller }, order.id, {
      ...new PaymentQuery(),
      limit: 100,
    });
    const { items: refunds } = await this.refundsService.list({ ...new RefundQuery(), orderId: order.id, limit: 100 });

    const money = [
      ...payments.map((one) => ({ ...one, what: 'Payment', note: one.reference })),
      ...refunds.map((one) => ({ ...one, what: 'Refund', note: one.failure ?? one.note, amount: -one.amount })),
    ];
    const moves = table(
      money,
      [
        [
          'What',
          (one) => html`${one.what}, ${one.provider === 'manual' ? 'by transfer' : 'Stripe'} ${muted(one.note)}`,
        ],
        ['When', (one) => format.time(one.createdAt), 'nowrap'],
        ['Status', (one) => badge(one.status)],
        ['Amount', (one) => format.money(one.amount), 'number'],
      ],
      'No payment has been started.',
    );
    const steps = [...this.stepForms(visit, order), ...this.refundForms(visit, order, payments, refunds)].filter(
      Boolean,
    );
    const customer =
      order.customerId === null
        ? html`${order.email} ${badge('guest')}`
        : link(`/admin/users/${order.customerId}`, order.email);
    return {
      title: `Order ${order.number}`,
      back: ['Orders', '/admin/orders'],
      actions: html`${badge(order.status)}${button(`/admin/orders/${order.id}/packing-slip`, 'Packing slip', 'quiet')}`,
      body: columns(
        [
          card('Items', orderLines(order, format)),
          steps.length > 0 && card('Next step', steps),
          card('Money', moves),
          await this.panels.render('order', visit, order.id),
        ],
        [card('Customer', paragraph(customer), shipment(order)), card('History', orderHistory(order, format))],
      ),
    };
  }

  @WebPage('/admin/orders/:id/packing-slip', 'admin')
  async slip(visit: Visit): Promise<View> {
    const order = await this.ordersService.get({ caller: visit.user }, visit.id());
    const lines = table(
      order.items.filter((line) => line.quantity > line.refundedQuantity),
      [
        ['Item', titleOf],
        ['SKU', (line) => line.sku],
        ['Quantity', (line) => line.quantity - line.refundedQuantity, 'number'],
      ],
      'Everything was refunded.',
    );
    const about = facts([
      ['From', this.settings.STORE_NAME],
      ['Ordered', visit.format.time(order.placedAt)],
      order.shippingMethod !== null && ['Shipping', order.shippingMethod.name],
    ]);
    return {
      title: `Packing slip for order ${order.number}`,
      back: [`Order ${order.number}`, `/admin/orders/${order.id}`],
      actions: html`<button class="primary" data-print>Print</button>`,
      body: html`<div class="pair">${card('Ships to', shipment(order))}${card('Order', about)}</div>
        ${card('Contents', lines)}`,
    };
  }

  private stepForms(visit: Visit, order: OrderDto): (Html | false)[] {
    const caller = visit.user;
    const from = { pay: ['pending', 'expired'], ship: ['paid'], complete: ['shipped'], cancel: ['pending', 'paid'] };
    const may = (action: keyof typeof from): boolean => from[action].includes(order.status);
    const steps = {
      ship: (d: ShipmentDto) => this.shipmentsService.shipAll(caller, order.id, d),
      complete: (d: ShipmentDto) => this.orderTransitionsService.complete(caller, order.id, d),
      cancel: (d: ShipmentDto) => this.orderTransitionsService.cancel({ caller }, order.id, d),
    };
    const step =
      (action: keyof typeof steps) =>
      async (details: ShipmentDto): Promise<string> =>
        `The order is ${(await steps[action](details)).status}.`;
    const late = order.status !== 'pending';
    return [
      (may('pay') || order.status === 'cancelled') &&
        visit.form({
          submit: 'Record the payment',
          collapsedLabel: late ? 'A transfer came late…' : undefined,
          dto: RecordedPaymentDto,
          fields: [
            NOTE,
            late && {
              name: 'refundIfLate',
              kind: 'checkbox',
              label: 'If the order cannot take the money, I will send it back',
            },
          ],
          run: async (payment, { key }) =>
            (await this.paymentsService.record(caller, order.id, payment, key)).status === 'paid'
              ? 'The order is paid.'
              : 'The money and its refund are recorded. Send it back to the customer.',
        }),
      may('ship') &&
        visit.form({
          submit: 'Mark as shipped',
          dto: ShipmentDto,
          fields: [
            { name: 'carrier', blank: 'omit', halfWidth: true },
            { name: 'trackingNumber', blank: 'omit', halfWidth: true },
            NOTE,
          ],
          run: step('ship'),
        }),
      may('complete') && visit.form({ submit: 'Mark as completed', run: step('complete') }),
      may('cancel') &&
        visit.form({
          submit: 'Cancel the order',
          confirm: `Its goods go back into stock${late ? ', and its payment is refunded. A transfer you must send back yourself' : ''}. This cannot be undone.`,
          dto: StepNoteDto,
          fields: [NOTE],
          run: step('cancel'),
        }),
    ];
  }

  private refundForms(visit: Visit, order: OrderDto, payments: PaymentDto[], refunds: RefundDto[]): Html[] {
    const run = async (request: NewRefundDto, { key }: Submission): Promise<string> => {
      const { amount, provider, status } = await this.refundsService.create(visit.user, order.id, request, key);
      const what = `A refund of ${visit.format.money(amount)}`;
      return provider === 'manual'
        ? `${what} is recorded. Send the money to the customer yourself.`
        : `${what} is ${status === 'pending' ? 'on its way' : 'sent'}.`;
    };
    return payments
      .filter(({ status }) => status === 'succeeded')
      .flatMap((payment) => {
        const standing = refunds.filter(({ paymentId, status }) => paymentId === payment.id && status !== 'failed');
        const manual: Field | false = payment.provider !== 'manual' && {
          name: 'manual',
          kind: 'checkbox',
          label: 'Only record it: I pay the customer another way',
        };
        const shared = {
          name: `refund-${payment.id}`,
          confirm: 'A refund cannot be taken back.',
          dto: NewRefundDto,
          run,
        };
        if (!payment.accepted) {
          return standing.length > 0
            ? []
            : visit.form({
                ...shared,
                submit: `Send back ${visit.format.money(payment.amount)}`,
                fields: [manual],
                prepare: (values) => ({ ...values, paymentId: payment.id }),
              });
        }
        const left = {
          items: order.items
            .map((line) => ({ ...line, quantity: line.quantity - line.refundedQuantity }))
            .filter(({ quantity }) => quantity > 0),
          shippingTotal: order.shippingTotal,
        };
        if (left.items.length === 0) return [];
        const lines = order.items.flatMap((line) =>
          left.items
            .filter(({ variantId }) => variantId === line.variantId)
            .map(({ quantity }) => ({ ...line, quantity })),
        );
        return visit.form({
          ...shared,
          submit: 'Refund',
          values: { ...Object.fromEntries(lines.map((line) => [line.variantId, line.quantity])), shipping: true },
          fields: [
            ...lines.map((line): Field => ({
              name: line.variantId,
              label: titleOf(line),
              kind: 'integer',
              blank: 'omit',
              hint: `Units to refund, at most ${line.quantity}.`,
              halfWidth: true,
            })),
            left.shippingTotal > 0 && {
              name: 'shipping',
              kind: 'checkbox',
              label: `Refund the shipping, ${visit.format.money(left.shippingTotal)}`,
            },
            { name: 'restock', kind: 'checkbox', label: 'Put the units back into stock' },
            manual,
            NOTE,
          ],
          prepare: ({ shipping, restock, manual, note, ...units }) => ({
            shipping,
            restock,
            manual,
            note,
            items: Object.entries(units).flatMap(([variantId, quantity]) =>
              quantity === 0 ? [] : { variantId, quantity },
            ),
          }),
        });
      });
  }
}
