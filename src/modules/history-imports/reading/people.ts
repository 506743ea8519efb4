// Reads names and addresses. No warning here quotes a cell, since results are kept after an account is erased.

import { countryName } from '#core/common/address.js';
import { fold } from '#core/common/fold.js';
import { countryCodes } from '#core/validation/country-codes.js';
import { isCountry, isEmailAddress, normalizeEmail } from '#core/validation/fields.js';
import type { AddressDto } from '#modules/orders/address.dto.js';
import type { Line } from '#modules/product-files/reading/read-lines.js';
import type { Sheet } from '#modules/product-files/reading/sheet.js';

const OTHER_NAMES = { usa: 'US', 'united states of america': 'US', uk: 'GB', 'czech republic': 'CZ', turkey: 'TR' };
let codesByName: Map<string, string> | undefined;

/** Takes a code, an English name, or WooCommerce's "United Kingdom (UK)". */
function countryOf(text: string): string | undefined {
  if (isCountry(text.toUpperCase())) return text.toUpperCase();
  codesByName ??= new Map([
    ...countryCodes().map((code): [string, string] => [fold(countryName(code)), code]),
    ...Object.entries(OTHER_NAMES),
  ]);
  return codesByName.get(fold(text.replace(/\(.*/, '').trim()));
}

export function emailOf(sheet: Sheet, line: Line): string | undefined {
  const email = normalizeEmail(sheet.text(line, 'email') ?? '');
  return email.length <= 254 && isEmailAddress(email) ? email : undefined;
}

/** `kind` is the start of the fields' names, such as `billing`. */
export function nameOf(sheet: Sheet, line: Line, kind: string): string | undefined {
  const parts = ['firstName', 'lastName'].flatMap((part) => sheet.text(line, `${kind}.${part}`, 99) ?? []);
  return parts.length > 0 ? parts.join(' ') : (sheet.text(line, `${kind}.name`, 200) ?? undefined);
}

/** As much of an address as the row has. */
export function addressPartsOf(sheet: Sheet, line: Line, kind: string): Partial<AddressDto> {
  const part = (field: string, max = 200): string | undefined => sheet.text(line, `${kind}.${field}`, max) ?? undefined;
  const code = (field: string, max: number): string | undefined => [part(field, max)?.replace(/^'/, '')].find(Boolean);
  const country = part('country');
  return {
    ...{ name: nameOf(sheet, line, kind), company: part('company'), line1: part('line1'), line2: part('line2') },
    ...{ city: part('city'), region: part('region'), postalCode: code('postalCode', 32) },
    ...{ country: country && countryOf(country), phone: code('phone', 50) },
  };
}

export function isWhole(address: Partial<AddressDto>): address is AddressDto {
  return Boolean(address.name && address.line1 && address.city && address.country);
}
