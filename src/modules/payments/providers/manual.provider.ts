import { formatMoney } from '#core/common/money.js';
import { Settings } from '#core/config/settings.js';
import {
  PaymentMethod,
  type PaymentProvider,
  type PaymentUpdate,
  type ProviderOrder,
  type RefundUpdate,
} from './payment-provider.js';

export const MANUAL = 'manual';

/** People move the money, and an admin tells the store. */
@PaymentMethod({ name: MANUAL, label: 'Bank transfer' })
export class ManualProvider implements PaymentProvider {
  constructor(private readonly settings: Settings) {}

  instructions({ number, total, currency }: ProviderOrder): string {
    const account = this.settings.store.paymentInstructions ?? `Ask ${this.settings.store.name} for its bank details.`;
    return `Transfer ${formatMoney(total, currency)}, with the reference ${number}.\n${account}`;
  }

  start(): Promise<PaymentUpdate> {
    return Promise.resolve({ status: 'open' });
  }

  check(): Promise<PaymentUpdate> {
    return Promise.resolve({ status: 'open' });
  }

  close(): Promise<PaymentUpdate> {
    return Promise.resolve({ status: 'cancelled' });
  }

  /** There is no one to send it to. It succeeds at once, and staff tick it off when they have made the transfer. */
  findRefund(): Promise<RefundUpdate> {
    return Promise.resolve({ status: 'succeeded' });
  }

  sendRefund(): Promise<RefundUpdate> {
    return this.findRefund();
  }
}
