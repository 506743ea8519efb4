// Turns a request for a refund into its plan and its amount. Nothing here does I/O.

import { fault, invalid } from '#core/common/common.errors.js';
import { formatMoney } from '#core/common/money.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { Payment } from '../payment.entity.js';
import { RefundTooLarge } from '../payments.errors.js';
import {
  isEmpty,
  planAmount,
  planUnits,
  type RefundedOrder,
  type RefundPlan,
  WHOLE_PAYMENT,
  worthOf,
} from './refund-plan.js';
import type { Refund } from './refund.entity.js';
import type { NewRefundDto } from './refunds.dto.js';

export interface PricedRefund {
  plan: RefundPlan;
  amount: number;
}

interface Paid {
  order: RefundedOrder;
  payment: Pick<Payment, 'amount' | 'currency' | 'accepted'>;
  /** The payment's refunds that have not failed. */
  earlier: Refund[];
  /** The most of an amount that the payment's provider can move. */
  payable: (amount: number) => number;
}

/** Gives nothing when nothing is left. `returned` keeps it to units that have come back. */
export function priceRefund(
  { order, payment, earlier, payable }: Paid,
  request: NewRefundDto,
  returned = false,
): PricedRefund | undefined {
  assertNoConflict(request, payment.accepted);
  const refunded = sumOf(earlier.map((refund) => refund.amount));
  const left = Math.max(0, payment.amount - refunded);
  if (request.amount !== undefined && request.amount > left) {
    const error = fault(
      'amount',
      RefundTooLarge.code,
      `is more than the ${formatMoney(left, payment.currency)} left to refund`,
    );
    throw new RefundTooLarge(undefined, [{ ...error, available: left }]);
  }
  if (!payment.accepted) return left > 0 ? { plan: WHOLE_PAYMENT, amount: left } : undefined;

  const plan =
    request.amount === undefined
      ? planUnits(order, earlier, request, { returned })
      : planAmount(order, earlier, request.amount);
  if (isEmpty(plan)) return undefined;
  // Rounded on the sum, so that what a provider cannot move now goes with a later refund.
  const amount = payable(sumOf([...earlier, plan].map(worthOf))) - refunded;
  return { plan, amount: Math.max(0, Math.min(amount, left)) };
}

function assertNoConflict({ amount, items, shipping, restock }: NewRefundDto, accepted: boolean): void {
  const partial = Object.entries({ items, amount }).find(([, value]) => value !== undefined)?.[0];
  if (partial && !accepted)
    throw invalid(fault(partial, 'conflict', 'cannot be used with a payment that was not accepted'));
  const other = Object.entries({ items, shipping, restock }).find(([, value]) => value)?.[0];
  if (amount !== undefined && other)
    throw invalid(fault(other, 'conflict', 'cannot be used with amount, which moves no unit'));
}
