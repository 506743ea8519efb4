import { fault, invalid } from '#core/common/common.errors.js';
import type { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { netOf } from '#modules/pricing/price.js';
import { shareOf, sumOf } from '#modules/pricing/shares.js';
import { RefundTooLarge } from '../payments.errors.js';
import type { NewRefundDto, RefundDto, RefundLineDto } from './refunds.dto.js';

export type RefundPlan = Pick<RefundDto, 'items' | 'shippingTotal'>;

type Paid = Pick<OrderDto, 'items' | 'shippingTotal' | 'shippingTax' | 'pricesIncludeTax'>;

export function worthOf({ items, shippingTotal }: RefundPlan): number {
  return sumOf(items.map((item) => item.total)) + shippingTotal;
}

/** Units get their share of what is left of their line, so the last ones take the remainder and the sum is exact. */
export function planRefund(order: Paid, earlier: RefundPlan[], { items, shipping = !items }: NewRefundDto): RefundPlan {
  const unknown = (items ?? []).findIndex(({ variantId }) => !order.items.some((line) => line.variantId === variantId));
  if (unknown >= 0) throw invalid(fault(`items.${unknown}.variantId`, 'not_found', 'is not in this order'));
  const before = earlier.flatMap((refund) => refund.items);

  const lines = order.items.flatMap((line): RefundLineDto[] => {
    const { variantId } = line;
    const sumIn = <Item extends CartItemDto>(list: Item[], read: (item: Item) => number): number =>
      sumOf(list.filter((item) => item.variantId === variantId).map(read));
    const available = line.quantity - sumIn(before, (item) => item.quantity);
    const quantity = items ? sumIn(items, (item) => item.quantity) : available;
    if (quantity > available) {
      const field = `items.${items?.findIndex((item) => item.variantId === variantId) ?? 0}.quantity`;
      const error = fault(field, RefundTooLarge.code, `asks for more than the ${available} left to refund`);
      throw new RefundTooLarge(undefined, [{ ...error, id: variantId, available }]);
    }
    if (quantity === 0) return [];
    const netLeft = netOf(line, order.pricesIncludeTax) - sumIn(before, (item) => item.total - item.taxTotal);
    const taxTotal = shareOf(line.taxTotal - sumIn(before, (item) => item.taxTotal), quantity, available);
    return [{ variantId, quantity, total: shareOf(netLeft, quantity, available) + taxTotal, taxTotal }];
  });

  const paidForShipping = order.shippingTotal + (order.pricesIncludeTax ? 0 : order.shippingTax);
  return {
    items: lines,
    shippingTotal: shipping ? paidForShipping - sumOf(earlier.map((one) => one.shippingTotal)) : 0,
  };
}

export function isEmpty({ items, shippingTotal }: RefundPlan): boolean {
  return items.length === 0 && shippingTotal === 0;
}
