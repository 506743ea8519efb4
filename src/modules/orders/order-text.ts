// An order in words, for mails, pages and files alike.
import type { TotalsDto } from '#modules/pricing/totals.dto.js';
import type { AddressDto } from './address.dto.js';
import type { OrderLineDto } from './orders.dto.js';

export function titleOf({ name, options }: Pick<OrderLineDto, 'name' | 'options'>): string {
  return [name, ...Object.values(options)].join(', ');
}

/** The rows below the lines, without those that the order does not have. */
export function totalsOf(order: TotalsDto): [label: string, amount: number][] {
  const { discountCode, shippingMethod, taxTotal, pricesIncludeTax } = order;
  const rows: ([string, number] | false)[] = [
    discountCode !== null && [`Discount ${discountCode}`, -order.discountTotal],
    shippingMethod !== null && [`Shipping, ${shippingMethod.name}`, order.shippingTotal],
    taxTotal > 0 && !pricesIncludeTax && ['Tax', taxTotal],
    ['Total', order.total],
    taxTotal > 0 && pricesIncludeTax && ['Of which tax', taxTotal],
  ];
  return rows.filter((row) => row !== false);
}

export function addressLines({ name, line1, line2, city, region, postalCode, country }: AddressDto): string[] {
  return [name, line1, line2 ?? '', [city, region, postalCode].filter(Boolean).join(' '), country].filter(Boolean);
}
