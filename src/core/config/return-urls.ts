import { fault, invalid } from '#core/common/common.errors.js';

/** A browser is sent back only to a page that the store's owner has listed. */
export function assertReturnUrl(url: string, allowed: string[]): void {
  if (URL.canParse(url) && allowed.includes(new URL(url).href.replace(/[?#].*/, ''))) return;
  throw invalid(fault('returnUrl', 'invalid_choice', "is not one of the store's RETURN_URLS"));
}
