// The two ways in which an unpaid order gets new amounts. Nothing here does I/O.

import type { AddressDto } from '#modules/orders/address.dto.js';
import type { CartLine } from '#modules/orders/checkout/cart.js';
import { assertTaxKnown } from '#modules/orders/checkout/new-order.js';
import type { OrderRecord } from '#modules/orders/order-record.js';
import { type LinePrice, price, type Priced, ratesOf, type Terms, withTax } from '#modules/pricing/price.js';

/** One of the order's lines, with the amounts that it has. */
export type OwnLine = CartLine & LinePrice;

type Amounts = Pick<Priced<CartLine>, 'lines' | 'totals'> & Pick<OrderRecord, 'promotionIds'>;

/** Under today's terms. It keeps its shipping method if none is named and that is still offered. */
export function pricedAnew(
  order: Readonly<OrderRecord>,
  goods: CartLine[],
  terms: Terms,
  { shippingAddress, shippingMethodId }: { shippingAddress: AddressDto; shippingMethodId?: string },
): Amounts {
  const same = price(goods, terms, { shippingAddress }).shippingMethods.find(
    ({ id }) => id === order.shippingMethod?.id,
  );
  const priced = price(goods, terms, { shippingAddress, shippingMethodId: shippingMethodId ?? same?.id });
  assertTaxKnown(priced);
  return { lines: priced.lines, totals: priced.totals, promotionIds: priced.limitedPromotionIds };
}

/**
 * With the tax of a new address, and the prices and discounts that were agreed. The shipping stays as agreed too, unless its
 * method does not go there or a source prices it. Gives nothing if the move changes which prices are net.
 */
export function moved(
  order: Readonly<OrderRecord>,
  goods: OwnLine[],
  terms: Terms,
  shippingAddress: AddressDto,
): Amounts | undefined {
  const rates = ratesOf(goods, terms, shippingAddress);
  if (terms.home && goods.some(({ taxRate }, index) => !taxRate?.percent !== !rates.items[index]?.percent))
    return undefined;

  // Priced only to learn which shipping it gets, so a code matters only if it makes that free.
  const discount = terms.discount?.freeShipping ? terms.discount : null;
  const offered = pricedAnew(order, goods, { ...terms, discount }, { shippingAddress }).totals.shippingMethod;
  const agreed = order.shippingMethod;
  const shippingMethod = offered?.id === agreed?.id && !agreed?.source ? agreed : offered;
  return { ...withTax(goods, { ...order, shippingMethod }, rates, terms), promotionIds: order.promotionIds };
}
