import { Settings } from '#core/config/settings.js';
import { Translator } from '#core/language/translator.js';
import { de } from '../messages/de.js';
import { en } from '../messages/en.js';
import { es } from '../messages/es.js';
import { fr } from '../messages/fr.js';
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
    const { store } = this.settings;
    const t = new Translator({ en, de, fr, es }, store);
    const account = store.paymentInstructions ?? t.text('askForBankDetails', { store: store.name });
    return `${t.text('transfer', { amount: t.money(total, currency), number })}\n${account}`;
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
