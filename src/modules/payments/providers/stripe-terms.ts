// Between Stripe's words and amounts and the store's.
import type Stripe from 'stripe';
import { minorDigits } from '#core/common/money.js';
import { UUID } from '#core/common/slug.js';
import type { PaymentNews, RefundNews } from './provider.js';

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
export function newsOfSession(session: Stripe.Checkout.Session): PaymentNews {
  const { id: reference, url, payment_intent: intent } = session;
  const known = { reference, chargeReference: typeof intent === 'string' ? intent : intent?.id };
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

export function newsOfRefund({ id: reference, status, failure_reason }: Stripe.Refund): RefundNews {
  if (status === 'failed' || status === 'canceled')
    return { reference, status: 'failed', failure: failure_reason ?? status };
  return { reference, status: status === 'succeeded' ? status : 'pending' };
}

export type StripeNotice = { paymentId: string; news: PaymentNews } | { refundId: string; news: RefundNews };

/** Nothing for an event of another kind, or about something that the store did not make. */
export function noticeOf(event: Stripe.Event): StripeNotice | undefined {
  switch (event.type) {
    case 'checkout.session.completed':
    case 'checkout.session.expired':
    case 'checkout.session.async_payment_succeeded':
    case 'checkout.session.async_payment_failed': {
      const paymentId = event.data.object.metadata?.tillhouse_payment ?? '';
      const news = newsOfSession(event.data.object);
      if (event.type === 'checkout.session.async_payment_failed') news.status = 'failed';
      return UUID.test(paymentId) ? { paymentId, news } : undefined;
    }
    case 'refund.created':
    case 'refund.updated':
    case 'refund.failed': {
      const refundId = event.data.object.metadata?.tillhouse_refund ?? '';
      return UUID.test(refundId) ? { refundId, news: newsOfRefund(event.data.object) } : undefined;
    }
    default:
      return undefined;
  }
}
