import { Injectable } from '@nestjs/common';
import { type CartFacts, defineError, type Order, OrderCheck, type ShippingOffer, ShippingSource } from 'tillhouse';
import { AcmeClient } from './acme.client.js';

interface Rate {
  service: string;
  title: string;
  amount: number;
}

export const PhoneNeeded = defineError(409, 'phone_needed', "Express delivery needs the recipient's phone number.");

@Injectable()
export class AcmeShipping {
  constructor(private readonly client: AcmeClient) {}

  @ShippingSource('acme', { timeoutMs: 3000 })
  async offers({ items, currency, shippingAddress }: CartFacts, signal: AbortSignal): Promise<ShippingOffer[]> {
    const units = items.reduce((sum, { quantity }) => sum + quantity, 0);
    const rates = await this.client.post<Rate[]>(
      '/rates',
      { units, currency, country: shippingAddress.country },
      signal,
    );
    return rates.map(({ service, title, amount }) => ({ code: service, name: title, price: amount }));
  }

  @OrderCheck(PhoneNeeded)
  check({ shippingMethod, shippingAddress }: Order): void {
    if (shippingMethod?.source === 'acme' && shippingMethod.code === 'express' && !shippingAddress.phone)
      throw PhoneNeeded.at('shippingAddress.phone');
  }
}
