// Converts Stripe's objects and amounts to the store's, and back.
import type Stripe from 'stripe';
import { minorDigits } from '#core/common/money.js';
import { UUID } from '#core/common/slug.js';
import type { DisputeStatus } from '#modules/orders/order-state.js';
import type { DisputeUpdate, PaymentUpdate, ProviderNotice, RefundUpdate } from './payment-provider.js';

/** Where Stripe's decimals are not ISO 4217's. */
const DIGITS: Record<string, number> = { ISK: 2, UGX: 2, MGA: 0 };

const factorOf = (currency: string): number =>
  10 ** Math.abs((DIGITS[currency] ?? minorDigits(currency)) - minorDigits(currency));
const isFiner = (currency: string): boolean => (DIGITS[currency] ?? 0) > minorDigits(currency);

/** Stripe takes no third decimal, and no fraction of an ariary. */
export function stripePayable(amount: number, currency: string): number {
  const step = minorDigits(currency) === 3 ? 10 : isFiner(currency) ? 1 : factorOf(currency);
  return amount - (amount % step);
}

export function toStripeAmount(amount: number, currency: string): number {
  return isFiner(currency) ? amount * factorOf(currency) : amount / factorOf(currency);
}

function fromStripeAmount(amount: number, currency: string): number {
  return isFiner(currency) ? Math.floor(amount / factorOf(currency)) : amount * factorOf(currency);
}

/** A session stays complete and unpaid when a delayed payment fails. Only its intent, where expanded, shows that. */
export function updateOfSession(session: Stripe.Checkout.Session): PaymentUpdate {
  const { id: reference, url, payment_intent: intent } = session;
  const known = { reference, chargeReference: idOf(intent) };
  if (session.payment_status === 'paid') {
    const currency = (session.currency ?? '').toUpperCase();
    return {
      ...known,
      status: 'succeeded',
      received: { amount: fromStripeAmount(session.amount_total ?? 0, currency), currency },
    };
  }
  if (session.status === 'open') return { ...known, status: 'open', url };
  if (session.status === 'expired') return { ...known, status: 'cancelled' };
  const failed = typeof intent === 'object' && ['requires_payment_method', 'canceled'].includes(intent?.status ?? '');
  return { ...known, status: failed ? 'failed' : 'processing' };
}

export function updateOfRefund({
  id: reference,
  status,
  failure_reason,
}: Stripe.Refund): RefundUpdate & { reference: string } {
  if (status === 'failed' || status === 'canceled')
    return { reference, status: 'failed', failure: failure_reason ?? status };
  if (status === 'succeeded') return { reference, status };
  return { reference, status: 'pending', requiresAction: status === 'requires_action' };
}

/** An inquiry that closes, and a dispute that was prevented, leave the shop nothing to answer. */
const CLOSED_DISPUTES: Partial<Record<string, DisputeStatus>> = {
  won: 'won',
  warning_closed: 'won',
  prevented: 'won',
  lost: 'lost',
};

const isoOf = (seconds: number): string => new Date(seconds * 1000).toISOString();
const idOf = (object: string | { id: string } | null): string | undefined =>
  typeof object === 'string' ? object : object?.id;

function updateOfDispute(dispute: Stripe.Dispute, created: number): DisputeUpdate {
  const currency = dispute.currency.toUpperCase();
  const dueBy = (dispute as Partial<Stripe.Dispute>).evidence_details?.due_by;
  return {
    reference: dispute.id,
    status: CLOSED_DISPUTES[dispute.status] ?? 'open',
    amount: fromStripeAmount(dispute.amount, currency),
    currency,
    reason: dispute.reason,
    dueBy: dueBy ? isoOf(dueBy) : null,
    at: isoOf(created),
  };
}

/** Nothing for an event of another kind, or about a session that the store did not make. */
export function noticeOf(event: Stripe.Event): ProviderNotice | undefined {
  switch (event.type) {
    case 'checkout.session.completed':
    case 'checkout.session.expired':
    case 'checkout.session.async_payment_succeeded':
    case 'checkout.session.async_payment_failed': {
      const paymentId = event.data.object.metadata?.tillhouse_payment ?? '';
      const update = updateOfSession(event.data.object);
      if (event.type === 'checkout.session.async_payment_failed') update.status = 'failed';
      return UUID.test(paymentId) ? { type: 'payment', paymentId, update } : undefined;
    }
    case 'refund.created':
    case 'refund.updated':
    case 'refund.failed': {
      const refund = event.data.object;
      const chargeReference = idOf(refund.payment_intent);
      if (!chargeReference) return undefined;
      const amount = fromStripeAmount(refund.amount, refund.currency.toUpperCase());
      return {
        type: 'refund',
        refundId: refund.metadata?.tillhouse_refund,
        chargeReference,
        amount,
        update: updateOfRefund(refund),
      };
    }
    case 'charge.dispute.created':
    case 'charge.dispute.updated':
    case 'charge.dispute.closed': {
      const chargeReference = idOf(event.data.object.payment_intent);
      if (!chargeReference) return undefined;
      return { type: 'dispute', chargeReference, update: updateOfDispute(event.data.object, event.created) };
    }
    default:
      return undefined;
  }
}
