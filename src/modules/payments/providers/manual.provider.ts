import { Injectable } from '@nestjs/common';
import { formatMoney } from '#core/common/money.js';
import { Settings } from '#core/config/settings.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import type { Payment } from '../payment.entity.js';
import type { PaymentNews, PaymentProvider, RefundNews } from './provider.js';

/** Bank transfer. People move the money, and an admin tells the store. */
@Injectable()
export class ManualProvider implements PaymentProvider {
  constructor(private readonly settings: Settings) {}

  instructionsFor({ number, total, currency }: OrderDto): string {
    const account = this.settings.PAYMENT_INSTRUCTIONS ?? `Ask ${this.settings.STORE_NAME} for its bank details.`;
    return `Transfer ${formatMoney(total, currency)}, with the reference ${number}.\n${account}`;
  }

  payable(amount: number): number {
    return amount;
  }

  start(): Promise<PaymentNews> {
    return Promise.resolve({ status: 'open' });
  }

  check({ status }: Payment): Promise<PaymentNews> {
    return Promise.resolve({ status });
  }

  close(): Promise<PaymentNews> {
    return Promise.resolve({ status: 'cancelled' });
  }

  refund(): Promise<RefundNews> {
    return Promise.resolve({ status: 'succeeded' });
  }
}
