import { amount, type OutCell } from '#core/files/tables/write-table.js';
import { titleOf } from './order-text.js';
import type { OrderDto } from './orders.dto.js';

const TOTALS = ['subtotal', 'discountTotal', 'shippingTotal', 'taxTotal', 'total', 'refundedTotal'] as const;
const ADDRESS = ['name', 'line1', 'line2', 'city', 'region', 'postalCode', 'country'] as const;

/** A row for each line. An order's totals stand only in its first row, so that a column sums to the truth. */
export async function* orderTable(orders: AsyncIterable<OrderDto>): AsyncGenerator<OutCell[]> {
  yield [
    'number',
    'placedAt',
    'status',
    'email',
    'currency',
    'sku',
    'item',
    'quantity',
    'unitPrice',
    'lineTotal',
    'lineDiscount',
    'lineTax',
    'taxPercent',
    'refundedQuantity',
    ...TOTALS,
    ...ADDRESS,
    'discountCode',
    'shippingMethod',
    'carrier',
    'trackingNumber',
    'id',
  ];
  for await (const order of orders) {
    const { currency } = order;
    yield* order.items.map((line, index) => [
      ...[order.number, order.placedAt, order.status, order.email, currency],
      ...[line.sku, titleOf(line), line.quantity],
      ...[line.unitPrice, line.total, line.discountTotal, line.taxTotal].map((money) => amount(money, currency)),
      ...[line.taxRate?.percent, line.refundedQuantity],
      ...TOTALS.map((name) => (index === 0 ? amount(order[name], currency) : null)),
      ...ADDRESS.map((name) => order.shippingAddress[name]),
      ...[order.discountCode, order.shippingMethod?.name, order.carrier, order.trackingNumber, order.id],
    ]);
  }
}
