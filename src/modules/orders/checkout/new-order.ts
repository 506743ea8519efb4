import { invalid } from '#core/common/common.errors.js';
import { formatMoney } from '#core/common/money.js';
import type { Buyer } from '#modules/pricing/pricing.service.js';
import type { OrderRecord } from '../order-record.js';
import { deriveState } from '../order-state.js';
import { PriceChanged } from '../orders.errors.js';
import type { PricedCart } from './cart-pricing.service.js';
import type { NewOrderDto } from './cart.dto.js';

export type NewOrder = Omit<OrderRecord, 'id' | 'number'>;

export interface Placing {
  buyer: Buyer;
  /** Who is signed in: the buyer, staff, or no one. */
  userId: string | null;
  holdSeconds: number;
}

/** A priced cart as an unpaid order. */
export function newOrder(cart: PricedCart, request: NewOrderDto, { buyer, userId, holdSeconds }: Placing): NewOrder {
  const { currency, lines, totals, discountId, limitedPromotionIds: promotionIds } = cart;
  const { shippingAddress, billingAddress = null, note = null, metadata = {} } = request;
  const facts = { lines, closedAs: null, paidTotal: null, refundedTotal: 0 };
  const now = Date.now();
  const placedAt = new Date(now).toISOString();
  return {
    ...{ ...buyer, ...totals, ...facts, ...deriveState(facts) },
    ...{
      currency,
      discountId,
      promotionIds,
      shippingAddress,
      billingAddress,
      note,
      metadata,
      customFields: {},
      placedAt,
    },
    ...{ emailCorrected: false, disputeStatus: null, carrier: null, trackingNumber: null, trackingNumbers: [] },
    importedNumber: null,
    expiresAt: new Date(now + holdSeconds * 1000).toISOString(),
    history: [{ status: 'pending', at: placedAt, userId, note: null }],
  };
}

export function assertTaxKnown({ taxFault }: Pick<PricedCart, 'taxFault'>): void {
  if (taxFault) throw invalid(taxFault);
}

export function assertExpectedTotal(
  { expectedTotal }: { expectedTotal?: number },
  total: number,
  currency: string,
): void {
  if (expectedTotal !== undefined && expectedTotal !== total)
    throw PriceChanged.at('expectedTotal', `The total is now ${formatMoney(total, currency)}.`);
}
