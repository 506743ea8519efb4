import type { PostalAddress } from '#core/common/address.js';
import * as is from './setting-parsers.js';

export const LANGUAGES = ['en', 'de', 'fr', 'es'] as const;
export type Language = (typeof LANGUAGES)[number];

export const TAX_ROUNDINGS = ['line', 'rate'] as const;
export type TaxRounding = (typeof TAX_ROUNDINGS)[number];

/** What the shopkeeper decides. It is kept in the database, and `PATCH /store` documents each field. */
export interface StoreSettings {
  name: string;
  /** Changes with the logo, and is `null` without one. */
  logoId: string | null;
  color: string;
  storefront: boolean;
  email: string | null;
  phone: string | null;
  address: PostalAddress | null;
  vatId: string | null;
  legalNotice: string | null;
  language: Language;
  timeZone: string;
  currency: string;
  pricesIncludeTax: boolean;
  taxRounding: TaxRounding;
  netPricesWithoutTax: boolean;
  invoices: boolean;
  paymentInstructions: string | null;
  guestOrders: boolean;
  ordersNeedVerifiedEmail: boolean;
  maxUnpaidOrders: number;
  maxUnpaidUnits: number | null;
  orderHoldSeconds: number;
  transferHoldSeconds: number | null;
  returnWindowDays: number;
  lowStockThreshold: number;
  newOrderRecipients: string[];
  requireStaffSecondFactor: boolean;
}

/** The environment variables that win over the database while they are set. */
export const STORE_VARIABLES = {
  name: 'STORE_NAME',
  timeZone: 'STORE_TIME_ZONE',
  currency: 'STORE_CURRENCY',
  pricesIncludeTax: 'PRICES_INCLUDE_TAX',
  paymentInstructions: 'PAYMENT_INSTRUCTIONS',
  guestOrders: 'GUEST_ORDERS',
  ordersNeedVerifiedEmail: 'ORDERS_NEED_VERIFIED_EMAIL',
  maxUnpaidOrders: 'MAX_UNPAID_ORDERS',
  orderHoldSeconds: 'ORDER_HOLD_SECONDS',
  returnWindowDays: 'RETURN_WINDOW_DAYS',
  lowStockThreshold: 'LOW_STOCK_THRESHOLD',
} as const;

export type StoreVariableField = keyof typeof STORE_VARIABLES;

type ReadVariable = <Value>(
  name: (typeof STORE_VARIABLES)[StoreVariableField],
  parse: is.Parser<Value>,
) => Value | undefined;

/** The store's settings that the environment sets. */
export function readStoreVariables(read: ReadVariable): Partial<StoreSettings> {
  const values: Partial<StoreSettings> & Record<StoreVariableField, unknown> = {
    currency: read('STORE_CURRENCY', is.currency),
    timeZone: read('STORE_TIME_ZONE', is.timeZone),
    name: read('STORE_NAME', is.oneLine),
    lowStockThreshold: read('LOW_STOCK_THRESHOLD', is.integer(0, 1_000_000)),
    ordersNeedVerifiedEmail: read('ORDERS_NEED_VERIFIED_EMAIL', is.flag),
    guestOrders: read('GUEST_ORDERS', is.flag),
    maxUnpaidOrders: read('MAX_UNPAID_ORDERS', is.integer(1, 1_000_000)),
    orderHoldSeconds: read('ORDER_HOLD_SECONDS', is.integer(1, 365 * 86_400)),
    returnWindowDays: read('RETURN_WINDOW_DAYS', is.integer(0, 3650)),
    pricesIncludeTax: read('PRICES_INCLUDE_TAX', is.flag),
    paymentInstructions: read('PAYMENT_INSTRUCTIONS', is.textOfLength(1, 2000)),
  };
  return Object.fromEntries(Object.entries<unknown>(values).filter(([, value]) => value !== undefined));
}

export function withStoreDefaults(
  chosen: Partial<StoreSettings>,
  { hasStripe }: { hasStripe: boolean },
): StoreSettings {
  return {
    name: 'Tillhouse',
    logoId: null,
    color: '#1f6f5c',
    // A migration switches it on in a store that has never run.
    storefront: false,
    email: null,
    phone: null,
    address: null,
    vatId: null,
    legalNotice: null,
    language: 'en',
    timeZone: 'UTC',
    currency: 'USD',
    pricesIncludeTax: false,
    taxRounding: 'line',
    netPricesWithoutTax: false,
    invoices: false,
    paymentInstructions: null,
    guestOrders: !chosen.ordersNeedVerifiedEmail,
    ordersNeedVerifiedEmail: false,
    maxUnpaidOrders: 10,
    maxUnpaidUnits: null,
    orderHoldSeconds: hasStripe ? 3600 : 3 * 86_400,
    transferHoldSeconds: null,
    returnWindowDays: 30,
    lowStockThreshold: 5,
    newOrderRecipients: [],
    requireStaffSecondFactor: false,
    ...chosen,
  };
}
