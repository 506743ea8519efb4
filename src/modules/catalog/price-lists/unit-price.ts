import { QuantityPriceDto } from './price-lists.dto.js';

/** The lowest price that applies to this many units, or `null` if the variant is not for sale. */
export function unitPriceOf(
  { price, listPrices }: { price: number | null; listPrices: QuantityPriceDto[] },
  quantity: number,
): number | null {
  if (price === null) return null;
  return listPrices.reduce(
    (lowest, listed) => (quantity >= listed.minQuantity ? Math.min(lowest, listed.price) : lowest),
    price,
  );
}
