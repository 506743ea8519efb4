import { SetMetadata } from '@nestjs/common';
import type { PostalAddress } from '#core/common/address.js';
import type { TaxClass } from '#modules/catalog/products/product.entity.js';

// What a shipping or tax source implements. docs/pricing-sources.md has examples.

/** One line of a cart. Amounts are in the currency's minor unit, before any discount. */
interface CartItem {
  variantId: string;
  productId: string;
  sku: string | null;
  name: string;
  taxClass: TaxClass;
  quantity: number;
  unitPrice: number;
}

/** What a source is asked about. */
export interface CartFacts {
  /** One for each variant. */
  items: CartItem[];
  /** Before any discount. */
  subtotal: number;
  currency: string;
  /** For a stored cart that has only a country so far, the name, the street and the city are empty. */
  shippingAddress: PostalAddress;
  /** `null` for a guest. */
  customerId: string | null;
}

/** One way to ship a cart. */
export interface ShippingOffer {
  /** Names it within its source, the same for every cart. The order keeps it as `shippingMethod.code`. */
  code: string;
  /** What the customer reads. */
  name: string;
  /** In the cart's currency, and with tax where the store's prices include it. */
  price: number;
}

/** A tax, such as `{ name: 'VAT', percent: 19 }`. The percentage has at most four decimals. */
interface Rate {
  name: string;
  percent: number;
}

/** The taxes of one cart. `null` stands for no tax. */
export interface TaxRates {
  /** One for each of the cart's `items`, in their order. */
  items: (Rate | null)[];
  shipping: Rate | null;
}

/** How a source is called. */
export interface SourceOptions {
  /** How long the customer waits for it: 5,000 by default, and at most 30,000. Then its `signal` aborts. */
  timeoutMs?: number;
}

type Ask<Answer> = (cart: CartFacts, signal: AbortSignal) => Promise<Answer> | Answer;
type SourceDecorator<Answer> = <Method extends Ask<Answer>>(
  target: object,
  key: string,
  descriptor: TypedPropertyDescriptor<Method>,
) => void;

export interface Source extends Required<SourceOptions> {
  name: string;
  run: Ask<unknown>;
}

export const SHIPPING_SOURCE = Symbol('shipping source');
export const TAX_SOURCE = Symbol('tax source');

/**
 * Adds the method's offers to the store's own shipping methods. Give none for a cart that you cannot ship. `name` is
 * stored with each order, so never change it.
 *
 * @example
 * ```ts
 * @ShippingSource('bike')
 * offers({ shippingAddress }: CartFacts): ShippingOffer[] {
 *   return shippingAddress.city === 'Berlin' ? [{ code: 'today', name: 'By bike, today', price: 900 }] : [];
 * }
 * ```
 */
export function ShippingSource(name: string, options: SourceOptions = {}): SourceDecorator<ShippingOffer[]> {
  if (!/^[a-z][a-z\d-]{0,39}$/.test(name))
    throw new Error(`The shipping source "${name}" needs a name of lower-case letters, digits and hyphens.`);
  return source(SHIPPING_SOURCE, name, options);
}

/**
 * Takes a cart's tax rates from the method, in place of the store's table. A store can have one.
 *
 * @example
 * ```ts
 * @TaxSource()
 * rates({ items }: CartFacts): TaxRates {
 *   const vat = { name: 'VAT', percent: 19 };
 *   return { items: items.map(({ taxClass }) => (taxClass === 'exempt' ? null : vat)), shipping: vat };
 * }
 * ```
 */
export function TaxSource(options: SourceOptions = {}): SourceDecorator<TaxRates> {
  return source(TAX_SOURCE, 'tax', options);
}

function source(kind: symbol, name: string, { timeoutMs = 5000 }: SourceOptions): MethodDecorator {
  if (!(timeoutMs >= 1 && timeoutMs <= 30_000))
    throw new Error(`The source "${name}" needs a timeoutMs of 1 to 30000.`);
  return SetMetadata(kind, { name, timeoutMs });
}
