import type { Locale } from '#core/language/locale.js';
import type { OrderLineDto } from '#modules/orders/order-lines.dto.js';
import { totalsOf } from '#modules/orders/order-text.js';
import type { TotalsDto } from '#modules/pricing/totals.dto.js';
import type { Visit } from '../visit.js';

/** The rows below the lines of a cart or an order, as the theme's snippet `sums` takes them. */
export function sumsOf(
  visit: Visit,
  priced: TotalsDto & { items: Pick<OrderLineDto, 'adjustments'>[] },
  locale: Locale,
): object[] {
  const rows = totalsOf(priced, priced.items, locale).map(([label, amount, isTotal]) => ({ label, amount, isTotal }));
  return [{ label: visit.text('Subtotal'), amount: priced.subtotal }, ...rows];
}
