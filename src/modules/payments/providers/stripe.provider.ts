import type Stripe from 'stripe';
import { NotFound } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { isPlainAscii, truncate } from '#core/common/fold.js';
import { Settings } from '#core/config/settings.js';
import { Logger } from '#core/telemetry/logger.js';
import { InvalidSignature, PaymentProviderUnavailable, PaymentRefused } from '../payments.errors.js';
import {
  PaymentMethod,
  type PaymentProvider,
  type PaymentUpdate,
  type ProviderNotice,
  type ProviderOrder,
  type ProviderPayment,
  type ProviderRefund,
  type RefundUpdate,
  type WebhookRequest,
} from './payment-provider.js';
import { noticeOf, stripePayable, toStripeAmount, updateOfRefund, updateOfSession } from './stripe-mapping.js';

type StripeError = Partial<Pick<Stripe.errors.StripeError, 'statusCode' | 'code' | 'type' | 'message' | 'requestId'>>;

/** Stripe has looked at the request, and will not do it. Its rate limiter and its check of keys come before that look. */
function isRefusal(error: unknown): boolean {
  const { statusCode = 0, type = '' } = error as StripeError;
  return [400, 402, 404].includes(statusCode) && !['StripeRateLimitError', 'StripeIdempotencyError'].includes(type);
}

/** Stripe Checkout. The SDK is loaded when it is first needed. */
@PaymentMethod({ name: 'stripe', label: 'Stripe' })
export class StripeProvider implements PaymentProvider {
  private loaded?: Promise<Stripe>;

