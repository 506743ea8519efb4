import { RateLimited, ValidationFailed } from '#core/common/common.errors.js';
import { DomainError, type FieldError } from '#core/common/domain-error.js';
import { InsufficientStock } from '#modules/catalog/catalog.errors.js';
import type { CartLine } from '#modules/orders/checkout/cart.js';
import { NotForSale, OverMaxPerOrder } from '#modules/orders/orders.errors.js';
import { PricingUnavailable } from '#modules/pricing/pricing.errors.js';
import type { StoredItem } from './cart.entity.js';
import { CartProblemDto } from './carts.dto.js';

// Turns what an order would be refused with into a cart's problems. Nothing here does I/O.

const LINE_MESSAGES: Record<string, (available: number) => string> = {
  [InsufficientStock.code]: (left) =>
    left === 0 ? 'This is sold out.' : `Only ${left} ${left === 1 ? 'is' : 'are'} left.`,
  [OverMaxPerOrder.code]: (most) => `One order may have at most ${most} of this product.`,
};

export function itemProblems(items: StoredItem[], lines: CartLine[], refusals: DomainError[]): CartProblemDto[] {
  const unsold = items
    .filter(({ variantId }) => !lines.some(({ id }) => id === variantId))
    .map(({ variantId }) => ({
      code: NotForSale.code,
      field: 'items',
      variantId,
      message: 'This is no longer for sale.',
    }));
  const tooMany = refusals.flatMap(({ kind: { code }, errors = [] }) =>
    errors.flatMap(({ id: variantId, available = 0 }) => {
      const message = LINE_MESSAGES[code]?.(available);
      return message ? { code, field: 'items', variantId, available, message } : [];
    }),
  );
  return [...unsold, ...tooMany];
}

/** `field` is what the cart must be priced without. */
export function pricingProblem({ kind, errors = [], message }: DomainError): CartProblemDto | undefined {
  const { code } = kind;
  const field = errors[0]?.field.split('.')[0];
  if (kind === RateLimited) return { code, field: 'discountCode', message: 'Too many wrong codes. Try again later.' };
  if (kind === PricingUnavailable) return { code, field: 'shippingAddress', message };
  if (kind === ValidationFailed && field === 'discountCode') return { code, field, message: 'This code is not known.' };
  return field ? { code, field, message } : undefined;
}

export function regionProblem({ code }: FieldError): CartProblemDto {
  const message = code === 'required' ? 'Choose a state or region.' : 'This state or region is not known.';
  return { code: ValidationFailed.code, field: 'shippingAddress', message: `${message} The tax depends on it.` };
}
