import type { Caller } from '#core/access/caller.js';
import type { Buyer } from '#modules/pricing/pricing.service.js';

export function buyerOfAccount({ id, email, emailVerified }: Caller): Buyer {
  return { customerId: id, email, emailVerified };
}
