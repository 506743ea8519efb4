import type { DomainError } from '#core/common/domain-error.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import type { Payment, PaymentStatus } from '../payment.entity.js';
import type { Refund, RefundStatus } from '../refunds/refund.entity.js';

/** Where a provider says that a payment stands. */
export interface PaymentNews extends Partial<Pick<Payment, 'reference' | 'chargeReference' | 'url'>> {
  status: PaymentStatus;
  received?: Pick<Payment, 'amount' | 'currency'>;
  /** Why it could not be started. */
  refusal?: DomainError;
}

export interface RefundNews extends Partial<Pick<Refund, 'reference' | 'failure'>> {
  status: RefundStatus;
}

/** Every call is safe to repeat. One that throws leaves the outcome unknown; a known failure is news like any other. */
export interface PaymentProvider {
  /** The most of `amount` that it can move. */
  payable(amount: number, currency: string): number;
  start(payment: Payment, order: OrderDto): Promise<PaymentNews>;
  check(payment: Payment): Promise<PaymentNews>;
  /** Makes it impossible to pay, unless it is too late for that. */
  close(payment: Payment): Promise<PaymentNews>;
  /** Sends the refund, or finds it if it was sent before. */
  refund(refund: Refund, payment: Payment): Promise<RefundNews>;
}
