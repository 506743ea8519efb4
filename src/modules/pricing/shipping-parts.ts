import { ShippingPartDto, TotalsDto } from './totals.dto.js';

type Shipping = Pick<TotalsDto, 'shippingParts' | 'shippingTaxRate' | 'shippingTotal' | 'shippingTax'>;

/** An order's shipping by tax rate. It is one part unless it follows goods of several rates. */
export function shippingPartsOf(order: Shipping): ShippingPartDto[] {
  return (
    order.shippingParts ?? [{ taxRate: order.shippingTaxRate, total: order.shippingTotal, taxTotal: order.shippingTax }]
  );
}
