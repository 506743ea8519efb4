import { Injectable } from '@nestjs/common';
import { Html, html } from '#core/common/html.js';
import { LANGUAGES } from '#core/config/store-settings.js';
import { API_PREFIX } from '#core/http/location.interceptor.js';
import { MAX_IMAGE_BYTES } from '#modules/catalog/images/images.dto.js';
import { DemoRemovalService } from '#modules/store/demo/demo-removal.service.js';
import { StoreChangesDto, StoreDto } from '#modules/store/store.dto.js';
import { StoreService } from '#modules/store/store.service.js';
import { addressFields, addressValues, withAddresses } from '#web/kit/address-fields.js';
import { type Field, labelOf } from '#web/kit/field.js';
import { counted } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, columns, muted, paragraph } from '#web/kit/widgets.js';

const optional = { blank: 'null', halfWidth: true } as const;
const HOLDS = { orderHoldSeconds: 'orderHoldHours', transferHoldSeconds: 'transferHoldHours' } as const;
const languageNames = new Intl.DisplayNames('en', { type: 'language' });

const DETAILS: Field[] = [
  { name: 'name', label: 'Shop name', halfWidth: true },
  { name: 'color', label: 'Colour', halfWidth: true, hint: 'Such as #1f6f5c.' },
  { name: 'email', label: 'E-mail address', kind: 'email', ...optional, hint: "Answers to the shop's mails go here." },
  { name: 'phone', ...optional },
  { name: 'vatId', label: 'VAT id', ...optional },
  { name: 'legalNotice', kind: 'textarea', blank: 'null', hint: 'Such as your register entry and directors.' },
];

const REGION: Field[] = [
  { name: 'language', kind: 'select', choices: LANGUAGES.map((code) => [code, languageNames.of(code) ?? code]) },
  { name: 'timeZone', halfWidth: true, hint: 'Such as Europe/Berlin.' },
  { name: 'currency', halfWidth: true, hint: 'Such as EUR. It converts no price, and your first order fixes it.' },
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

const ORDERS: Field[] = [
  { name: 'paymentInstructions', label: 'Bank details', kind: 'textarea', blank: 'null' },
  {
    name: 'newOrderRecipients',
    label: 'Mail new orders to',
    kind: 'list',
    blank: 'empty',
    hint: 'With commas between.',
  },
  { name: 'guestOrders', kind: 'checkbox', label: 'Take orders from guests' },
  { name: 'ordersNeedVerifiedEmail', kind: 'checkbox', label: 'Accounts must confirm their address before they order' },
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
  { name: 'returnWindowDays', label: 'Days to ask for a return', kind: 'integer', halfWidth: true },
  { name: 'lowStockThreshold', label: 'Stock is low at', kind: 'integer', halfWidth: true },
];

const STAFF: Field[] = [
  { name: 'requireStaffSecondFactor', kind: 'checkbox', label: 'Staff must use a second factor' },
];

@Injectable()
export class StorePage {
  constructor(
    private readonly storeService: StoreService,
    private readonly demoRemovalService: DemoRemovalService,
  ) {}

  @WebPage('/admin/settings', 'store:write', { menu: ['System', 'Settings', 5], uploadBytes: MAX_IMAGE_BYTES })
  async show(visit: Visit): Promise<View> {
    const store = await this.storeService.get(visit.user);
    const address = visit.form({
      submit: 'Save the address',
      dto: StoreChangesDto,
      values: addressValues('address', store.address),
      fields: addressFields('address', { optional: true }),
      prepare: (values) => ({ address: null, ...withAddresses(values) }),
      run: (changes) => this.storeService.update(changes, undefined).then(() => 'The address is saved.'),
    });
    return {
      title: 'Settings',
      body: columns(
        [
          this.section(visit, store, 'Details', DETAILS),
          card('Address', address),
          this.section(visit, store, 'Language and currency', REGION),
          this.section(visit, store, 'Tax', TAX),
          this.section(visit, store, 'Bank details and orders', ORDERS),
        ],
        [await this.demo(visit), this.logo(visit, store), this.section(visit, store, 'Staff rules', STAFF)],
      ),
    };
  }

  private section(visit: Visit, store: StoreDto, heading: string, fields: Field[]): Html {
    const variableOf = ({ name }: Field): string | undefined =>
      store.setByEnvironment?.[name.replace(/Hours$/, 'Seconds')];
    const fixed = fields.flatMap((field) => {
      const variable = variableOf(field);
      return variable ? paragraph(muted(`${labelOf(field)}: set on the server, by ${variable}.`)) : [];
    });
    const form = visit.form({
      submit: `Save ${heading.toLowerCase()}`,
      dto: StoreChangesDto,
      values: holdsInHours(store),
      fields: fields.filter((field) => !variableOf(field)),
      prepare: holdsInSeconds,
      run: (changes, { expected }) => this.storeService.update(changes, expected).then(() => 'The settings are saved.'),
    });
    return card(heading, fixed, form);
  }

  private logo(visit: Visit, { logoUrl }: StoreDto): Html {
    const set = (file: Buffer | null): Promise<string> =>
      this.storeService.setLogo(file).then(() => `The logo is ${file ? 'saved' : 'removed'}.`);
    return card(
      'Logo',
      logoUrl && html`<img class="logo" src="${logoUrl.slice(logoUrl.lastIndexOf(API_PREFIX))}" alt="Your logo" />`,
      visit.form({
        submit: 'Upload the logo',
        quiet: true,
        fields: [{ name: 'file', label: 'Picture', kind: 'file', accept: 'image/*' }],
        run: (_, { file }) => set(file),
      }),
      logoUrl && visit.form({ submit: 'Remove the logo', quiet: true, run: () => set(null) }),
    );
  }

  private async demo(visit: Visit): Promise<Html | false> {
    const { products, orders } = await this.demoRemovalService.count();
    if (products + orders === 0) return false;
    const remove = visit.form({
      submit: 'Remove the demo',
      confirm:
        'Your own products and orders stay, and so does a demo product that you have renamed. One that you have edited or sold is archived.',
      run: () => this.demoRemovalService.remove().then(() => 'The demo is removed.'),
    });
    return card(
      'Demo',
      paragraph(`The shop has ${counted(products, 'demo product')} and ${counted(orders, 'demo order')}.`),
      remove,
    );
  }
}

function holdsInHours(store: StoreDto): object {
  const hours = Object.entries(HOLDS).map(([inSeconds, inHours]) => {
    const seconds = store[inSeconds as keyof typeof HOLDS];
    return [inHours, seconds && seconds / 3600];
  });
  return { ...store, ...(Object.fromEntries(hours) as object) };
}

function holdsInSeconds(values: Record<string, unknown>): object {
  const entries = Object.entries(values).map(([name, value]) =>
    name.endsWith('HoldHours')
      ? [name.replace(/Hours$/, 'Seconds'), typeof value === 'number' ? Math.round(value * 3600) : value]
      : [name, value],
  );
  return Object.fromEntries(entries) as object;
}
