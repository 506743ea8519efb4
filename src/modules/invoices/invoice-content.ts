import { isDeepStrictEqual } from 'node:util';
import { addressLines, type PostalAddress } from '#core/common/address.js';
import { fault, invalid } from '#core/common/common.errors.js';
import type { Language, StoreSettings } from '#core/config/store-settings.js';
import type { OrderRecord } from '#modules/orders/order-record.js';
import type { OrderStatus } from '#modules/orders/order-state.js';

// What a document says. It is copied from the order and the store when it is issued, and is stored data.

export interface InvoiceLine {
  /** `amount` is money that was refunded without units. */
  kind: 'goods' | 'shipping' | 'amount' | 'rounding';
  name: string;
  sku: string | null;
  quantity: number;
  /** Without tax, as is `net`. */
  discounts: { name: string; amount: number }[];
  /** Of all its units, after the discounts. */
  net: number;
  tax: number;
  /** `null` where no rate applied. */
  percent: number | null;
}

export type Seller = Pick<StoreSettings, 'name' | 'color' | 'email' | 'phone' | 'legalNotice'> & {
  address: PostalAddress;
  vatId: string;
};

/** The parts of an order that name its buyer, and that erasure removes. */
export type BuyerDetails = Pick<OrderRecord, 'shippingAddress' | 'billingAddress' | 'taxExemption'>;

export interface Buyer {
  billedTo: PostalAddress;
  /** Staff named `billedTo` for an invoice, so it is not the order's. */
  isNamedByStaff?: boolean;
  shipsTo: PostalAddress;
  taxExemption: OrderRecord['taxExemption'];
}

export interface InvoiceContent {
  language: Language;
  timeZone: string;
  seller: Seller;
  buyer: Buyer;
  order: { number: string; placedAt: string; paidAt: string | null; shippedAt: string | null };
  /** The document that this one credits, replaces or reverses. */
  preceding: { id: string; number: string; issuedAt: string } | null;
  lines: InvoiceLine[];
  /** The money that has moved, if any has. It differs from the total where a provider cannot move the last decimal. */
  paid: number | null;
  /** Only on an invoice that is still to be paid. */
  terms: { dueAt: string; instructions: string | null } | null;
}

/** Nothing, while the store lacks its address or its VAT id. */
export function sellerOf({
  name,
  color,
  email,
  phone,
  legalNotice,
  address,
  vatId,
}: StoreSettings): Seller | undefined {
  return address && vatId
    ? { name, color, email, phone, legalNotice, address: postalPartOf(address), vatId }
    : undefined;
}

interface BuyerChanges {
  billingAddress?: PostalAddress;
  vatId?: string;
}

/** The order's buyer, with what staff mended on its last invoice, and what they mend now. */
export function buyerOf(details: BuyerDetails, before?: Buyer, { billingAddress, vatId }: BuyerChanges = {}): Buyer {
  const named = billingAddress ?? (before?.isNamedByStaff ? before.billedTo : undefined);
  const exemption =
    before?.taxExemption && before.taxExemption.kind === details.taxExemption?.kind
      ? before.taxExemption
      : details.taxExemption;
  if (vatId !== undefined && !exemption)
    throw invalid(fault('vatId', 'conflict', 'is only for an order that is exempt or reverse-charged'));
  return {
    billedTo: postalPartOf(named ?? details.billingAddress ?? details.shippingAddress),
    isNamedByStaff: named !== undefined,
    shipsTo: postalPartOf(details.shippingAddress),
    taxExemption: exemption && vatId !== undefined ? { ...exemption, vatId } : exemption,
  };
}

/** What a document still knows of an order whose buyer was erased. */
export function detailsOf({ billedTo, shipsTo, taxExemption }: Buyer): BuyerDetails {
  return { billingAddress: billedTo, shippingAddress: shipsTo, taxExemption };
}

export function orderFactsOf({ number, placedAt, history }: Readonly<OrderRecord>): InvoiceContent['order'] {
  const reached = (status: OrderStatus): string | null => history.find((step) => step.status === status)?.at ?? null;
  return { number, placedAt, paidAt: reached('paid'), shippedAt: reached('shipped') };
}

export function isSameAddress(a: PostalAddress, b: PostalAddress): boolean {
  return isDeepStrictEqual(addressLines(a), addressLines(b));
}

/** A document can never be erased, so it keeps no phone number. */
export function postalPartOf(address: PostalAddress): PostalAddress {
  const { name, company, line1, line2, city, region, postalCode, country } = address;
  return { name, company, line1, line2, city, region, postalCode, country };
}
