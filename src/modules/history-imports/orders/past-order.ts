// The records of an order that ran its course in another shop. Nothing here does I/O.

import { randomUUID } from 'node:crypto';
import type { LineRecord, OrderRecord } from '#modules/orders/order-record.js';
import { deriveState, type OrderStatus, UNTOUCHED_UNITS } from '#modules/orders/order-state.js';
import type { Payment } from '#modules/payments/payment.entity.js';
import { MANUAL } from '#modules/payments/providers/manual.provider.js';
import {
  lineBalance,
  planAmount,
  planUnits,
  type RefundPlan,
  sumForLine,
} from '#modules/payments/refunds/refund-plan.js';
import type { Refund } from '#modules/payments/refunds/refund.entity.js';
import { netOf } from '#modules/pricing/price.js';
import type { Shipment } from '#modules/shipments/shipment.entity.js';
import type { FileItem, FileOrder } from './file-order.js';
import type { Settled, SettledItem } from './settle-totals.js';

export type LineProduct = Pick<
  LineRecord,
  'variantId' | 'productId' | 'categoryId' | 'categoryName' | 'name' | 'options'
>;

interface Dated {
  orderId: string;
  createdAt: string;
}

export interface PastOrder {
  order: OrderRecord;
  payment?: Dated & Pick<Payment, 'id' | 'provider' | 'amount' | 'currency'>;
  shipment?: Dated & Pick<Shipment, 'items'>;
  refund?: Dated & RefundPlan & Pick<Refund, 'paymentId' | 'provider' | 'amount' | 'currency'>;
}

export interface Placing extends Pick<OrderRecord, 'id' | 'number' | 'customerId' | 'currency'> {
  productOf: (item: FileItem) => LineProduct;
}

/**
 * No unit is left open, so the order holds no stock: one that had not shipped is taken off. Its payment is a manual one,
 * so that no refund can reach a provider.
 */
export function pastOrder(file: FileOrder, { items, totals }: Settled, { productOf, ...keys }: Placing): PastOrder {
  const { id: orderId, currency } = keys;
  const { paidAt, discountCode } = file;
  const sold = items.map((item, position) => toLine(item, position, productOf(item), file, totals.pricesIncludeTax));
  const priced = { ...totals, shippingTaxRate: null, shippingParts: null };
  const refundedTotal =
    paidAt === null ? 0 : Math.min(totals.total, file.refunded === 'all' ? Infinity : file.refunded);
  const isRefunded =
    paidAt !== null && (file.refunded === 'all' || (refundedTotal > 0 && refundedTotal === totals.total));
  const plan = isRefunded
    ? planUnits({ ...priced, lines: sold }, [], {})
    : refundedTotal > 0
      ? planAmount({ ...priced, lines: sold }, [], refundedTotal)
      : undefined;

  const lines = sold.map((line) => ({
    ...line,
    ...(plan && {
      refundedQuantity: sumForLine([plan], line.id, 'quantity'),
      revenue: lineBalance({ ...priced, lines: sold }, line, [plan]).net,
    }),
    creditedQuantity: isRefunded ? line.shippedQuantity : 0,
  }));
  const facts = {
    lines,
    closedAs: file.isCancelled ? ('cancelled' as const) : ('completed' as const),
    paidTotal: paidAt === null ? null : totals.total,
    refundedTotal,
  };
  const state = deriveState(facts);
  const shipped = lines
    .filter((line) => line.shippedQuantity > 0)
    .map((line) => ({ lineId: line.id, quantity: line.quantity }));
  const lastAt = [file.placedAt, paidAt ?? '', shipped.length > 0 ? file.shippedAt : ''].sort().at(-1) ?? file.placedAt;
  const steps: [OrderStatus, string | null][] = [
    ['pending', file.placedAt],
    ['paid', paidAt],
    ['shipped', state.shippingStatus === 'shipped' ? file.shippedAt : null],
    [state.status, lastAt],
  ];
  const { email, placedAt, shippingAddress, billingAddress, note, metadata } = file;
  const payment =
    paidAt === null
      ? undefined
      : { id: randomUUID(), orderId, provider: MANUAL, amount: totals.total, currency, createdAt: paidAt };
  return {
    order: {
      ...{ ...keys, ...priced, ...facts, ...state, importedNumber: file.number },
      ...{ email, placedAt, shippingAddress, billingAddress, note, metadata, discountCode },
      ...{
        emailCorrected: false,
        disputeStatus: null,
        discountId: null,
        promotionIds: [],
        shippingMethod: null,
        taxExemption: null,
      },
      ...{ carrier: null, trackingNumber: null, trackingNumbers: [], customFields: {}, expiresAt: null },
      history: steps.flatMap(([status, at]) => (at ? { status, at, userId: null, note: null } : [])),
    },
    payment,
    shipment: shipped.length > 0 ? { orderId, items: shipped, createdAt: file.shippedAt } : undefined,
    refund: plan &&
      payment && {
        ...plan,
        orderId,
        paymentId: payment.id,
        provider: MANUAL,
        amount: refundedTotal,
        currency,
        createdAt: lastAt,
      },
  };
}

function toLine(
  item: SettledItem,
  position: number,
  product: LineProduct,
  file: FileOrder,
  pricesIncludeTax: boolean,
): LineRecord {
  const { sku, quantity, unitPrice, discount } = item;
  const amounts = { total: unitPrice * quantity, discountTotal: discount, taxTotal: item.tax };
  const isShipped = item.isShipped && !file.isCancelled;
  const adjustment = {
    source: file.discountCode ? ('code' as const) : ('promotion' as const),
    name: file.discountCode ?? 'Discount',
    amount: discount,
  };
  return {
    ...{ id: randomUUID(), position, ...product, sku, quantity, unitPrice, ...amounts, taxRate: null },
    adjustments: discount > 0 ? [adjustment] : [],
    ...UNTOUCHED_UNITS,
    ...{ shippedQuantity: isShipped ? quantity : 0, removedQuantity: isShipped ? 0 : quantity, backorderedQuantity: 0 },
    revenue: netOf(amounts, pricesIncludeTax),
  };
}
