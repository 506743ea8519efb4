import { shareOf, sumOf } from '#modules/pricing/shares.js';
import { owedUnits, type RefundedOrder, shippingBalances } from './refund-plan.js';
import type { Refund } from './refund.entity.js';

export function hasNotFailed({ status }: Pick<Refund, 'status'>): boolean {
  return status !== 'failed';
}

/**
 * What is still owed for each failed refund of one payment. Units are owed until a refund names them, shipping until
 * it is refunded, and an amount until later amounts cover it. Together they never exceed what is left of the payment.
 */
export function owedAmounts(order: RefundedOrder, paid: number, refunds: Refund[]): Map<Refund, number> {
  const standing = refunds.filter(hasNotFailed);
  const failed = refunds
    .filter((refund) => !hasNotFailed(refund) && !refund.undone)
    .sort((a, b) => Number(a.failedAt) - Number(b.failedAt));
  const uncovered = uncoveredAmounts(failed, refunds);

  const unitsLeft = new Map(order.lines.map((line) => [line.id, owedUnits(line, standing)]));
  let shippingLeft = sumOf(shippingBalances(order, standing).map(({ net, tax }) => net + tax));
  let moneyLeft = Math.max(0, paid - sumOf(standing.map(({ amount }) => amount)));

  function owedForUnits({ items, shippingTotal }: Refund): number {
    const shipping = Math.min(shippingTotal, shippingLeft);
    shippingLeft -= shipping;
    const owed = items.map(({ lineId, quantity, total }) => {
      const left = unitsLeft.get(lineId) ?? 0;
      unitsLeft.set(lineId, Math.max(0, left - quantity));
      return quantity === 0 ? total : shareOf(total, Math.min(quantity, left), quantity);
    });
    return shipping + sumOf(owed);
  }

  // The latest failure goes first: where a second try failed too, that one is listed.
  return new Map(
    failed.toReversed().map((refund) => {
      const owed = Math.min(uncovered.get(refund) ?? owedForUnits(refund), refund.amount, moneyLeft);
      moneyLeft -= owed;
      return [refund, owed];
    }),
  );
}

/** Each refund by amount covers the failures before it, oldest first. If it fails itself, it is owed in their place. */
function uncoveredAmounts(failed: Refund[], refunds: Refund[]): Map<Refund, number> {
  const covers = refunds
    .filter(({ byAmount, undone }) => byAmount && !undone)
    .map(({ createdAt, amount }) => ({ createdAt, amount }));
  return new Map(
    failed
      .filter(({ byAmount }) => byAmount)
      .map((refund) => {
        let owed = refund.amount;
        for (const cover of covers.filter(({ createdAt }) => Number(createdAt) > Number(refund.failedAt))) {
          const used = Math.min(owed, cover.amount);
          cover.amount -= used;
          owed -= used;
        }
        return [refund, owed];
      }),
  );
}
