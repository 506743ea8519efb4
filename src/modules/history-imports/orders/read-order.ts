import { hash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { fold, truncate } from '#core/common/fold.js';
import type { AddressDto } from '#modules/orders/address.dto.js';
import { sumOf } from '#modules/pricing/shares.js';
import { headerKey } from '#modules/product-files/reading/headers.js';
import type { Line } from '#modules/product-files/reading/read-lines.js';
import type { Sheet } from '#modules/product-files/reading/sheet.js';
import { addressPartsOf, emailOf, isWhole } from '../reading/people.js';
import type { FileAmounts, FileOrder } from './file-order.js';
import { type OrderCells, UnusableCell } from './order-cells.js';
import { itemsIn } from './read-items.js';

const MAX_ITEMS = 1000;

/** Shopify's financial statuses, and WooCommerce's in the languages that its plugins write them in. */
const STATES = Object.entries({
  shipped:
    /^(completed?|shipped|delivered|abgeschlossen|fertiggestellt|terminee?|completado|completato|afgerond|concluido|выполнен)$/,
  paid: /^(paid|partially refunded|processing|in bearbeitung|en cours|procesando|in lavorazione|in behandeling|processando|обработка)$/,
  refunded: /^(refunded|ruckerstattet|remboursee?|reembolsado|rimborsato|terugbetaald|возвращен)$/,
  waiting:
    /^(pending( payment)?|on hold|authorized|partially paid|unpaid|in wartestellung|zahlung ausstehend|(en )?attente( paiement)?|en espera|pendiente de pago|in sospeso|in de wacht|aguardando|на удержании)$/,
  unpaid:
    /^(cancell?ed|failed|voided|expired|storniert|fehlgeschlagen|annulee?|echouee?|cancelado|fallido|annullato|fallito|geannuleerd|mislukt|отменен)$/,
});

/** ZZ is the code that ISO 3166 leaves for an unknown country. */
const NO_ADDRESS = { name: 'Unknown', line1: 'No address in the imported order', city: 'Unknown', country: 'ZZ' };

/** An order's own fields stand in its first row, and its items in all of them. Throws `UnusableCell`. */
export function readOrder(cells: OrderCells, number: string, lines: [Line, ...Line[]]): FileOrder {
  const { sheet } = cells;
  const first = lines.find((line) => sheet.text(line, 'status')) ?? lines[0];
  const shifted = lines.find((line) => line.overflows);
  if (shifted) throw new UnusableCell(shifted, 'number', 'Its cells may have shifted');
  const status = fold(sheet.text(first, 'status') ?? '')
    .replace(/^wc-|\.$/g, '')
    .replace(/[_-]/g, ' ');
  const state = STATES.find(([, pattern]) => pattern.test(status))?.[0];
  if (!state) throw new UnusableCell(first, 'status', `The status "${truncate(status, 30)}" is not known`);
  const placedAt = cells.time(first, 'placedAt') ?? cells.time(first, 'paidAt');
  if (!placedAt) throw new UnusableCell(first, 'placedAt', 'There is no date');

  const shippedAt = cells.time(first, 'shippedAt');
  const isShipped = sheet.has('fulfilment')
    ? headerKey(sheet.text(first, 'fulfilment') ?? '') === 'fulfilled'
    : state === 'shipped' || shippedAt !== undefined;
  const items = lines.flatMap((line) => itemsIn(cells, line, isShipped));
  if (items.length > MAX_ITEMS) throw new UnusableCell(first, 'number', `It has more than ${MAX_ITEMS} lines`);
  const [isPaid, isCancelled] = [!['waiting', 'unpaid'].includes(state), Boolean(sheet.text(first, 'cancelledAt'))];
  const paidAt = isPaid ? (cells.time(first, 'paidAt') ?? placedAt) : null;
  const [amounts, refunded] = [amountsOf(cells, first), refundedOf(cells, first)];

  if (state === 'waiting' && !isCancelled)
    sheet.warn(first, 'status', 'It was not paid yet, so it is cancelled here. Import it again once it is paid.');
  if (state === 'paid' && !isCancelled && items.some((item) => !item.isShipped))
    sheet.warn(
      first,
      'status',
      'It was not wholly shipped, and nothing of it ships from here. Finish it in the old shop.',
    );
  const { isPlaceholder, ...addresses } = addressesOf(sheet, first);
  const email = emailOf(sheet, first);
  const note = truncate(sheet.raw(first, 'note')?.trim() ?? '', 2000);
  const methods = ['paymentMethod', 'shippingMethod'].flatMap((field) => {
    const text = sheet.text(first, field, 500);
    return text ? [[field, text] as const] : [];
  });
  return {
    ...{ row: first.row, number, placedAt, paidAt, items, amounts, ...addresses },
    // No mail can reach .invalid.
    email: email ?? `order-${hash('sha1', number + placedAt).slice(0, 12)}@no-email.invalid`,
    shippedAt: shippedAt ?? paidAt ?? placedAt,
    isCancelled: isCancelled || !isPaid,
    refunded: state === 'refunded' ? 'all' : refunded,
    discountCode: sheet.text(first, 'discountCode', 64) ?? null,
    note: note || null,
    metadata: {
      ...Object.fromEntries(methods),
      ...(isPlaceholder && { placeholderAddress: 'true' }),
      ...(!email && { placeholderEmail: 'true' }),
    },
  };
}

function amountsOf(cells: OrderCells, line: Line): FileAmounts {
  const money = (field: string): number => cells.money(line, field) ?? 0;
  return {
    ...{ total: cells.money(line, 'total'), discountedGoods: cells.money(line, 'discountedGoods') },
    ...{ discount: money('discount'), shipping: money('shipping'), shippingTax: money('shippingTax') },
    tax: money(cells.sheet.has('tax') ? 'tax' : 'someTax'),
    mayLackShippingTax: !cells.sheet.has('tax'),
  };
}

function refundedOf(cells: OrderCells, line: Line): number {
  const packed = [
    ...(cells.sheet.text(line, 'refunds') ?? '').matchAll(/(?:^|[|;{,])"?(?:amount|total)"?:"?(-?[\d.]+)/g),
  ];
  return cells.money(line, 'refunded') ?? sumOf(packed.map(([, amount]) => cells.money(line, 'refunds', amount) ?? 0));
}

/** An order that was not shipped has only a billing address. What neither has is filled with a placeholder. */
function addressesOf(
  sheet: Sheet,
  line: Line,
): Pick<FileOrder, 'shippingAddress' | 'billingAddress'> & { isPlaceholder: boolean } {
  const billing = addressPartsOf(sheet, line, 'billing');
  const given = addressPartsOf(sheet, line, 'shipping');
  const shipping = given.line1
    ? { ...given, name: given.name ?? billing.name, country: given.country ?? billing.country }
    : billing;
  const known = Object.entries(shipping).filter(([, value]) => value);
  const shippingAddress: AddressDto = {
    ...NO_ADDRESS,
    ...(given.name && { name: given.name }),
    ...Object.fromEntries(known),
  };
  return {
    shippingAddress,
    billingAddress: isWhole(billing) && !isDeepStrictEqual(billing, shipping) ? billing : null,
    isPlaceholder: !isWhole(shipping),
  };
}
