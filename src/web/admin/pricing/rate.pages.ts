import { Injectable } from '@nestjs/common';
import {
  NewShippingMethodDto,
  SHIPPING_METHOD_DEFAULTS,
  ShippingMethodChangesDto,
  ShippingMethodQuery,
} from '#modules/pricing/shipping-methods/shipping-methods.dto.js';
import { ShippingMethodsService } from '#modules/pricing/shipping-methods/shipping-methods.service.js';
import { NewTaxRateDto, TaxRateChangesDto, TaxRateQuery } from '#modules/pricing/tax-rates/tax-rates.dto.js';
import { TaxRatesService } from '#modules/pricing/tax-rates/tax-rates.service.js';
import { countryChoices } from '#web/kit/address-fields.js';
import { editorView } from '#web/kit/editor.js';
import { inWords } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, listing, SEARCH } from '#web/kit/widgets.js';
import { editLink } from './edit-link.js';

const TAX = '/admin/tax-rates';
const SHIPPING = '/admin/shipping-methods';

/** The pages for tax rates and shipping methods. */
@Injectable()
export class RatePages {
  constructor(
    private readonly taxRatesService: TaxRatesService,
    private readonly shippingMethodsService: ShippingMethodsService,
  ) {}

  @WebPage(TAX, 'pricing:read', { menu: ['Pricing', 'Tax rates', 20] })
  async listTaxRates(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.taxRatesService.list(visit.listQuery(TaxRateQuery, ['q'])),
      [
        ['Name', ({ id, name }) => editLink(visit, `${TAX}/${id}`, name)],
        [
          'Place',
          ({ country, region, postalCodes }) =>
            [country, region, ...postalCodes.slice(0, 3)].filter(Boolean).join(', '),
        ],
        [
          'For',
          ({ taxClass, appliesToShipping }) => `${inWords(taxClass)} goods${appliesToShipping ? ' and shipping' : ''}`,
        ],
        ['Rate', ({ percent }) => `${percent}%`, 'number'],
      ],
      'No tax is charged yet. Create a rate for each country where you owe it.',
      [SEARCH],
    );
    return {
      title: 'Tax rates',
      actions: visit.may('pricing:write') && button(`${TAX}/new`, 'New tax rate'),
      body: card(undefined, list),
    };
  }

  @WebPage(`${TAX}/:id`, 'pricing:write')
  editTaxRate(visit: Visit): Promise<View> {
    return editorView(visit, {
      noun: 'tax rate',
      list: ['Tax rates', TAX],
      dtos: [NewTaxRateDto, TaxRateChangesDto],
      fields: [
        { name: 'name', hint: 'Such as VAT. Customers see it.' },
        { name: 'country', kind: 'select', choices: [['', 'Choose one'], ...countryChoices()], halfWidth: true },
        { name: 'region', blank: 'null', hint: 'Optional. Its code or name, such as NY.', halfWidth: true },
        { name: 'postalCodes', kind: 'list', blank: 'empty', hint: 'Optional. Such as 10001, 112*.' },
        { name: 'percent', kind: 'decimal', halfWidth: true },
        { name: 'taxClass', kind: 'select', choices: ['standard', 'reduced'], halfWidth: true },
        {
          name: 'appliesToShipping',
          kind: 'checkbox',
          hint: 'Tick it on the reduced rate too, and shipping follows the goods.',
        },
      ],
      service: this.taxRatesService,
      titleOf: ({ name }) => name,
    });
  }

  @WebPage(SHIPPING, 'pricing:read', { menu: ['Pricing', 'Shipping', 30] })
  async listMethods(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.shippingMethodsService.list(visit.listQuery(ShippingMethodQuery, ['q'])),
      [
        ['Name', ({ id, name }) => editLink(visit, `${SHIPPING}/${id}`, name)],
        ['Ships to', ({ countries, regions }) => [...countries, ...regions].join(', ') || 'Everywhere'],
        ['Status', ({ active }) => badge(active ? 'active' : 'off')],
        ['Free from', ({ freeAbove }) => visit.format.money(freeAbove), 'number'],
        ['Price', ({ price }) => visit.format.money(price), 'number'],
      ],
      'No methods yet. Unless a plugin offers rates, shipping is free everywhere.',
      [SEARCH],
    );
    return {
      title: 'Shipping methods',
      actions: visit.may('pricing:write') && button(`${SHIPPING}/new`, 'New shipping method'),
      body: card(undefined, list),
    };
  }

  @WebPage(`${SHIPPING}/:id`, 'pricing:write')
  editMethod(visit: Visit): Promise<View> {
    return editorView(visit, {
      noun: 'shipping method',
      list: ['Shipping methods', SHIPPING],
      dtos: [NewShippingMethodDto, ShippingMethodChangesDto],
      defaults: SHIPPING_METHOD_DEFAULTS,
      fields: [
        { name: 'name' },
        { name: 'price', kind: 'money', halfWidth: true },
        { name: 'freeAbove', label: 'Free from', kind: 'money', blank: 'null', halfWidth: true },
        { name: 'countries', kind: 'list', blank: 'empty', hint: 'Such as US, CA. Leave it empty for everywhere.' },
        {
          name: 'regions',
          kind: 'list',
          blank: 'empty',
          hint: 'Such as US-NY. In their countries it ships only to these.',
        },
        { name: 'minWeightGrams', label: 'From weight (g)', kind: 'integer', blank: 'null', halfWidth: true },
        { name: 'maxWeightGrams', label: 'Up to weight (g)', kind: 'integer', blank: 'null', halfWidth: true },
        { name: 'active', kind: 'checkbox' },
      ],
      service: this.shippingMethodsService,
      titleOf: ({ name }) => name,
    });
  }
}
