import { fault, invalid } from '#core/common/common.errors.js';
import type { DomainError, ErrorClass, FieldError } from '#core/common/domain-error.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { InsufficientStock } from '#modules/catalog/catalog.errors.js';
import type { Offer } from '#modules/catalog/variants/variants.service.js';
import type { LinePrice } from '#modules/pricing/price.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { OrderLineDto } from '../orders.dto.js';
import { NotForSale, OverMaxPerOrder } from '../orders.errors.js';
import type { CartItemDto } from './cart.dto.js';

export type CartLine = Offer & { quantity: number; unitPrice: number; total: number };

/** A cart's lines, one for each variant, or a refusal that names every item at fault. */
export function linesOf(items: CartItemDto[], offers: Offer[]): CartLine[] {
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
      lines.set(id, { ...offer, quantity, unitPrice: offer.price, total: quantity * offer.price });
      units.set(offer.productId, asked + (units.get(offer.productId) ?? 0));
    }
  });
  if (unknown.length > 0) throw invalid(...unknown);
  if (unsold.length > 0) throw new NotForSale(undefined, unsold);

  const cart = [...lines.values()];
  assertWithinLimit(sumOf(cart.map((line) => line.total)));
  const over = cart.flatMap(({ id, productId, maxPerOrder: most }): [string, number][] =>
    most !== null && most < (units.get(productId) ?? 0) ? [[id, most]] : [],
  );
  if (over.length > 0) throw tooMany(OverMaxPerOrder, 'that one order may have of its product', items, new Map(over));
  const short = cart.flatMap(({ id, stock, quantity }): [string, number][] =>
    stock !== null && stock < quantity ? [[id, stock]] : [],
  );
  if (short.length > 0) throw shortage(items, new Map(short));
  return cart;
}

export function assertWithinLimit(total: number): void {
  if (total > MAX_MONEY) throw invalid(fault('items', 'out_of_range', `must not total more than ${MAX_MONEY}`));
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

export function toLineDto(line: CartLine & LinePrice): OrderLineDto {
  const { id: variantId, productId, sku, name, options, quantity } = line;
  const { unitPrice, total, discountTotal, taxTotal, taxRate } = line;
  const amounts = { unitPrice, total, discountTotal, taxTotal, taxRate };
  return { variantId, productId, sku, name, options, quantity, ...amounts, refundedQuantity: 0 };
}
