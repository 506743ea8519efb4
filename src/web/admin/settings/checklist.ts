import { Injectable } from '@nestjs/common';
import type { Permission } from '#core/access/permissions.js';
import { Settings } from '#core/config/settings.js';
import { ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { ContentPageQuery } from '#modules/content/pages/pages.dto.js';
import { PagesService } from '#modules/content/pages/pages.service.js';
import { OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { MANUAL } from '#modules/payments/providers/manual.provider.js';
import { ShippingMethodQuery } from '#modules/pricing/shipping-methods/shipping-methods.dto.js';
import { ShippingMethodsService } from '#modules/pricing/shipping-methods/shipping-methods.service.js';
import { TaxRateQuery } from '#modules/pricing/tax-rates/tax-rates.dto.js';
import { TaxRatesService } from '#modules/pricing/tax-rates/tax-rates.service.js';
import { DemoRemovalService } from '#modules/store/demo/demo-removal.service.js';

export interface Task {
  title: string;
  hint: string;
  url: string;
  /** What it takes to open `url`. */
  permission: Permission;
}

export type Step = Task & { isDone: boolean };

const LEGAL_PAGES = ['terms', 'privacy', 'imprint'] as const;
const inSettings = (section: string): Pick<Task, 'url' | 'permission'> => ({
  url: `/admin/settings#${section}`,
  permission: 'store:write',
});

/** What a new shop has still to do. Nothing is ticked by hand: each step is read from the store as it is. */
@Injectable()
export class Checklist {
  constructor(
    private readonly demoRemovalService: DemoRemovalService,
    private readonly productsService: ProductsService,
    private readonly ordersService: OrdersService,
    private readonly pagesService: PagesService,
    private readonly shippingMethodsService: ShippingMethodsService,
    private readonly taxRatesService: TaxRatesService,
    private readonly paymentsService: PaymentsService,
    private readonly settings: Settings,
  ) {}

  async hasRealOrder(): Promise<boolean> {
    const demo = await this.demoRemovalService.count();
    const { total = 0 } = await this.ordersService.listAll({ ...new OrderQuery(), page: 1, limit: 1 });
    return total > demo.orders;
  }

  async steps(): Promise<Step[]> {
    const { store, SMTP_URL } = this.settings;
    const demo = await this.demoRemovalService.count();
    const products = await this.productsService.listFor('staff', { ...new ProductQuery(), limit: 1 });
    const methods = await this.shippingMethodsService.list({ ...new ShippingMethodQuery(), limit: 100 });
    const rates = await this.taxRatesService.list({ ...new TaxRateQuery(), limit: 1 });
    const missing = await this.missingLegalPages();
    return [
      {
        title: 'Remove the demo',
        hint: 'Its products and orders are only there to look at.',
        ...{ url: '/admin/setup#demo', permission: 'store:write' },
        isDone: demo.products + demo.orders === 0,
      },
      {
        title: "Enter the shop's name and address",
        hint: 'With its e-mail address, they go on mails and invoices.',
        ...inSettings('details'),
        isDone: store.address !== null && store.email !== null,
      },
      {
        title: 'Choose the currency and time zone',
        hint: `Now ${store.currency} and ${store.timeZone}. Do it before you enter prices.`,
        ...inSettings('currency'),
        isDone: store.currency !== 'USD' || store.timeZone !== 'UTC',
      },
      {
        title: 'Add a product',
        hint: 'Give it a price and the status Active.',
        ...{ url: '/admin/products/new', permission: 'products:write' },
        isDone: demo.products === 0 && products.items.length > 0,
      },
      {
        title: 'Set up shipping',
        hint: 'Without a method, shipping is free and goes everywhere.',
        ...{ url: '/admin/shipping-methods/new', permission: 'pricing:write' },
        isDone: methods.items.some(({ active }) => active),
      },
      {
        title: 'Set up tax',
        hint: 'Add a rate for each country where you owe it.',
        ...{ url: '/admin/tax-rates/new', permission: 'pricing:write' },
        isDone: rates.items.length > 0,
      },
      {
        title: 'Set up payments',
        hint: 'Enter your bank details. Cards take Stripe keys on the server.',
        ...inSettings('payments'),
        isDone: !this.lacksBankDetails,
      },
      {
        title: 'Publish the legal pages',
        hint: missing.length > 0 ? `Still missing: ${missing.join(', ')}.` : 'Terms, privacy and imprint.',
        ...{ url: '/admin/pages', permission: 'content:write' },
        isDone: missing.length === 0,
      },
      {
        title: 'Connect mail, and send a test',
        hint: 'Customers get their confirmations and links by mail.',
        ...{ url: '/admin/setup#mail', permission: 'store:write' },
        isDone: Boolean(SMTP_URL),
      },
      {
        title: 'Take the first order',
        hint: 'Order in your online shop, or enter an order yourself.',
        ...{ url: '/admin/orders/new', permission: 'orders:write' },
        isDone: await this.hasRealOrder(),
      },
    ];
  }

  /** What would embarrass the shop in front of a customer. */
  warnings(): Task[] {
    const { store, SMTP_URL } = this.settings;
    const all: (Task | false)[] = [
      this.lacksBankDetails && {
        title: 'Enter bank details',
        hint: 'Customers are asked to pay by transfer, and are not told where to.',
        ...inSettings('payments'),
      },
      !SMTP_URL && {
        title: 'Connect mail',
        hint: 'No mail reaches your customers: it is only written to a folder on the server.',
        ...{ url: '/admin/setup#mail', permission: 'store:write' },
      },
      store.guestOrders &&
        store.maxUnpaidUnits === null && {
          title: 'Limit unpaid units',
          hint: 'One guest can hold all your stock without paying for it.',
          ...inSettings('payments'),
        },
    ];
    return all.filter((warning) => warning !== false);
  }

  private get lacksBankDetails(): boolean {
    return this.paymentsService.offered().providers.includes(MANUAL) && !this.settings.store.paymentInstructions;
  }

  private async missingLegalPages(): Promise<string[]> {
    const missing: string[] = [];
    for (const purpose of LEGAL_PAGES) {
      const { items } = await this.pagesService.list(undefined, { ...new ContentPageQuery(), purpose });
      if (items.length === 0) missing.push(purpose);
    }
    return missing;
  }
}
