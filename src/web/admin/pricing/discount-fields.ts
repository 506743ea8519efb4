import { Injectable } from '@nestjs/common';
import { NotFound } from '#core/common/common.errors.js';
import { idOrSlug, UUID } from '#core/common/slug.js';
import { allItems } from '#core/database/paging/page.dto.js';
import { screenInput } from '#core/validation/screen-input.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { DiscountTermsDto } from '#modules/pricing/discounts/discounts.dto.js';
import { ShippingMethodQuery } from '#modules/pricing/shipping-methods/shipping-methods.dto.js';
import { ShippingMethodsService } from '#modules/pricing/shipping-methods/shipping-methods.service.js';
import { CustomerGroupQuery } from '#modules/users/customer-groups/customer-groups.dto.js';
import { CustomerGroupsService } from '#modules/users/customer-groups/customer-groups.service.js';
import type { Field } from '#web/kit/field.js';
import { Format } from '#web/kit/format.js';
import { badge, type TableColumn } from '#web/kit/widgets.js';
import { categoryChoices } from '../catalog-parts.js';

const optional = { blank: 'null', halfWidth: true } as const;

/** The part of the form that codes and promotions share. In it, products go by their slugs. */
@Injectable()
export class DiscountFields {
  constructor(
    private readonly productsService: ProductsService,
    private readonly categoriesService: CategoriesService,
    private readonly shippingMethodsService: ShippingMethodsService,
    private readonly customerGroupsService: CustomerGroupsService,
  ) {}

  async of(saved: DiscountTermsDto | undefined): Promise<(Field | false)[]> {
    const methods = await allItems((page) =>
      this.shippingMethodsService.list({ ...new ShippingMethodQuery(), ...page }),
    );
    const categories = withDeleted(await categoryChoices(this.categoriesService), saved?.categoryIds);
    const methodChoices = withDeleted(methods.map(toChoice), saved?.shippingMethodIds);

    return [
      { name: 'percentOff', kind: 'decimal', ...optional },
      { name: 'amountOff', kind: 'money', ...optional },
      { name: 'buy', label: 'Or buy this many', kind: 'integer', ...optional },
      { name: 'get', label: 'And get this many free', kind: 'integer', ...optional },
      { name: 'freeShipping', kind: 'checkbox' },
      methodChoices.length > 0 && {
        name: 'shippingMethodIds',
        label: 'Free shipping only with',
        kind: 'checkboxes',
        choices: methodChoices,
      },
      { name: 'startsAt', label: 'Starts', kind: 'time', ...optional },
      { name: 'endsAt', label: 'Ends', kind: 'time', ...optional },
      { name: 'usageLimit', label: 'Most uses in all', kind: 'integer', ...optional },
      { name: 'usageLimitPerCustomer', label: 'Most uses for one customer', kind: 'integer', ...optional },
      { name: 'minSubtotal', label: 'Minimum order', kind: 'money', ...optional },
      await customerGroupField(this.customerGroupsService, saved?.customerGroupId),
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
    ];
  }

  async toForm<Saved extends DiscountTermsDto>(saved: Saved): Promise<Saved> {
    return { ...saved, productIds: await this.translate(saved.productIds, 'slug') };
  }

  async fromForm(values: Record<string, unknown>): Promise<object> {
    return { ...values, productIds: await this.translate(values.productIds as string[], 'id') };
  }

  /** A deleted product keeps its id. */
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

/** There is none while the store has no groups. */
export async function customerGroupField(
  service: CustomerGroupsService,
  chosen?: string | null,
): Promise<Field | false> {
  const groups = await allItems((page) => service.list({ ...new CustomerGroupQuery(), ...page }));
  const choices = withDeleted(groups.map(toChoice), chosen ? [chosen] : []);
  const field = { name: 'customerGroupId', label: 'Customer group', kind: 'select', blank: 'null' } as const;
  return choices.length > 0 && { ...field, choices: [['', 'Everyone'], ...choices] };
}

/** The columns of a list of codes or of promotions, after the first. */
export function discountColumns(format: Format): TableColumn<DiscountTermsDto>[] {
  const gives = ({ percentOff, amountOff, buy, get, freeShipping }: DiscountTermsDto): string =>
    [
      percentOff && `${percentOff}% off`,
      amountOff && `${format.money(amountOff)} off`,
      buy && `Buy ${buy}, get ${get}`,
      freeShipping && 'Free shipping',
    ]
      .filter(Boolean)
      .join(', ');
  return [
    ['Gives', gives],
    ['Ends', ({ endsAt }) => format.time(endsAt)],
    ['Status', ({ active }) => badge(active ? 'active' : 'off')],
  ];
}

const toChoice = ({ id, name }: { id: string; name: string }): [string, string] => [id, name];

/** A deleted one stays chosen, or saving would turn a discount for it into one for everything. */
function withDeleted(choices: [string, string][], chosen: string[] = []): [string, string][] {
  const deleted = chosen.filter((id) => !choices.some(([known]) => known === id));
  return [...choices, ...deleted.map((id): [string, string] => [id, 'One that was deleted'])];
}
