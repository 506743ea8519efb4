import type { AddressDto } from '#modules/orders/address.dto.js';

// An order as a file has it, whichever shop wrote that. Amounts are in minor units.

export interface FileItem {
  name: string;
  sku: string | null;
  quantity: number;
  unitPrice: number;
  /** What the file takes off this line alone. */
  discount: number;
  isShipped: boolean;
}

export interface FileAmounts {
  /** Without one, it is worked out. */
  total: number | undefined;
  /** The goods after their discounts, where the file has that. */
  discountedGoods: number | undefined;
  discount: number;
  shipping: number;
  /** Of the goods and the shipping, unless `mayLackShippingTax`. */
  tax: number;
  shippingTax: number;
  mayLackShippingTax: boolean;
}

export interface FileOrder {
  row: number;
  /** As the old shop showed it, such as #1001. */
  number: string;
  email: string;
  placedAt: string;
  /** Null if it was never paid. */
  paidAt: string | null;
  shippedAt: string;
  isCancelled: boolean;
  refunded: number | 'all';
  items: FileItem[];
  amounts: FileAmounts;
  discountCode: string | null;
  shippingAddress: AddressDto;
  billingAddress: AddressDto | null;
  note: string | null;
  metadata: Record<string, string>;
}
