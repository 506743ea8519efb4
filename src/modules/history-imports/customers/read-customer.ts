import { isDeepStrictEqual } from 'node:util';
import { truncate } from '#core/common/fold.js';
import { MAX_NOTE } from '#modules/customers/customers.dto.js';
import type { AddressDto } from '#modules/orders/address.dto.js';
import type { Line } from '#modules/product-files/reading/read-lines.js';
import type { Sheet } from '#modules/product-files/reading/sheet.js';
import { saysYes } from '#modules/product-files/reading/yes-or-no.js';
import { addressPartsOf, emailOf, isWhole, nameOf } from '../reading/people.js';

export interface FileCustomer {
  email: string;
  name: string;
  note: string | null;
  metadata: Record<string, string>;
  marketingConsent: boolean;
  addresses: { address: AddressDto; defaultShipping: boolean; defaultBilling: boolean }[];
}

/** Nothing for a row without an e-mail address, which an account needs. */
export function readCustomer(sheet: Sheet, line: Line): FileCustomer | undefined {
  const email = emailOf(sheet, line);
  if (!email) {
    sheet.warn(line, 'email', 'A customer without a valid e-mail address was skipped.');
    return undefined;
  }
  if (saysYes(sheet.text(line, 'taxExempt')))
    sheet.warn(line, 'taxExempt', 'The exemption from tax was not imported. Set it on the customer.');
  const names = ['main', 'billing', 'shipping'].map((kind) => nameOf(sheet, line, kind));
  const name = names.find(Boolean) ?? sheet.text(line, 'displayName', 200) ?? email.slice(0, email.indexOf('@'));
  const phone =
    sheet.text(line, 'phone', 50) ?? sheet.text(line, 'main.phone', 50) ?? sheet.text(line, 'billing.phone', 50);
  const tags = sheet.text(line, 'tags', 500);
  const note = truncate(sheet.raw(line, 'note')?.trim() ?? '', MAX_NOTE);
  return {
    ...{ email, name, note: note || null },
    metadata: { ...(phone && { phone: phone.replace(/^'/, '') }), ...(tags && { tags }) },
    marketingConsent: saysYes(sheet.text(line, 'consent')),
    addresses: addressesOf(sheet, line, name),
  };
}

function addressesOf(sheet: Sheet, line: Line, name: string): FileCustomer['addresses'] {
  const [main, billing = main, shipping = billing] = ['main', 'billing', 'shipping'].map((kind) => {
    const parts = addressPartsOf(sheet, line, kind);
    const address = { ...parts, name: parts.name ?? name };
    if (isWhole(address)) return address;
    if (parts.line1) sheet.warn(line, `${kind}.line1`, 'An address without a city or a known country was left out.');
    return undefined;
  });
  if (!shipping) return [];
  // Only a billing address has a phone number in most files.
  if (!billing || isDeepStrictEqual({ ...shipping, phone: null }, { ...billing, phone: null }))
    return [{ address: billing ?? shipping, defaultShipping: true, defaultBilling: true }];
  return [
    { address: shipping, defaultShipping: true, defaultBilling: false },
    { address: billing, defaultShipping: false, defaultBilling: true },
  ];
}
