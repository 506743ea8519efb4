// What the customer's and the shop's pages of an order share.
import { addressLines } from '#core/common/address.js';
import { type Html, html } from '#core/common/html.js';
import { titleOf, totalsOf } from '#modules/orders/order-text.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import type { Format } from './format.js';
import { badge, facts, muted, paragraph, prose, table } from './widgets.js';

export function orderLines(order: OrderDto, format: Format): Html {
  const lines = table(order.items, [
    [
      'Item',
      (line) =>
        html`${titleOf(line)}
        ${muted(line.sku)}${line.refundedQuantity > 0 && html` ${badge(`${line.refundedQuantity} refunded`)}`}`,
    ],
    ['Price', (line) => format.money(line.unitPrice), 'number'],
    ['Quantity', (line) => line.quantity, 'number'],
    ['Total', (line) => format.money(line.total), 'number'],
  ]);
  const sums: [string, number][] = [['Subtotal', order.subtotal], ...totalsOf(order)];
  if (order.refundedTotal > 0) sums.push(['Refunded', -order.refundedTotal]);
  const rows = sums.map(([label, amount]): [string, Html | string] => [
    label,
    label === 'Total' ? html`<strong>${format.money(amount)}</strong>` : format.money(amount),
  ]);
  return html`${lines}${facts(rows, 'sums')}`;
}

export function shipment({ shippingAddress, carrier, trackingNumber }: OrderDto): Html {
  const tracking =
    (carrier ?? trackingNumber) &&
    facts([
      ['Carrier', carrier ?? '–'],
      ['Tracking number', trackingNumber ?? '–'],
    ]);
  return html`<address>${prose(addressLines(shippingAddress).join('\n'))}</address>
    ${tracking}`;
}

export function orderHistory({ history }: OrderDto, format: Format): Html {
  return html`<ol class="history">
    ${history.map(({ status, at, note }) => html`<li>${badge(status)} ${muted(format.time(at))}${note && paragraph(note)}</li>`)}
  </ol>`;
}
