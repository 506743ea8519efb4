import { allItems } from '#core/database/paging/page.dto.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { MANUAL } from '#modules/payments/providers/manual.provider.js';
import { RefundDto } from '#modules/payments/refunds/refunds.dto.js';
import { ShippingMethodQuery } from '#modules/pricing/shipping-methods/shipping-methods.dto.js';
import { ShippingMethodsService } from '#modules/pricing/shipping-methods/shipping-methods.service.js';
import type { Choice, Field } from '#web/kit/field.js';
import { Format } from '#web/kit/format.js';
import type { View } from '#web/kit/page.js';

// What the back office's pages of an order share.

export const CUSTOMER_NOTE: Field = { name: 'note', blank: 'omit', hint: 'Optional. The customer sees it.' };

export const MANUAL_REFUND: Field = {
  name: 'manual',
  kind: 'checkbox',
  label: 'Only record the refund: I pay the customer another way',
};

export function backTo({ id, number }: OrderDto): View['back'] {
  return [`Order ${number}`, `/admin/orders/${id}`];
}

export function disputeWarning({ disputeStatus }: OrderDto): string | undefined {
  if (disputeStatus === 'open') return 'The customer has disputed the payment. Their bank may take the money back.';
  return disputeStatus === 'lost'
    ? "The payment was disputed, and the customer's bank took the money back."
    : undefined;
}

export function refundNotice({ amount, provider, status, failure }: RefundDto, format: Format): string {
  const refund = `A refund of ${format.money(amount)}`;
  if (status === 'failed') return `${refund} failed, and is still owed. ${failure ?? ''}`;
  if (provider === MANUAL && amount > 0) return `${refund} is recorded. Send the money yourself, then mark it as sent.`;
  return `${refund} is ${status === 'pending' ? 'on its way' : 'sent'}.`;
}

/** A choice of the store's shipping methods. `blankLabel` says what happens without one. */
export async function shippingMethodField(service: ShippingMethodsService, blankLabel: string): Promise<Field> {
  const methods = await allItems((page) => service.list({ ...new ShippingMethodQuery(), ...page }));
  return {
    name: 'shippingMethodId',
    label: 'Shipping method',
    kind: 'select',
    blank: 'omit',
    choices: [['', blankLabel], ...methods.map(({ id, name }): Choice => [id, name])],
    halfWidth: true,
  };
}
