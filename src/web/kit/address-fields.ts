import { countryName } from '#core/common/address.js';
import { countryCodes } from '#core/validation/country-codes.js';
import type { Choice, Field } from './field.js';

// An address as fields of a form. Their names are paths, such as `shippingAddress.city`.

let countries: Choice[] | undefined;

export function countryChoices(): Choice[] {
  return (countries ??= countryCodes()
    .map((code): [string, string] => [code, countryName(code)])
    .sort(([, a], [, b]) => a.localeCompare(b, 'en')));
}

/** With `optional`, the whole address may be left blank. `heading` starts each label. */
export function addressFields(name: string, { optional = false, heading = '' } = {}): Field[] {
  const needed = optional ? 'omit' : undefined;
  const fields: (Field & { label: string })[] = [
    { name: 'name', label: 'Name', blank: needed },
    { name: 'company', label: 'Company', blank: 'omit' },
    { name: 'line1', label: 'Street and number', blank: needed },
    { name: 'line2', label: 'Second address line', blank: 'omit' },
    { name: 'postalCode', label: 'Postal code', blank: 'omit' },
    { name: 'city', label: 'City', blank: needed },
    { name: 'region', label: 'State or region', blank: 'omit' },
    { name: 'country', label: 'Country', kind: 'select', blank: needed, choices: [['', 'None'], ...countryChoices()] },
    { name: 'phone', label: 'Phone', blank: 'omit' },
  ];
  return fields.map((field) => ({
    ...field,
    name: `${name}.${field.name}`,
    label: heading ? `${heading} ${field.label.toLowerCase()}` : field.label,
    halfWidth: field.name !== 'phone',
  }));
}

export function addressValues(name: string, address: object | null): object {
  return Object.fromEntries(Object.entries(address ?? {}).map(([part, value]) => [`${name}.${part}`, value]));
}

/** A form's values, with each address gathered into an object. One that was left blank is absent. */
export function withAddresses(values: Record<string, unknown>): Record<string, unknown> {
  const result: Record<string, unknown> = {};
  for (const [path, value] of Object.entries(values)) {
    const [name = path, part] = path.split('.');
    result[name] = part ? { ...(result[name] as object | undefined), [part]: value } : value;
  }
  return result;
}
