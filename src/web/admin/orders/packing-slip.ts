import { type Html, html } from '#core/common/html.js';
import type { LineItemDto } from '#modules/orders/order-lines.dto.js';
import { titleOf } from '#modules/orders/order-text.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import type { Format } from '#web/kit/format.js';
import { postalAddress } from '#web/kit/order-parts.js';
import { card, facts, prose, table, type TableColumn } from '#web/kit/widgets.js';

export type SlipItem = Omit<LineItemDto, 'lineId'>;

export const PRINT_BUTTON = html`<button class="primary" data-print>Print</button>`;

export const ITEM_COLUMNS: TableColumn<SlipItem>[] = [
  ['Item', titleOf],
  ['SKU', (item) => item.sku],
  ['Quantity', (item) => item.quantity, 'number'],
];

/** What is still to ship. */
export function openItems({ items }: OrderDto): OrderDto['items'] {
  return items.map((line) => ({ ...line, quantity: line.openQuantity })).filter((line) => line.quantity > 0);
}

export function packingSlip(order: OrderDto, items: SlipItem[], sender: string, format: Format): Html {
  const about = facts([
    ['From', sender],
    ['Ordered', format.time(order.placedAt)],
    order.status === 'pending' && ['Payment', 'Not paid yet'],
    order.shippingMethod !== null && ['Shipping', order.shippingMethod.name],
    order.note !== null && ['Note', prose(order.note)],
  ]);
  return html`<div class="pair">${card('Ships to', postalAddress(order.shippingAddress))}${card('Order', about)}</div>
    ${card('Contents', table(items, ITEM_COLUMNS, 'Nothing is left to ship.'))}`;
}
