// The columns of orders and their lines, for the repositories that read and write them as SQL.

import { fold } from '#core/common/fold.js';
import { columnSet } from '#core/database/column-set.js';
import { sql } from '#core/database/sql.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { OrderRecord } from './order-record.js';
import { UNTOUCHED_UNITS } from './order-state.js';

const LINE_COUNTS = {
  ...Object.fromEntries(Object.keys(UNTOUCHED_UNITS).map((count) => [count, 'int'])),
  backorderedQuantity: 'int',
  revenue: 'bigint',
};

export const LINE_COUNT_COLUMNS = columnSet({ id: 'uuid', ...LINE_COUNTS });

export const LINE_COLUMNS = columnSet({
  ...{ id: 'uuid', position: 'int', variantId: 'uuid', productId: 'uuid', categoryId: 'uuid', categoryName: 'text' },
  ...{ sku: 'text', name: 'text', options: 'json', quantity: 'int', unitPrice: 'bigint', total: 'bigint' },
  ...{ adjustments: 'json', discountTotal: 'bigint', taxTotal: 'bigint', taxRate: 'json' },
  ...LINE_COUNTS,
});

const CHANGEABLE = {
  ...{ status: 'text', paymentStatus: 'text', shippingStatus: 'text', disputeStatus: 'text', closedAs: 'text' },
  ...{
    customerId: 'uuid',
    email: 'text',
    emailCorrected: 'boolean',
    shippingAddress: 'json',
    billingAddress: 'json',
    note: 'text',
    metadata: 'json',
    customFields: 'jsonb',
  },
  ...{ currency: 'text', subtotal: 'bigint', discountId: 'uuid', discountCode: 'text', discountTotal: 'bigint' },
  ...{ shippingMethod: 'json', shippingTotal: 'bigint', shippingTax: 'bigint', shippingTaxRate: 'json' },
  ...{ shippingParts: 'json', taxExemption: 'json', promotionIds: 'uuid[]' },
  ...{ pricesIncludeTax: 'boolean', taxTotal: 'bigint', total: 'bigint', paidTotal: 'bigint', refundedTotal: 'bigint' },
  ...{ carrier: 'text', trackingNumber: 'text', trackingNumbers: 'text[]', history: 'json', expiresAt: 'timestamptz' },
  importedNumber: 'text',
} satisfies Record<Exclude<keyof OrderRecord, 'id' | 'number' | 'placedAt' | 'lines'>, string>;

const COMPUTED = { revenue: 'bigint', searchText: 'text' };

export const UPDATED_COLUMNS = columnSet({ ...CHANGEABLE, ...COMPUTED });

export const INSERTED_COLUMNS = columnSet({
  ...CHANGEABLE,
  ...COMPUTED,
  placedAt: 'timestamptz',
  checkAt: 'timestamptz',
  guestNetwork: 'text',
});

/** Selects an OrderRecord from `orders o`. */
export const ORDER_RECORD = sql`
  o.id, o.number::text AS number, ${columnSet({ ...CHANGEABLE, placedAt: 'timestamptz' }).select},
  array_to_json(ARRAY(
    SELECT line FROM order_lines l, LATERAL (SELECT ${LINE_COLUMNS.select}) line WHERE l.order_id = o.id ORDER BY l.position
  )) AS lines`;

/** The order's own row, with the columns that are computed at each write. */
export function toOrderRow({ lines, ...order }: Omit<OrderRecord, 'id' | 'number'>): object {
  const addresses = [order.shippingAddress, order.billingAddress];
  const searched = [
    order.email,
    order.importedNumber,
    ...addresses.flatMap((address) => [address?.name, address?.company]),
    ...lines.map((line) => line.sku),
    ...order.trackingNumbers,
  ];
  return {
    ...order,
    revenue: sumOf(lines.map((line) => line.revenue)),
    searchText: fold(searched.filter(Boolean).join('\n')),
  };
}
