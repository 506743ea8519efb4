import { fault, found, invalid } from '#core/common/common.errors.js';
import type { ErrorClass } from '#core/common/domain-error.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { LineItemDto, OrderItemDto } from './order-lines.dto.js';
import type { LineRecord, OrderRecord } from './order-record.js';

type Line = Pick<LineRecord, 'id' | 'variantId'>;

export interface StoredUnits {
  lineId: string;
  quantity: number;
}

export interface ChosenUnits<Chosen> {
  line: Chosen;
  quantity: number;
}

/** How many units of a line a shipment, a refund or a return can have, and how it refuses more. */
export interface UnitLimit<Chosen> {
  available: (line: Chosen) => number;
  Refusal: ErrorClass;
  /** Ends the sentence "asks for more than the 2 …". */
  description: string;
}

/**
 * The units that a request's `items` name, in the order of the lines. Without `items`, all that are available. A
 * variant that is on several lines takes from the earlier ones first.
 */
export function chooseUnits<Chosen extends Line>(
  lines: Chosen[],
  items: OrderItemDto[] | undefined,
  { available, Refusal, description }: UnitLimit<Chosen>,
): ChosenUnits<Chosen>[] {
  const chosen = lines.map((line) => ({ line, limit: available(line), quantity: items ? 0 : available(line) }));
  const named = (items ?? []).map((item, index) => ({ item, index, matches: matching(chosen, item, index) }));

  for (const { item, index, matches } of named) {
    let left = item.quantity;
    for (const match of matches) {
      const taken = Math.min(left, match.limit - match.quantity);
      match.quantity += taken;
      left -= taken;
    }
    if (left === 0) continue;
    const limit = sumOf(matches.map((match) => match.limit));
    const error = fault(`items.${index}.quantity`, Refusal.code, `asks for more than the ${limit} ${description}`);
    throw new Refusal(undefined, [{ ...error, id: item.lineId ?? item.variantId, available: limit }]);
  }
  return chosen.filter(({ quantity }) => quantity > 0).map(({ line, quantity }) => ({ line, quantity }));
}

/** How a shipment or a return stores its units. */
export function toLineUnits({ line, quantity }: ChosenUnits<Line>): StoredUnits {
  return { lineId: line.id, quantity };
}

/** Stored units with their lines' names, for an answer. */
export function toLineItems({ lines }: Pick<OrderRecord, 'lines'>, units: StoredUnits[]): LineItemDto[] {
  return units.map(({ lineId, quantity }) => {
    const { variantId, sku, name, options } = found(
      lines.find(({ id }) => id === lineId),
      'line',
    );
    return { lineId, variantId, sku, name, options, quantity };
  });
}

function matching<Entry extends { line: Line }>(entries: Entry[], item: OrderItemDto, index: number): Entry[] {
  const { lineId, variantId } = item;
  if (lineId === undefined && variantId === undefined)
    throw invalid(fault(`items.${index}.variantId`, 'required', 'or lineId is required'));
  const matches = entries.filter(
    ({ line }) => line.id === (lineId ?? line.id) && line.variantId === (variantId ?? line.variantId),
  );
  if (matches.length > 0) return matches;
  throw invalid(fault(`items.${index}.${lineId ? 'lineId' : 'variantId'}`, 'not_found', 'is not in this order'));
}
