import type { StoredItem } from './cart.entity.js';
import { MAX_LINES, MAX_QUANTITY } from './carts.dto.js';

/** One line for each variant, in the order in which they were first added. */
export function withItemsAdded(items: StoredItem[], added: StoredItem[]): StoredItem[] {
  const lines = new Map(items.map((item) => [item.variantId, item]));
  for (const item of added)
    lines.set(item.variantId, { ...item, quantity: item.quantity + (lines.get(item.variantId)?.quantity ?? 0) });
  return [...lines.values()];
}

/** Says which of an order's limits these items exceed, if any. */
export function overLimit(items: StoredItem[]): string | undefined {
  if (items.length > MAX_LINES) return `must be at most ${MAX_LINES} different variants`;
  return items.some(({ quantity }) => quantity > MAX_QUANTITY)
    ? `must have at most ${MAX_QUANTITY} units each`
    : undefined;
}
