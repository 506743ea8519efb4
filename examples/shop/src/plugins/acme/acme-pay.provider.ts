import { createHmac, timingSafeEqual } from 'node:crypto';
import {
  InvalidSignature,
  PaymentMethod,
  type PaymentProvider,
  PaymentRefused,
  type PaymentUpdate,
  type ProviderNotice,
  type ProviderOrder,
  type ProviderPayment,
  type ProviderRefund,
  type RefundUpdate,
  type WebhookRequest,
} from 'tillhouse';
import { AcmeClient, AcmeOptions, AcmeRefusal } from './acme.client.js';

interface Checkout {
  id: string;
  /** Our payment's id. Acme makes one checkout for each key. */
  key: string;
  state: 'waiting' | 'paid' | 'closed';
  url: string;
  amount: number;
  currency: string;
  chargeId: string | null;
}

interface Refund {
  id: string;
  key: string;
}

@PaymentMethod({ name: 'acme', label: 'Acme Pay' })
export class AcmePayProvider implements PaymentProvider {
  constructor(
    private readonly client: AcmeClient,
    private readonly options: AcmeOptions,
  ) {}

  async start(
    { id, amount, currency }: ProviderPayment,
    order: ProviderOrder,
    returnUrl: string,
  ): Promise<PaymentUpdate> {
    try {
      const request = { key: id, amount, currency, title: `Order ${order.number}`, returnUrl };
      return toUpdate(await this.client.post('/checkouts', request));
    } catch (error) {
      if (error instanceof AcmeRefusal) return { status: 'failed', refusal: new PaymentRefused(error.message) };
      throw error;
    }
  }

  async check({ reference }: ProviderPayment): Promise<PaymentUpdate> {
    return toUpdate(await this.client.get(`/checkouts/${reference}`));
  }

  /** Acme leaves a checkout that is already paid as it is. */
  async close({ reference }: ProviderPayment): Promise<PaymentUpdate> {
    return toUpdate(await this.client.post(`/checkouts/${reference}/close`));
  }

  async findRefund({ id }: ProviderRefund, { chargeReference }: ProviderPayment): Promise<RefundUpdate | undefined> {
    const refunds = await this.client.get<Refund[]>(`/charges/${chargeReference}/refunds`);
    const sent = refunds.find(({ key }) => key === id);
    return sent && { status: 'succeeded', reference: sent.id };
  }

  async sendRefund({ id, amount }: ProviderRefund, { chargeReference }: ProviderPayment): Promise<RefundUpdate> {
    try {
      const sent = await this.client.post<Refund>(`/charges/${chargeReference}/refunds`, { key: id, amount });
      return { status: 'succeeded', reference: sent.id };
    } catch (error) {
      if (error instanceof AcmeRefusal) return { status: 'failed', failure: error.message };
      throw error;
    }
  }

  async readWebhook({ body, headers }: WebhookRequest): Promise<ProviderNotice | undefined> {
    const expected = createHmac('sha256', this.options.webhookSecret).update(body).digest();
    const given = Buffer.from(String(headers['acme-signature']), 'hex');
    if (given.length !== expected.length || !timingSafeEqual(given, expected)) throw new InvalidSignature();

    const { checkout } = JSON.parse(body.toString()) as { checkout?: Checkout };
    return checkout && { type: 'payment', paymentId: checkout.key, update: toUpdate(checkout) };
  }
}

function toUpdate({ id: reference, state, url, amount, currency, chargeId }: Checkout): PaymentUpdate {
  if (state === 'paid')
    return { status: 'succeeded', reference, chargeReference: chargeId, received: { amount, currency } };
  return state === 'closed' ? { status: 'cancelled', reference } : { status: 'open', reference, url };
}