  constructor(
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  isOffered(): boolean {
    return this.settings.STRIPE_SECRET_KEY !== undefined;
  }

  payable(amount: number, currency: string): number {
    return stripePayable(amount, currency);
  }

  /** It sets no `expires_at`: a repeat must send the same, and Stripe's window for it moves. The store closes it. */
  async start(
    { id, amount, currency }: ProviderPayment,
    order: ProviderOrder,
    returnUrl: string,
  ): Promise<PaymentUpdate> {
    // Stripe would take a total of 0 as an order that needs no payment.
    if (amount === 0) return { status: 'failed', refusal: new PaymentRefused("The total is below Stripe's minimum.") };

    const name = `${this.settings.store.name}, order ${order.number}`;
    const metadata = { tillhouse_payment: id, tillhouse_order: order.id };
    // One line for the total, so that Stripe has nothing to round.
    const price_data = {
      currency: currency.toLowerCase(),
      unit_amount: toStripeAmount(amount, currency),
      product_data: { name },
    };
    const request: Stripe.Checkout.SessionCreateParams = {
      mode: 'payment',
      line_items: [{ quantity: 1, price_data }],
      adaptive_pricing: { enabled: false },
      // Some accounts have it on by default. It would demand tax codes, and add tax of its own.
      managed_payments: { enabled: false },
      // Stripe refuses some addresses that mail can reach. Its page then asks for one.
      ...(isPlainAscii(order.email) && { customer_email: order.email }),
      client_reference_id: order.number,
      metadata,
      payment_intent_data: { description: name, metadata },
      success_url: returnUrl,
      cancel_url: returnUrl,
    };
    try {
      return updateOfSession(
        await (await this.sdk()).checkout.sessions.create(request, { idempotencyKey: `payment-${id}` }),
      );
    } catch (error) {
      const unavailable = this.unavailable(error);
      const { statusCode = 0, code = '', type, message } = error as StripeError;
      if (isRefusal(error))
        return {
          status: 'failed',
          refusal: new PaymentRefused(code.startsWith('amount_') ? message : 'Stripe refused this payment.'),
        };
      // Stripe repeats a 500 for as long as it keeps the key, so the next try needs a new one.
      if (statusCode >= 500 || type === 'StripeIdempotencyError') return { status: 'failed', refusal: unavailable };
      throw unavailable;
    }
  }

  check({ reference }: ProviderPayment): Promise<PaymentUpdate> {
    return this.call(async (stripe) => {
      try {
        return updateOfSession(
          await stripe.checkout.sessions.retrieve(reference ?? '', { expand: ['payment_intent'] }),
        );
      } catch (error) {
        // A session from before a move to live keys. Money that is reported for it later still counts.
        if ((error as StripeError).code === 'resource_missing') return { status: 'cancelled', reference };
        throw error;
      }
    });
  }

  close(payment: ProviderPayment): Promise<PaymentUpdate> {
    return this.call(async (stripe) => {
      try {
        // Under a new key from the SDK each time: a session expires only once, and a stored failure would stick.
        return updateOfSession(await stripe.checkout.sessions.expire(payment.reference ?? ''));
      } catch (error) {
        if (!isRefusal(error)) throw error;
        return this.check(payment);
      }
    });
  }

  findRefund(
    { id, reference }: ProviderRefund,
    { chargeReference }: ProviderPayment,
  ): Promise<RefundUpdate | undefined> {
    return this.call(async (stripe) => {
      for await (const sent of stripe.refunds.list({ payment_intent: chargeReference ?? '', limit: 100 })) {
        if (sent.id === reference || sent.metadata?.tillhouse_refund === id) return updateOfRefund(sent);
      }
      return undefined;
    });
  }

  sendRefund({ id, amount, currency }: ProviderRefund, { chargeReference }: ProviderPayment): Promise<RefundUpdate> {
    const payment_intent = chargeReference ?? '';
    return this.call(async (stripe) => {
      const request = { payment_intent, amount: toStripeAmount(amount, currency), metadata: { tillhouse_refund: id } };
      try {
        return updateOfRefund(await stripe.refunds.create(request, { idempotencyKey: `refund-${id}` }));
      } catch (error) {
        if (!isRefusal(error)) throw error;
        return { status: 'failed', failure: truncate((error as Error).message, 1000) };
      }
    });
  }

  async readWebhook({ body, headers }: WebhookRequest): Promise<ProviderNotice | undefined> {
    const signature = headers['stripe-signature'] ?? '';
    const secret = this.settings.STRIPE_WEBHOOK_SECRET;
    if (secret === undefined) throw new NotFound('Stripe is not switched on.');
    const { webhooks } = await this.sdk();
    const event = await webhooks.constructEventAsync(body, signature, secret).catch(() => {
      throw new InvalidSignature();
    });
    return noticeOf(event);
  }

  private async call<T>(work: (stripe: Stripe) => Promise<T>): Promise<T> {
    try {
      return await work(await this.sdk());
    } catch (error) {
      throw error instanceof DomainError ? error : this.unavailable(error);
    }
  }

  private unavailable(error: unknown): DomainError {
    const { type, code, statusCode, requestId, message } = error as StripeError;
    // Stripe's answer to a wrong key quotes a part of it.
    const said = statusCode === 401 || statusCode === 403 ? 'STRIPE_SECRET_KEY was refused' : message;
    this.logger.warn('a call to Stripe failed', { type, errorCode: code, stripeRequestId: requestId, error: said });
    return new PaymentProviderUnavailable();
  }

  private sdk(): Promise<Stripe> {
    const { STRIPE_SECRET_KEY: key, STRIPE_API_URL, STRIPE_TIMEOUT_SECONDS } = this.settings;
    if (key === undefined) throw new Error('STRIPE_SECRET_KEY is not set');
    const url = new URL(STRIPE_API_URL);
    const protocol = url.protocol === 'http:' ? 'http' : 'https';
    const server = { protocol, host: url.hostname, port: url.port || { http: 80, https: 443 }[protocol] } as const;
    return (this.loaded ??= import('stripe').then(
      ({ default: Client }) => new Client(key, { ...server, timeout: STRIPE_TIMEOUT_SECONDS * 1000, telemetry: false }),
    ));
  }
}
