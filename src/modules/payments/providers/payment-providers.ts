import { Injectable } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import type { ProviderName } from '../payment.entity.js';
import { ManualProvider } from './manual.provider.js';
import type { PaymentProvider } from './provider.js';
import { StripeProvider } from './stripe.provider.js';

@Injectable()
export class PaymentProviders {
  constructor(
    private readonly manual: ManualProvider,
    private readonly stripe: StripeProvider,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Those that customers may choose, the default first. Beside Stripe, a transfer needs PAYMENT_INSTRUCTIONS. */
  get offered(): [ProviderName, ...ProviderName[]] {
    if (!this.settings.STRIPE_SECRET_KEY) return ['manual'];
    return this.settings.PAYMENT_INSTRUCTIONS ? ['stripe', 'manual'] : ['stripe'];
  }

  payable(name: ProviderName, amount: number, currency: string): number {
    return this[name].payable(amount, currency);
  }

  /** A transaction would hold its locks for as long as the provider takes, and could not take the call back. */
  get(name: ProviderName): PaymentProvider {
    if (this.unitOfWork.client) throw new Error('A payment provider must not be called inside a unit of work.');
    return this[name];
  }
}
