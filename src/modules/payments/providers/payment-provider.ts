// What a payment provider implements. docs/payment-providers.md has a whole example.

import { applyDecorators, Injectable, SetMetadata, type Type } from '@nestjs/common';
import type { DomainError } from '#core/common/domain-error.js';
import { addToDocument } from '#core/http/openapi/additions.js';
import type { DisputeStatus } from '#modules/orders/order-state.js';
import type { PaymentStatus } from '../payment.entity.js';
import type { RefundStatus } from '../refunds/refund.entity.js';

/** One try at paying an order, as its provider sees it. Amounts are in the currency's minor unit. */
export interface ProviderPayment {
  /** Use it as the idempotency key at the provider, and have the provider's webhook send it back. */
  id: string;
  status: PaymentStatus;
  amount: number;
  currency: string;
  /** The provider's id of the payment page, from an earlier update. */
  reference: string | null;
  /** The provider's id of the money, from an earlier update. */
  chargeReference: string | null;
}

/** The order that a payment is for. */
export interface ProviderOrder {
  id: string;
  number: string;
  email: string;
  total: number;
  currency: string;
}

/** Money to send back. */
export interface ProviderRefund {
  /** Use it as the idempotency key at the provider, and store it there, so that `findRefund` finds it. */
  id: string;
  amount: number;
  currency: string;
  /** The provider's id of the refund, from an earlier update. */
  reference: string | null;
}

/** Where the provider says that a payment stands. An update that is late or repeated does no harm. */
export interface PaymentUpdate {
  status: Exclude<PaymentStatus, 'starting'>;
  /** The provider's id of the payment page. Give it from `start`. An update with a different one is ignored. */
  reference?: string | null;
  /** The provider's id of the money, which its refunds and disputes name. */
  chargeReference?: string | null;
  /** While it is `open`: where the customer pays. */
  url?: string | null;
  /** With `succeeded`: what arrived. If it is not the order's total, it is refunded. */
  received?: { amount: number; currency: string };
  /** With `failed` from `start`: the error that the caller gets. */
  refusal?: DomainError;
}

/** Where the provider says that a refund stands. */
export interface RefundUpdate {
  status: RefundStatus;
  reference?: string | null;
  /** With `failed`: why. Staff read it. */
  failure?: string | null;
  /** With `pending`: it waits for the customer, such as for their bank details. It may have succeeded before. */
  requiresAction?: boolean;
}

/** Where the provider says that a dispute (a chargeback) stands. */
export interface DisputeUpdate {
  reference: string;
  status: DisputeStatus;
  amount: number;
  currency: string;
  reason: string;
  /** When the shop's evidence is due, as an RFC 3339 time. */
  dueBy: string | null;
  /** When the provider made this update, as an RFC 3339 time. An older one is ignored. */
  at: string;
}

/** What a provider's webhook tells. A refund without a `refundId` is one that began at the provider. */
export type ProviderNotice =
  | { type: 'payment'; paymentId: string; update: PaymentUpdate }
  | {
      type: 'refund';
      refundId?: string;
      chargeReference: string;
      amount: number;
      update: RefundUpdate & { reference: string };
    }
  | { type: 'dispute'; chargeReference: string; update: DisputeUpdate };

/** A call to `POST /payments/{name}/webhook`. */
export interface WebhookRequest {
  /** Exactly as it was sent, for checking a signature. */
  body: Buffer;
  /** With names in lower case. */
  headers: Record<string, string | string[] | undefined>;
}

/**
 * Takes and refunds payments. Every call must be safe to repeat, and none is made inside a transaction. Throw when the
 * outcome is unknown, and the store asks again; report a known failure as an update with the status `failed`.
 */
export interface PaymentProvider {
  /** Whether customers may choose it now. Without this method, always. */
  isOffered?(): boolean;
  /** The most of `amount` that it can move, where it has no use for the last decimal. */
  payable?(amount: number, currency: string): number;
  /** What to tell a customer who pays without a page, such as by transfer. */
  instructions?(order: ProviderOrder): string;
  /** Makes the page where the customer pays, which leads back to `returnUrl`. */
  start(payment: ProviderPayment, order: ProviderOrder, returnUrl: string): Promise<PaymentUpdate>;
  /** How the payment stands now. */
  check(payment: ProviderPayment): Promise<PaymentUpdate>;
  /** Makes it impossible to pay. If it is too late for that, says how it stands. */
  close(payment: ProviderPayment): Promise<PaymentUpdate>;
  /** How a refund stands, or nothing if the provider never got it. */
  findRefund(refund: ProviderRefund, payment: ProviderPayment): Promise<RefundUpdate | undefined>;
  /** Pays some or all of a payment back. The same refund, sent twice, must pay once. */
  sendRefund(refund: ProviderRefund, payment: ProviderPayment): Promise<RefundUpdate>;
  /** Checks the signature, and throws `InvalidSignature` if it is wrong. Gives nothing for an event of no interest. */
  readWebhook?(request: WebhookRequest): Promise<ProviderNotice | undefined>;
}

/** What a payment provider is called. */
export interface PaymentMethodOptions {
  /** Stored with each payment, so it never changes: lower-case letters, digits and hyphens. */
  name: string;
  /** What pages and mails call it. */
  label: string;
}

export const PAYMENT_METHOD = Symbol('payment method');

/**
 * Declares a class as a payment provider. List it among its module's `providers`.
 *
 * @example
 * ```ts
 * @PaymentMethod({ name: 'acme', label: 'Acme Pay' })
 * class AcmePay implements PaymentProvider { … }
 * ```
 */
export function PaymentMethod(options: PaymentMethodOptions): (provider: Type<PaymentProvider>) => void {
  if (!/^[a-z][a-z\d-]{0,39}$/.test(options.name))
    throw new Error(`The payment method "${options.name}" needs a name of lower-case letters, digits and hyphens.`);
  return (provider) => {
    applyDecorators(Injectable(), SetMetadata(PAYMENT_METHOD, options))(provider);
    addToDocument(provider, { enumName: 'PaymentProvider', value: options.name });
  };
}
