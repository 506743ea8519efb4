import { Injectable } from '@nestjs/common';
import { NotFound } from '#core/common/common.errors.js';
import { idOrSlug, UUID } from '#core/common/slug.js';
import { screenInput } from '#core/validation/screen-input.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import {
  DISCOUNT_DEFAULTS,
  DiscountChangesDto,
  type DiscountDto,
  DiscountQuery,
  NewDiscountDto,
} from '#modules/pricing/discounts/discounts.dto.js';
import { DiscountsService } from '#modules/pricing/discounts/discounts.service.js';
import { editorView } from '#web/kit/editor.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, link, listing, SEARCH } from '#web/kit/widgets.js';
import { categoryChoices } from './catalog-parts.js';

const PATH = '/admin/discounts';

@Injectable()
export class DiscountPages {
  constructor(
    private readonly discountsService: DiscountsService,
    private readonly productsService: ProductsService,
    private readonly categoriesService: CategoriesService,
  ) {}

  @WebPage(PATH, 'pricing:read', { menu: ['Pricing', 'Discounts', 10] })
  async list(visit: Visit): Promise<View> {
    const { format } = visit;
    const gives = ({ percentOff, amountOff, freeShipping }: DiscountDto): string =>
      [
        percentOff && `${percentOff}% off`,
        amountOff && `${format.money(amountOff)} off`,
        freeShipping && 'Free shipping',
      ]
        .filter(Boolean)
        .join(', ');
    const list = listing(
      visit,
      await this.discountsService.list(visit.listQuery(DiscountQuery, ['q'])),
      [
        ['Code', ({ id, code }) => link(`${PATH}/${id}`, code)],
        ['Gives', gives],
        ['Ends', ({ endsAt }) => format.time(endsAt)],
        ['Status', ({ active }) => badge(active ? 'active' : 'off')],
        ['Uses', ({ uses, usageLimit }) => (usageLimit ? `${uses} of ${usageLimit}` : uses), 'number'],
      ],
      'No discounts yet. Create a code that customers can enter at checkout.',
      [SEARCH],
    );
    return {
      title: 'Discounts',
      actions: visit.may('pricing:write') && button(`${PATH}/new`, 'New discount'),
      body: card(undefined, list),
    };
  }

  @WebPage(`${PATH}/:id`, 'pricing:write')
  async edit(visit: Visit): Promise<View> {
    const categories = await categoryChoices(this.categoriesService);
    // A deleted category stays ticked, or saving would turn a code for it into one for everything.
    const own = visit.isNew ? [] : (await this.discountsService.get(visit.id())).categoryIds;
    for (const id of own) if (!categories.some(([known]) => known === id)) categories.push([id, 'A deleted category']);
    const optional = { blank: 'null', halfWidth: true } as const;
    return editorView(visit, {
      noun: 'discount',
      list: ['Discounts', PATH],
      dtos: [NewDiscountDto, DiscountChangesDto],
      defaults: DISCOUNT_DEFAULTS,
      fields: [
        { name: 'code', hint: 'Customers may type it in any letter case.' },
        { name: 'percentOff', kind: 'decimal', ...optional },
        { name: 'amountOff', kind: 'money', ...optional },
        { name: 'freeShipping', kind: 'checkbox' },
        { name: 'startsAt', label: 'Starts', kind: 'time', ...optional },
        { name: 'endsAt', label: 'Ends', kind: 'time', ...optional },
        { name: 'usageLimit', label: 'Most uses in all', kind: 'integer', ...optional },
        { name: 'usageLimitPerCustomer', label: 'Most uses for one customer', kind: 'integer', ...optional },
        { name: 'minSubtotal', label: 'Least subtotal', kind: 'money', blank: 'null' },
        categories.length > 0 && {
          name: 'categoryIds',
          label: 'Only for these categories',
          kind: 'checkboxes',
          choices: categories,
        },
        {
          name: 'productIds',
          label: 'Or for these products',
          kind: 'list',
          blank: 'empty',
          hint: 'Their slugs, with commas between. With no category and no product, it is for everything.',
        },
        { name: 'active', kind: 'checkbox' },
      ],
      service: {
        get: async (id) => {
          const discount = await this.discountsService.get(id);
          return { ...discount, productIds: await this.translate(discount.productIds, 'slug') };
        },
        create: (values) => this.discountsService.create(values),
        update: (id, changes, expected) => this.discountsService.update(id, changes, expected),
        delete: (id, expected) => this.discountsService.delete(id, expected),
      },
      prepare: async (values) => ({ ...values, productIds: await this.translate(values.productIds as string[], 'id') }),
      titleOf: ({ code }) => code,
    });
  }

  /** Converts between the slugs in the form and the ids in a discount. A deleted product keeps its id. */
  private async translate(names: string[], to: 'id' | 'slug'): Promise<string[]> {
    screenInput({ productIds: names });
    const translated: string[] = [];
    for (const name of names) {
      const product = await this.productsService.get(idOrSlug(name), 'staff').catch((error: unknown) => {
        if (!(error instanceof NotFound)) throw error;
        if (!UUID.test(name)) throw NotFound.at('productIds', `No product has the slug ${name}.`);
      });
      translated.push(product?.[to] ?? name);
    }
    return translated;
  }
}
