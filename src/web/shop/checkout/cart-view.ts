import { hash } from 'node:crypto';
import { pathOf } from '#core/common/shop-paths.js';
import type { CartDto, CartProblemDto } from '#modules/carts/carts.dto.js';
import { InsufficientStock } from '#modules/catalog/catalog.errors.js';
import { OverMaxPerOrder } from '#modules/orders/orders.errors.js';
import {
  DiscountNotApplicable,
  DiscountUsedUp,
  PricingUnavailable,
  ShippingUnavailable,
} from '#modules/pricing/pricing.errors.js';
import { withoutHost } from '#web/kit/theme/pictures.js';
import type { Visit } from '#web/kit/visit.js';

/** A cart's lines, as the theme's snippet `line` takes them. */
export function linesOf(visit: Visit, { items, problems }: CartDto): object[] {
  return items.map((item) => {
    const problem = problems.find(({ variantId }) => variantId === item.variantId);
    return {
      ...item,
      url: item.slug && `${pathOf('product', item.slug)}?variant=${item.variantId}`,
      thumbnail: withoutHost(item.imageUrl),
      problem: problem && {
        message: problemText(visit, problem),
        // The limit of an order counts a product's variants together, so taking that many of one may not be enough.
        available: problem.available !== undefined && problem.available < item.quantity ? problem.available : 0,
      },
    };
  });
}

/** Changes with the cart's goods, so that a form can say which ones its shopper saw. */
export function contentsOf({ id, items }: CartDto): string {
  return hash('sha1', JSON.stringify([id, items.map(({ variantId, quantity }) => [variantId, quantity])]), 'base64url');
}

/** A problem in the shopper's words and language. */
export function problemText({ text, format }: Visit, { code, message, available: count = 0 }: CartProblemDto): string {
  if (code === InsufficientStock.code)
    return count === 0 ? text('This is sold out.') : text('Only {count} left.', { count });
  if (code === OverMaxPerOrder.code) return text('One order may have at most {count} of this product.', { count });
  if (code === ShippingUnavailable.code) return text('We cannot ship this order to that address.');
  if (code === PricingUnavailable.code) return text('We cannot work out shipping and tax just now. Please try again.');
  const kind = [DiscountNotApplicable, DiscountUsedUp].find((one) => one.code === code);
  return kind ? format.error({ kind, message }) : text(message);
}
