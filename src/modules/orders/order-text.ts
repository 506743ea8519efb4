// An order in words, for mails, pages and files alike.
import { Locale } from '#core/language/locale.js';
import { Translator } from '#core/language/translator.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { TotalsDto } from '#modules/pricing/totals.dto.js';
import { de } from './messages/de.js';
import { en } from './messages/en.js';
import { es } from './messages/es.js';
import { fr } from './messages/fr.js';
import type { OrderLineDto } from './order-lines.dto.js';

export function titleOf({ name, options }: Pick<OrderLineDto, 'name' | 'options'>): string {
  return [name, ...Object.values(options)].join(', ');
}

/** The rows below the lines, without those that the order does not have. */
export function totalsOf(
  order: TotalsDto,
  lines: Pick<OrderLineDto, 'adjustments'>[],
  locale: Pick<Locale, 'language' | 'timeZone'> = { language: 'en', timeZone: 'UTC' },
): [label: string, amount: number, isTotal?: true][] {
  const t = new Translator({ en, de, fr, es }, locale);
  const { discountCode, shippingMethod, taxTotal, pricesIncludeTax } = order;
  const promotions = new Map<string, number>();
  for (const { source, name, amount } of lines.flatMap((line) => line.adjustments))
    if (source === 'promotion') promotions.set(name, amount + (promotions.get(name) ?? 0));
  const rows: ([string, number, true?] | false)[] = [
    ...[...promotions].map(([name, amount]): [string, number] => [name, -amount]),
    discountCode !== null && [
      t.text('discount', { code: discountCode }),
      -(order.discountTotal - sumOf([...promotions.values()])),
    ],
    shippingMethod !== null && [t.text('shipping', shippingMethod), order.shippingTotal],
    taxTotal > 0 && !pricesIncludeTax && [t.text('tax'), taxTotal],
    [t.text('total'), order.total, true],
    taxTotal > 0 && pricesIncludeTax && [t.text('includedTax'), taxTotal],
  ];
  return rows.filter((row) => row !== false);
}

/** "2 x Stoneware mug, Blue". */
export function unitsText(item: Pick<OrderLineDto, 'name' | 'options' | 'quantity'>): string {
  return `${item.quantity} x ${titleOf(item)}`;
}
