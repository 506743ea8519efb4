import { ApiSchema, IntersectionType } from '@nestjs/swagger';
import { type Language, LANGUAGES, TAX_ROUNDINGS, type TaxRounding } from '#core/config/store-settings.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { UploadDto } from '#core/http/upload.interceptor.js';
import { TimeZoneField } from '#core/validation/date-fields.js';
import { nameEnum } from '#core/validation/enums.js';
import { rule } from '#core/validation/field.js';
import {
  BooleanField,
  ChangesOf,
  EmailField,
  EnumField,
  IntegerField,
  ObjectField,
  ProseField,
  RawTextField,
  TextField,
  TextMapField,
} from '#core/validation/fields.js';
import { EmailListField } from '#core/validation/list-fields.js';
import { AddressDto } from '#modules/orders/address.dto.js';

nameEnum(LANGUAGES, 'StoreLanguage', 'The language that the store speaks to shoppers.');

nameEnum(TAX_ROUNDINGS, 'TaxRounding', 'Whether tax is rounded on each line, or once for each rate in an order.');

const YEAR_SECONDS = 365 * 86_400;

class PublicSettingsDto {
  @TextField({ max: 100, example: 'Example Ceramics', description: 'In pages, mails and authenticator apps.' })
  name!: string;

  @rule('invalid_format', 'must be a colour such as #1f6f5c', (text: string) => /^#[\da-f]{6}$/i.test(text))
  @TextField({ max: 7, example: '#1f6f5c', description: "The shop's main colour." })
  color!: string;

  @BooleanField({
    description: "Whether the store serves the shop's own pages at `/`. A store upgraded from 0.1.0 starts without.",
  })
  storefront!: boolean;

  @EmailField({ nullable: true, example: 'shop@example.com', description: "Answers to the store's mails go here." })
  email!: string | null;

  @TextField({ max: 50, nullable: true, example: '+1 217 555 0100' })
  phone!: string | null;

  @ObjectField(AddressDto, { nullable: true, description: 'With the legal name of the business.' })
  address!: AddressDto | null;

  @TextField({ max: 50, nullable: true, example: 'DE123456789' })
  vatId!: string | null;

  @ProseField({
    max: 2000,
    nullable: true,
    example: 'Registered in Springfield, no. 12345.',
    description: 'What else the law has the shop state, such as its register and its directors.',
  })
  legalNotice!: string | null;

  @EnumField(LANGUAGES, {
    open: true,
    description: 'Of the pages, mails and invoices that customers get. Search knows its plurals.',
  })
  language!: Language;

  @TimeZoneField({ description: 'Reports and filters count days in it, and pages and mails show times in it.' })
  timeZone!: string;

  @rule('invalid_choice', 'must be an ISO 4217 code such as EUR', (code: string) =>
    Intl.supportedValuesOf('currency').includes(code),
  )
  @TextField({
    max: 3,
    example: 'USD',
    description: "ISO 4217. Changing it converts no price, and is refused once there is an order beside the demo's.",
  })
  currency!: string;

  @BooleanField({ example: false, description: 'Whether prices, shipping and discounts are given with their tax.' })
  pricesIncludeTax!: boolean;

  @EnumField(TAX_ROUNDINGS)
  taxRounding!: TaxRounding;

  @BooleanField({
    example: false,
    description:
      "With `pricesIncludeTax`: where no tax is due, charge the price less the tax of the store's own `address`.",
  })
  netPricesWithoutTax!: boolean;

  @BooleanField({
    example: false,
    description: 'Whether each paid order gets an invoice. It needs `taxRounding: rate`, `address` and `vatId`.',
  })
  invoices!: boolean;

  @BooleanField({ description: 'Whether orders are taken without a sign-in.' })
  guestOrders!: boolean;

  @BooleanField({ example: false, description: 'Whether an account must verify its address before it orders.' })
  ordersNeedVerifiedEmail!: boolean;

  @IntegerField({
    min: 0,
    max: 3650,
    example: 30,
    description: "How long after an order's latest parcel its customer may ask for a return.",
  })
  returnWindowDays!: number;
}

class PrivateSettingsDto {
  @ProseField({
    max: 2000,
    nullable: true,
    example: 'Example Bank, IBAN DE02 1203 0000 0000 2020 51',
    description: 'Your bank details. Beside another provider, transfers are offered only with them.',
  })
  paymentInstructions!: string | null;

  @IntegerField({
    min: 1,
    max: 1_000_000,
    example: 10,
    description: 'The unpaid orders that one account, or the guests at one IP address, may have at a time.',
  })
  maxUnpaidOrders!: number;

  @IntegerField({
    min: 1,
    max: 1_000_000_000,
    nullable: true,
    example: 50,
    description:
      'The units that an unverified account, or the guests at one IP address, may hold in unpaid orders. `null` is no limit.',
  })
  maxUnpaidUnits!: number | null;

  @IntegerField({
    min: 1,
    max: YEAR_SECONDS,
    example: 259_200,
    description: 'How long a new order holds its stock unpaid. By default an hour with Stripe, and else three days.',
  })
  orderHoldSeconds!: number;

  @IntegerField({
    min: 1,
    max: YEAR_SECONDS,
    nullable: true,
    example: null,
    description: 'A longer hold for an order whose customer starts a payment by transfer, counted from its placing.',
  })
  transferHoldSeconds!: number | null;

  @IntegerField({ min: 0, max: 1_000_000, example: 5, description: 'Stock is low at this figure and below.' })
  lowStockThreshold!: number;

  @EmailListField({
    max: 20,
    description: "They get a mail for each new order. If there are none, the store's `email` does.",
  })
  newOrderRecipients!: string[];

  @BooleanField({ example: false, description: 'Whether staff must set up a second factor to use their permissions.' })
  requireStaffSecondFactor!: boolean;
}

export const PUBLIC_SETTINGS = [
  'name',
  'color',
  'storefront',
  'email',
  'phone',
  'address',
  'vatId',
  'legalNotice',
  'language',
  'timeZone',
  'currency',
  'pricesIncludeTax',
  'taxRounding',
  'netPricesWithoutTax',
  'invoices',
  'guestOrders',
  'ordersNeedVerifiedEmail',
  'returnWindowDays',
] as const satisfies (keyof PublicSettingsDto)[];

class StoreStateDto extends EditableDto {
  @RawTextField({
    max: 2000,
    nullable: true,
    example: 'https://shop.example.com/api/v1/store/logo?v=5d41402abc4b2a76',
    description: 'A PNG of at most 600 pixels a side.',
  })
  logoUrl!: string | null;

  @TextMapField({
    maxEntries: 50,
    max: 100,
    optional: true,
    example: { currency: 'STORE_CURRENCY' },
    description: 'The fields that an environment variable sets, each with its variable. They cannot be changed here.',
  })
  setByEnvironment?: Record<string, string>;
}

@ApiSchema({
  description: "The shop's details and rules. The fields that are not required show only with `store:write`.",
})
export class StoreDto extends IntersectionType(StoreStateDto, PublicSettingsDto, ChangesOf(PrivateSettingsDto)) {}

@ApiSchema({ description: "The store's settings to change." })
export class StoreChangesDto extends ChangesOf(IntersectionType(PublicSettingsDto, PrivateSettingsDto)) {}

export class LogoQuery {
  @TextField({
    max: 100,
    optional: true,
    description: 'Part of `logoUrl`. With it, the answer may be cached for a year.',
  })
  v?: string;
}

@ApiSchema({ description: "The shop's logo." })
export class LogoUploadDto extends UploadDto {}
