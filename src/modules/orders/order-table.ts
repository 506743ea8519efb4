import { zonedTime } from '#core/common/time.js';
import { customCells } from '#core/files/tables/custom-cells.js';
import { amount, type OutCell } from '#core/files/tables/write-table.js';
import type { CustomField } from '#core/validation/custom-fields/custom-field.js';
import type { AddressDto } from './address.dto.js';
import type { OrderLineDto } from './order-lines.dto.js';
import { titleOf } from './order-text.js';
import type { OrderDto } from './orders.dto.js';

const TOTALS = ['subtotal', 'discountTotal', 'shippingTotal', 'taxTotal', 'total', 'refundedTotal'] as const;
const ADDRESS = ['name', 'line1', 'line2', 'city', 'region', 'postalCode', 'country'] as const;
const CONTACT = ['company', 'phone'] as const;

type Column = [header: string, cell: (order: OrderDto, line: OrderLineDto, isFirstLine: boolean) => OutCell];

const ofOrder = (
  name:
    | 'number'
    | 'status'
    | 'email'
    | 'currency'
    | 'discountCode'
    | 'carrier'
    | 'trackingNumber'
    | 'id'
    | 'paymentStatus'
    | 'shippingStatus'
    | 'note',
): Column => [name, (order) => order[name]];
const ofLine = (name: 'sku' | 'quantity' | `${'refunded' | 'open' | 'shipped' | 'returned'}Quantity`): Column => [
  name,
  (_, line) => line[name],
];
const lineAmount = (header: string, name: 'unitPrice' | 'total' | 'discountTotal' | 'taxTotal'): Column => [
  header,
  (order, line) => amount(line[name], order.currency),
];
const ofAddress = (name: keyof AddressDto): Column => [name, (order) => order.shippingAddress[name]];

/** Programs read these by position, so a new column goes at the end. */
function columnsIn(timeZone: string): Column[] {
  return [
    ofOrder('number'),
    ['placedAt', (order) => zonedTime(order.placedAt, timeZone)],
    ...(['status', 'email', 'currency'] as const).map(ofOrder),
    ofLine('sku'),
    ['item', (_, line) => titleOf(line)],
    ofLine('quantity'),
    lineAmount('unitPrice', 'unitPrice'),
    lineAmount('lineTotal', 'total'),
    lineAmount('lineDiscount', 'discountTotal'),
    lineAmount('lineTax', 'taxTotal'),
    ['taxPercent', (_, line) => line.taxRate?.percent],
    ofLine('refundedQuantity'),
    ...TOTALS.map((name): Column => [name, (order, _, first) => (first ? amount(order[name], order.currency) : null)]),
    ...ADDRESS.map(ofAddress),
    ofOrder('discountCode'),
    ['shippingMethod', (order) => order.shippingMethod?.name],
    ...(['carrier', 'trackingNumber', 'id', 'paymentStatus', 'shippingStatus'] as const).map(ofOrder),
    ['lineId', (_, line) => line.id],
    ...(['openQuantity', 'shippedQuantity', 'returnedQuantity'] as const).map(ofLine),
    ...CONTACT.map(ofAddress),
    ...[...ADDRESS, ...CONTACT].map((name): Column => [
      `billing${name.charAt(0).toUpperCase()}${name.slice(1)}`,
      (order) => order.billingAddress?.[name],
    ]),
    ofOrder('note'),
    ['metadata', ({ metadata }) => (Object.keys(metadata).length > 0 ? JSON.stringify(metadata) : null)],
  ];
}

/** A row for each line. An order's totals and custom fields stand only in its first row, so that a column sums to the truth. */
export async function* orderTable(
  orders: AsyncIterable<OrderDto>,
  timeZone: string,
  customFields: CustomField[],
): AsyncGenerator<OutCell[]> {
  const columns = columnsIn(timeZone);
  yield [...columns.map(([header]) => header), ...customFields.map(({ name }) => `customFields.${name}`)];
  for await (const order of orders)
    yield* order.items.map((line, index) => [
      ...columns.map(([, cell]) => cell(order, line, index === 0)),
      ...customCells(customFields, index === 0 ? order.customFields : undefined, order.currency),
    ]);
}
