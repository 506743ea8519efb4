// The one place where a stored order becomes an answer.

import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import type { OrderLineDto, QuoteLineDto } from './order-lines.dto.js';
import type { LineRecord, OrderRecord } from './order-record.js';
import { openUnits, returnableUnits } from './order-state.js';
import type { OrderDto } from './orders.dto.js';

/** Custom fields depend on the reader, so an answer comes from `OrdersService.view`. A mail shows none. */
export function toOrderDto(order: Readonly<OrderRecord>, customFields: CustomValues = {}): OrderDto {
  return {
    id: order.id,
    number: order.number,
    importedNumber: order.importedNumber,
    status: order.status,
    paymentStatus: order.paymentStatus,
    shippingStatus: order.shippingStatus,
    disputeStatus: order.disputeStatus,
    customerId: order.customerId,
    email: order.email,
    currency: order.currency,
    items: order.lines.map(toOrderLineDto),
    subtotal: order.subtotal,
    discountCode: order.discountCode,
    discountTotal: order.discountTotal,
    shippingMethod: order.shippingMethod,
    shippingTotal: order.shippingTotal,
    shippingTax: order.shippingTax,
    shippingTaxRate: order.shippingTaxRate,
    shippingParts: order.shippingParts,
    pricesIncludeTax: order.pricesIncludeTax,
    taxExemption: order.taxExemption,
    taxTotal: order.taxTotal,
    total: order.total,
    refundedTotal: order.refundedTotal,
    shippingAddress: order.shippingAddress,
    billingAddress: order.billingAddress,
    note: order.note,
    metadata: order.metadata,
    customFields,
    carrier: order.carrier,
    trackingNumber: order.trackingNumber,
    placedAt: order.placedAt,
    expiresAt: order.expiresAt,
    history: order.history,
  };
}

/** For whoever has only the order's token. They must not learn any account's id, or that the address has an account. */
export function withoutAccounts(order: OrderDto): OrderDto {
  return { ...order, customerId: null, history: order.history.map((step) => ({ ...step, userId: null })) };
}

export function toQuoteLineDto(line: LineRecord): QuoteLineDto {
  return {
    variantId: line.variantId,
    productId: line.productId,
    sku: line.sku,
    name: line.name,
    options: line.options,
    quantity: line.quantity,
    unitPrice: line.unitPrice,
    total: line.total,
    adjustments: line.adjustments,
    discountTotal: line.discountTotal,
    taxTotal: line.taxTotal,
    taxRate: line.taxRate,
    refundedQuantity: line.refundedQuantity,
    backorderedQuantity: Math.min(line.backorderedQuantity, openUnits(line)),
  };
}

function toOrderLineDto(line: LineRecord): OrderLineDto {
  return Object.assign(toQuoteLineDto(line), {
    id: line.id,
    openQuantity: openUnits(line),
    shippedQuantity: line.shippedQuantity,
    returnedQuantity: line.returnedQuantity,
    returnableQuantity: returnableUnits(line),
  });
}
