import type { Buyer } from '#modules/pricing/pricing.service.js';

/** Whom an Idempotency-Key belongs to: an account, or a guest's address. */
export function scopeOf({ customerId, email }: Buyer): string {
  return `orders ${customerId ?? email}`;
}
