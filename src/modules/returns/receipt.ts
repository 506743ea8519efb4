import { found } from '#core/common/common.errors.js';
import type { StoredUnits } from '#modules/orders/order-items.js';
import type { LineRecord } from '#modules/orders/order-record.js';
import { addUnits, keptUnits } from '#modules/orders/order-state.js';

export interface ReceivedUnits {
  lineId: string;
  variantId: string;
  /** The units that no refund has been made for. */
  refundable: number;
  /** The units that no refund has put back in stock. */
  restockable: number;
}

/**
 * What the arrival of a return does to the order's lines. Staff may have refunded, and restocked, some of its units
 * while it was on its way; those are not refunded or restocked a second time.
 */
export function planReceipt(
  lines: LineRecord[],
  items: StoredUnits[],
): { lines: LineRecord[]; units: ReceivedUnits[] } {
  const received = items.map(({ lineId, quantity }) => {
    const line = found(
      lines.find(({ id }) => id === lineId),
      'line',
    );
    const credited = Math.max(0, quantity - keptUnits(line));
    const restocked = Math.min(credited, line.restockedQuantity);
    return {
      counts: {
        lineId,
        returningQuantity: -quantity,
        returnedQuantity: quantity,
        creditedReturnedQuantity: credited,
        restockedQuantity: -restocked,
      },
      units: { lineId, variantId: line.variantId, refundable: quantity - credited, restockable: quantity - restocked },
    };
  });
  return {
    lines: addUnits(
      lines,
      received.map(({ counts }) => counts),
    ),
    units: received.map(({ units }) => units),
  };
}
