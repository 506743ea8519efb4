import { addressLines } from '#core/common/address.js';
import { type Content, Html, html } from '#core/common/html.js';
import { AddressDto } from '#modules/orders/address.dto.js';
import { LineItemDto, OrderLineDto } from '#modules/orders/order-lines.dto.js';
import { titleOf, totalsOf, unitsText } from '#modules/orders/order-text.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { OrderReturnDto } from '#modules/returns/returns.dto.js';
import { OrderShipmentDto } from '#modules/shipments/shipments.dto.js';
import { Format } from './format.js';
import { badge, card, facts, link, muted, paragraph, prose, table } from './widgets.js';

// The parts that the back office's pages of an order share.

export function orderLines(order: OrderDto, format: Format): Html {
  const lines = table(order.items, [
    ['Item', (line) => html`${titleOf(line)} ${muted(line.sku)} ${unitBadges(line)}`],
    ['Price', (line) => format.money(line.unitPrice), 'number'],
    ['Quantity', (line) => line.quantity, 'number'],
    ['Total', (line) => format.money(line.total), 'number'],
  ]);
  const sums: [string, number, true?][] = [['Subtotal', order.subtotal], ...totalsOf(order, order.items)];
  if (order.refundedTotal > 0) sums.push(['Refunded', -order.refundedTotal]);
  const rows = sums.map(([label, amount, isTotal]): [string, Html | string] => [
    label,
    isTotal ? html`<strong>${format.money(amount)}</strong>` : format.money(amount),
  ]);
  return html`${lines}${facts(rows, 'sums')}`;
}

function unitBadges(line: OrderLineDto): Html[] {
  const counts = {
    'on backorder': line.backorderedQuantity,
    shipped: line.shippedQuantity,
    returned: line.returnedQuantity,
    refunded: line.refundedQuantity,
  };
  return Object.entries(counts).flatMap(([word, count]) => (count > 0 ? html`${badge(`${count} ${word}`)} ` : []));
}

export function postalAddress(address: AddressDto): Html {
  return html`<address>${prose([...addressLines(address), address.phone ?? ''].join('\n').trim())}</address>`;
}

/** The cards of an order's addresses and of its buyer's note. */
export function addressCards({ shippingAddress, billingAddress, note }: OrderDto): Content[] {
  return [
    card('Shipping address', postalAddress(shippingAddress)),
    billingAddress && card('Billing address', postalAddress(billingAddress)),
    note && card('Note from the buyer', paragraph(prose(note))),
  ];
}

/** A parcel or a return, with its contents. */
export function entry(heading: Content, items: LineItemDto[], ...body: Content[]): Html {
  return html`<div class="entry">
    <h3>${heading}</h3>
    <ul>
      ${items.map((item) => html`<li>${unitsText(item)}</li>`)}
    </ul>
    ${body}
  </div>`;
}

export function parcel(shipment: OrderShipmentDto, format: Format, ...more: Content[]): Html {
  const { carrier, trackingNumber, trackingUrl, note } = shipment;
  const tracking = [carrier, trackingNumber].filter(Boolean).join(' ');
  return entry(
    `Shipped ${format.time(shipment.createdAt)}`,
    shipment.items,
    trackingUrl ? paragraph(link(trackingUrl, tracking || 'Track the parcel')) : tracking && paragraph(tracking),
    note && paragraph(note),
    more,
  );
}

export function returnEntry(saved: OrderReturnDto, format: Format, ...more: Content[]): Html {
  return entry(
    html`Asked for ${format.time(saved.createdAt)} ${badge(saved.status)}`,
    saved.items,
    paragraph(html`Reason: ${prose(saved.reason)}`),
    saved.note && paragraph(html`From the shop: ${prose(saved.note)}`),
    more,
  );
}

export function orderHistory({ history }: OrderDto, format: Format): Html {
  return html`<ol class="history">
    ${history.map(({ status, at, note }) => html`<li>${badge(status)} ${muted(format.time(at))}${note && paragraph(note)}</li>`)}
  </ol>`;
}
