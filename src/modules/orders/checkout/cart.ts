import { randomUUID } from 'node:crypto';
import { fault, invalid } from '#core/common/common.errors.js';
import type { DomainError, ErrorClass, FieldError } from '#core/common/domain-error.js';
import { formatMoney } from '#core/common/money.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { InsufficientStock } from '#modules/catalog/catalog.errors.js';
import { unitPriceOf } from '#modules/catalog/price-lists/unit-price.js';
import type { Offer } from '#modules/catalog/variants/variants.service.js';
import { netOf, type Priced } from '#modules/pricing/price.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { CartFacts } from '#modules/pricing/sources/source.js';
import type { LineRecord } from '../order-record.js';
import { UNTOUCHED_UNITS } from '../order-state.js';
import { NotForSale, OverMaxPerOrder } from '../orders.errors.js';
import type { CartItemDto } from './cart.dto.js';

export type CartLine = Offer & { quantity: number; unitPrice: number; total: number };

/** A cart's lines, one for each variant, or a refusal that names every item at fault. The stock is only looked at. */
export function linesOf(items: CartItemDto[], offers: Offer[], currency: string): CartLine[] {
  const { lines, refusals } = inspectItems(items, offers, currency);
  if (refusals[0]) throw refusals[0];
  return lines;
}

/** The lines of the items that are for sale, and every reason to refuse an order of them all. */
export function inspectItems(
  items: CartItemDto[],
  offers: Offer[],
  currency: string,
): { lines: CartLine[]; refusals: DomainError[] } {
  const offered = new Map(offers.map((offer) => [offer.id, offer]));
  const lines = new Map<string, CartLine>();
  const units = new Map<string, number>();
  const unknown: FieldError[] = [];
  const unsold: FieldError[] = [];

  items.forEach(({ variantId: id, quantity: asked }, index) => {
    const offer = offered.get(id);
    const field = `items.${index}.variantId`;
    if (!offer) {
      unknown.push({ ...fault(field, 'not_found', 'is not the id of a variant'), id });
    } else if (offer.price === null) {
      unsold.push({ ...fault(field, NotForSale.code, 'is not for sale'), id });
    } else {
      const quantity = asked + (lines.get(id)?.quantity ?? 0);
      const unitPrice = unitPriceOf(offer, quantity) ?? offer.price;
      lines.set(id, { ...offer, quantity, unitPrice, total: quantity * unitPrice });
      units.set(offer.productId, asked + (units.get(offer.productId) ?? 0));
    }
  });
  const cart = [...lines.values()];
  const over = cart.flatMap(({ id, productId, maxPerOrder: most }): [string, number][] =>
    most !== null && most < (units.get(productId) ?? 0) ? [[id, most]] : [],
  );

  const short = cart.flatMap(({ id, stock, backorder, quantity }): [string, number][] =>
    stock !== null && stock < quantity && !backorder ? [[id, stock]] : [],
  );
  const refusals = [
    unknown.length > 0 && invalid(...unknown),
    unsold.length > 0 && new NotForSale(undefined, unsold),
    sumOf(cart.map((line) => line.total)) > MAX_MONEY && totalTooLarge(currency),
    over.length > 0 && tooMany(OverMaxPerOrder, 'that one order may have of its product', items, new Map(over)),
    short.length > 0 && shortage(items, new Map(short)),
  ];
  return { lines: cart, refusals: refusals.filter((refusal) => refusal !== false) };
}

export function assertWithinLimit(total: number, currency: string): void {
  if (total > MAX_MONEY) throw totalTooLarge(currency);
}

function totalTooLarge(currency: string): DomainError {
  return invalid(fault('items', 'out_of_range', `must not total more than ${formatMoney(MAX_MONEY, currency)}`));
}

/** The refusal that names each item whose variant is in `left`. */
export function shortage(items: CartItemDto[], left: Map<string, number>): DomainError {
  return tooMany(InsufficientStock, 'left', items, left);
}

function tooMany(Refusal: ErrorClass, what: string, items: CartItemDto[], most: Map<string, number>): DomainError {
  const errors = items.flatMap(({ variantId }, index) => {
    const available = most.get(variantId);
    if (available === undefined) return [];
    const complaint = `asks for more of ${variantId} than the ${available} ${what}`;
    return { ...fault(`items.${index}.quantity`, Refusal.code, complaint), id: variantId, available };
  });
  return new Refusal(undefined, errors);
}

export function toLineRecords({ lines, totals }: Pick<Priced<CartLine>, 'lines' | 'totals'>): LineRecord[] {
  return lines.map((line, position) => {
    const { id: variantId, productId, categoryId, categoryName, sku, name, options, quantity } = line;
    const { unitPrice, total, adjustments, discountTotal, taxTotal, taxRate } = line;
    return {
      ...{ id: randomUUID(), position, variantId, productId, categoryId, categoryName, sku, name, options, quantity },
      ...{ unitPrice, total, adjustments, discountTotal, taxTotal, taxRate },
      ...UNTOUCHED_UNITS,
      backorderedQuantity: line.backorder ? Math.max(0, quantity - (line.stock ?? quantity)) : 0,
      revenue: netOf(line, totals.pricesIncludeTax),
    };
  });
}

/** For `.catch()` on a unit of work that writes lines. Their variants are checked at the commit. */
export const onVariantDeleted = onConstraint({
  order_lines_variant_id_fkey: () => NotForSale.at('items', 'An item was deleted while the order was being placed.'),
});

/** What the sources are told of a cart. */
export function factsOf(
  lines: CartLine[],
  { currency, shippingAddress, customerId }: Omit<CartFacts, 'items' | 'subtotal'>,
): CartFacts {
  const items = lines.map(({ id: variantId, productId, sku, name, taxClass, quantity, unitPrice }) => ({
    ...{ variantId, productId, sku, name, taxClass, quantity, unitPrice },
  }));
  return { items, subtotal: sumOf(lines.map((line) => line.total)), currency, shippingAddress, customerId };
}
