import { sumOf } from '#modules/pricing/shares.js';
import type { RefundPlan } from './refund-plan.js';
import type { Refund } from './refund.entity.js';
import type { RefundDto, RefundQuoteDto } from './refunds.dto.js';

export function toRefundQuoteDto(refund: RefundPlan & Pick<Refund, 'amount' | 'currency' | 'taxes'>): RefundQuoteDto {
  const { amount, currency, taxes, byAmount } = refund;
  return {
    amount,
    currency,
    items: refund.items
      .filter(({ quantity }) => quantity > 0)
      .map(({ lineId, variantId, quantity, total, taxTotal }) => ({ lineId, variantId, quantity, total, taxTotal })),
    shippingTotal: byAmount ? 0 : refund.shippingTotal,
    taxTotal: sumOf(refund.items.map((item) => item.taxTotal)) + refund.shippingTax,
    taxes,
  };
}

export function toRefundDto(refund: Refund): RefundDto {
  const { id, orderId, paymentId, returnId, provider, status, reason, restock, note, reference } = refund;
  const { sent, requiresAction, beganAtProvider, failure, failedAt, owedAmount, userId, createdAt } = refund;
  return {
    ...{
      id,
      orderId,
      paymentId,
      returnId,
      provider,
      status,
      reason,
      ...toRefundQuoteDto(refund),
      restock,
      note,
      reference,
    },
    ...{ sent, requiresAction, beganAtProvider, failure, failedAt, owedAmount, userId, createdAt },
  };
}
