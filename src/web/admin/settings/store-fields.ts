// The fields of the settings page, by card.
import { LANGUAGES } from '#core/config/store-settings.js';
import { addressFields } from '#web/kit/address-fields.js';
import type { Choice, Field } from '#web/kit/field.js';

const optional = { blank: 'null', halfWidth: true } as const;
const languageNames = new Intl.DisplayNames('en', { type: 'language' });
const currencyNames = new Intl.DisplayNames('en', { type: 'currency' });

export interface Section {
  /** For links, as in `/admin/settings#tax`. */
  id: string;
  heading: string;
  fields: Field[];
}

const DETAILS: Field[] = [
  { name: 'name', label: 'Shop name', halfWidth: true },
  { name: 'color', label: 'Colour', halfWidth: true, hint: 'Such as #1f6f5c.' },
  { name: 'email', label: 'E-mail address', kind: 'email', ...optional, hint: "Answers to the shop's mails go here." },
  { name: 'phone', ...optional },
  { name: 'vatId', label: 'VAT id', ...optional },
  { name: 'legalNotice', kind: 'textarea', blank: 'null', hint: 'Such as your register entry and directors.' },
  { name: 'storefront', kind: 'checkbox', label: 'Show the online shop' },
];

const TAX: Field[] = [
  { name: 'pricesIncludeTax', kind: 'checkbox' },
  { name: 'netPricesWithoutTax', kind: 'checkbox', label: 'Where no tax is due, take the included tax off the price' },
  {
    name: 'taxRounding',
    label: 'Round tax',
    kind: 'select',
    choices: [
      ['line', 'On each line'],
      ['rate', 'Once for each rate'],
    ],
  },
  {
    name: 'invoices',
    kind: 'checkbox',
    label: 'Issue invoices',
    hint: 'They need your address and VAT id, and tax that is rounded once for each rate.',
  },
];

const PAYMENTS: Field[] = [
  {
    name: 'paymentInstructions',
    label: 'Bank details',
    kind: 'textarea',
    blank: 'null',
    hint: 'Shown to customers who pay by transfer.',
  },
  { name: 'orderHoldHours', label: 'Hours to hold an unpaid order', kind: 'decimal', halfWidth: true },
  {
    name: 'transferHoldHours',
    label: 'Hours to wait for a transfer',
    kind: 'decimal',
    ...optional,
    hint: 'Optional. An order to be paid by transfer is held this long instead, if that is longer.',
  },
  { name: 'maxUnpaidOrders', label: 'Unpaid orders for each customer', kind: 'integer', halfWidth: true },
  {
    name: 'maxUnpaidUnits',
    label: 'Unpaid units for each guest',
    kind: 'integer',
    ...optional,
    hint: 'Empty is no limit.',
  },
];

const ORDERS: Field[] = [
  {
    name: 'newOrderRecipients',
    label: 'Mail new orders to',
    kind: 'list',
    blank: 'empty',
    hint: 'With commas between.',
  },
  { name: 'guestOrders', kind: 'checkbox', label: 'Take orders from guests' },
  { name: 'ordersNeedVerifiedEmail', kind: 'checkbox', label: 'Accounts must confirm their address before they order' },
  { name: 'returnWindowDays', label: 'Days to ask for a return', kind: 'integer', halfWidth: true },
  { name: 'lowStockThreshold', label: 'Stock is low at', kind: 'integer', halfWidth: true },
];

const STAFF: Field[] = [
  { name: 'requireStaffSecondFactor', kind: 'checkbox', label: 'Staff must use a second factor' },
];

/** The lists hold the saved values even where Intl does not list them, as with UTC. */
function regionFields(saved: { timeZone: string; currency: string }): Field[] {
  const known = (key: keyof typeof saved): string[] =>
    [...new Set([saved[key], ...Intl.supportedValuesOf(key)])].sort();
  return [
    {
      name: 'language',
      kind: 'select',
      choices: LANGUAGES.map((code) => [code, languageNames.of(code) ?? code]),
      hint: 'Of the online shop, mails and invoices.',
    },
    {
      name: 'timeZone',
      kind: 'select',
      choices: known('timeZone').map((zone): Choice => [zone, zone]),
      halfWidth: true,
    },
    {
      name: 'currency',
      kind: 'select',
      choices: known('currency').map((code): Choice => [code, `${code} – ${currencyNames.of(code) ?? code}`]),
      halfWidth: true,
      hint: 'It converts no price, and your first order fixes it.',
    },
  ];
}

export function sectionsOf(saved: { timeZone: string; currency: string }): Section[] {
  return [
    { id: 'details', heading: 'Details', fields: DETAILS },
    { id: 'address', heading: 'Address', fields: addressFields('address', { optional: true }) },
    { id: 'currency', heading: 'Language and currency', fields: regionFields(saved) },
    { id: 'tax', heading: 'Tax and invoices', fields: TAX },
    { id: 'payments', heading: 'Payments', fields: PAYMENTS },
    { id: 'orders', heading: 'Orders and stock', fields: ORDERS },
    { id: 'staff', heading: 'Staff', fields: STAFF },
  ];
}
