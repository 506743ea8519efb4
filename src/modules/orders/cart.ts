import { fault, invalid } from '../../core/errors/common.errors.js';
import type { DomainError, FieldError } from '../../core/errors/domain-error.js';
import { MAX_MONEY } from '../../core/validation/limits.js';
import { InsufficientStock } from '../catalog/catalog.errors.js';
import type { Offer } from '../catalog/variants/variants.service.js';
import type { CartItemDto } from './cart.dto.js';
import type { OrderLineDto, QuoteDto } from './orders.dto.js';
import { NotForSale } from './orders.errors.js';

/** Prices a cart, for a quote and an order alike, or throws with every line at fault. */
export function priceCart(items: CartItemDto[], offers: Offer[], currency: string): QuoteDto {
  const offered = new Map(offers.map((offer) => [offer.id, offer]));
  const lines = new Map<string, OrderLineDto>();
  const unknown: FieldError[] = [];
  const unsold: FieldError[] = [];

  items.forEach(({ variantId, quantity: asked }, index) => {
    const offer = offered.get(variantId);
    const field = `items.${index}.variantId`;
    if (!offer) {
      unknown.push({ ...fault(field, 'not_found', 'is not the id of a variant'), id: variantId });
    } else if (offer.price === null) {
      unsold.push({ ...fault(field, NotForSale.code, 'is not for sale'), id: variantId });
    } else {
      const { productId, sku, name, options, price: unitPrice } = offer;
      const quantity = asked + (lines.get(variantId)?.quantity ?? 0);
      lines.set(variantId, {
        variantId,
        productId,
        sku,
        name,
        options,
        quantity,
        unitPrice,
        total: quantity * unitPrice,
      });
    }
  });
  if (unknown.length > 0) throw invalid(...unknown);
  if (unsold.length > 0) throw new NotForSale(undefined, unsold);

  const subtotal = [...lines.values()].reduce((sum, line) => sum + line.total, 0);
  if (subtotal > MAX_MONEY) throw invalid(fault('items', 'out_of_range', `must not total more than ${MAX_MONEY}`));

  const short = offers.flatMap(({ id, stock }): [string, number][] =>
    stock !== null && stock < (lines.get(id)?.quantity ?? 0) ? [[id, stock]] : [],
  );
  if (short.length > 0) throw shortage(items, new Map(short));

  return {
    currency,
    items: [...lines.values()],
    subtotal,
    discountTotal: 0,
    shippingTotal: 0,
    taxTotal: 0,
    total: subtotal,
  };
}

/** The refusal that names each line whose variant is in `left`. */
export function shortage(items: CartItemDto[], left: Map<string, number>): DomainError {
  const errors = items.flatMap(({ variantId }, index) => {
    const available = left.get(variantId);
    if (available === undefined) return [];
    const complaint = `asks for more of ${variantId} than the ${available} left`;
    return { ...fault(`items.${index}.quantity`, InsufficientStock.code, complaint), id: variantId, available };
  });
  return new InsufficientStock(undefined, errors);
}
