import { Injectable } from '@nestjs/common';
import { Html, html } from '#core/common/html.js';
import { validate } from '#core/validation/validate.js';
import { OrderLineDto } from '#modules/orders/order-lines.dto.js';
import { unitsText } from '#modules/orders/order-text.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { NewRefundDto } from '#modules/payments/refunds/refunds.dto.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { orderLines } from '#web/kit/order-parts.js';
import { type PageRedirect, type View, WebPage } from '#web/kit/page.js';
import { unitFields, unitValues, withItems, withSomeItems } from '#web/kit/unit-fields.js';
import { Visit } from '#web/kit/visit.js';
import { card, columns, facts, link, paragraph } from '#web/kit/widgets.js';
import { backTo, CUSTOMER_NOTE, MANUAL_REFUND, refundNotice } from './order-fields.js';

const refundable = (line: OrderLineDto): number => line.quantity - line.refundedQuantity;

/** A refund in two steps: choose what to refund, then confirm its total. The choice travels in the page's address. */
@Injectable()
export class RefundPage {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly refundsService: RefundsService,
  ) {}

  @WebPage('/admin/orders/:id/refund', 'orders:refund')
  async show(visit: Visit): Promise<View> {
    const order = await this.ordersService.get({ caller: visit.user }, visit.id());
    const choice = readChoice(visit, order);
    const step = visit.param('confirm')
      ? await this.confirmation(visit, order, choice)
      : this.forms(visit, order, choice);
    return {
      title: `Refund order ${order.number}`,
      back: backTo(order),
      body: columns([step, card('The order', orderLines(order, visit.format))], []),
    };
  }

  private forms(visit: Visit, order: OrderDto, choice: NewRefundDto): Html[] {
    const review = async (request: NewRefundDto): Promise<PageRedirect> => {
      await this.refundsService.quote(order.id, request);
      return { to: visit.link({ ...writeChoice(order, request), confirm: 1 }) };
    };
    const chosen = (line: OrderLineDto): number | undefined =>
      choice.items?.find(({ lineId }) => lineId === line.id)?.quantity;
    const units = visit.form({
      submit: 'Review the refund',
      dto: NewRefundDto,
      values: { ...choice, ...unitValues(order.items, chosen) },
      fields: [
        ...unitFields(order.items, refundable),
        order.shippingTotal > 0 && { name: 'shipping', kind: 'checkbox', label: 'Refund the shipping' },
        {
          name: 'restock',
          kind: 'checkbox',
          label: 'Put the units back into stock',
          hint: 'Units that have not shipped are refunded first. Without this tick they are written off.',
        },
      ],
      prepare: (values) => (values.shipping ? withItems : withSomeItems)(values, order.items, refundable),
      run: review,
    });
    const amount = visit.form({
      submit: 'Review the amount',
      quiet: true,
      dto: NewRefundDto,
      values: choice,
      fields: [{ name: 'amount', kind: 'money', hint: 'Such as for a scratch. No unit moves.' }],
      run: review,
    });
    return [card('Refund items', units), card('Or refund an amount', amount)];
  }

  private async confirmation(visit: Visit, order: OrderDto, choice: NewRefundDto): Promise<Html[]> {
    const { format } = visit;
    const quote = await this.refundsService.quote(order.id, choice);
    const lines = quote.items.flatMap(({ lineId, quantity, total }): [string, string][] => {
      const line = order.items.find(({ id }) => id === lineId);
      return line && quantity > 0 ? [[unitsText({ ...line, quantity }), format.money(total)]] : [];
    });
    const sums = facts([
      ...lines,
      choice.shipping === true && ['Shipping', format.money(quote.shippingTotal)],
      ['Total', html`<strong>${format.money(quote.amount)}</strong>`],
      quote.taxTotal > 0 && ['Of which tax', format.money(quote.taxTotal)],
    ]);
    const stock = choice.restock ? 'The units go back into stock.' : 'The units do not go back into stock.';
    const confirm = visit.form({
      // A page that showed another total, or was opened before another refund, no longer finds this form.
      name: `refund-${quote.amount}-after-${order.refundedTotal}`,
      submit: `Refund ${format.money(quote.amount)}`,
      dto: NewRefundDto,
      fields: [MANUAL_REFUND, CUSTOMER_NOTE],
      run: async ({ manual, note }, { key }) => {
        const request = { ...choice, manual, note, expectedAmount: quote.amount };
        const refund = await this.refundsService.create(visit.user, order.id, request, key);
        return { to: `/admin/orders/${order.id}`, notice: refundNotice(refund, format) };
      },
    });
    const change = link(visit.link({ confirm: undefined }), 'Change it');
    return [
      card(
        'Confirm the refund',
        sums,
        paragraph(html`${lines.length > 0 && stock} A refund cannot be taken back. ${change}`),
        confirm,
      ),
    ];
  }
}

/** `units` has each line's quantity, in the order of the lines. */
function writeChoice(order: OrderDto, choice: NewRefundDto): Record<string, string | number | undefined> {
  const quantityOf = ({ id }: OrderLineDto): number => choice.items?.find(({ lineId }) => lineId === id)?.quantity ?? 0;
  return {
    units: choice.items && order.items.map(quantityOf).join('-'),
    amount: choice.amount,
    shipping: Number(choice.shipping ?? false),
    restock: Number(choice.restock ?? false),
  };
}

function readChoice(visit: Visit, order: OrderDto): NewRefundDto {
  const amount = visit.param('amount');
  if (amount) return validate(NewRefundDto, { amount: Number(amount) });
  const quantities = visit.param('units')?.split('-').map(Number) ?? [];
  return validate(NewRefundDto, {
    items: order.items.flatMap(({ id }, index) =>
      quantities[index] ? { lineId: id, quantity: quantities[index] } : [],
    ),
    shipping: visit.param('shipping') !== undefined,
    restock: visit.param('restock') !== undefined,
  });
}
