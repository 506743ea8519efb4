import type { StoreSettings } from '#core/config/store-settings.js';

/** The addresses that hear of each new order, return and withdrawal. */
export function orderDeskOf({ newOrderRecipients, email }: StoreSettings): string[] {
  return newOrderRecipients.length > 0 || email === null ? newOrderRecipients : [email];
}
