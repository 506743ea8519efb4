import { Injectable } from '@nestjs/common';
import { truncate } from '#core/common/fold.js';
import { UUID } from '#core/common/slug.js';
import { allItems } from '#core/database/paging/page.dto.js';
import { validate } from '#core/validation/validate.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { DiscountTermsDto } from '#modules/pricing/discounts/discounts.dto.js';
import { ShippingMethodQuery } from '#modules/pricing/shipping-methods/shipping-methods.dto.js';
import { ShippingMethodsService } from '#modules/pricing/shipping-methods/shipping-methods.service.js';
import { CustomerGroupQuery } from '#modules/users/customer-groups/customer-groups.dto.js';
import { CustomerGroupsService } from '#modules/users/customer-groups/customer-groups.service.js';
import type { Field, FormInput } from '#web/kit/field.js';
import { Format } from '#web/kit/format.js';
import { badge, type TableColumn } from '#web/kit/widgets.js';
import { categoryChoices } from '../catalog-parts.js';

const optional = { blank: 'null', halfWidth: true } as const;

/** The part of the form that codes and promotions share. */
@Injectable()
export class DiscountFields {
  constructor(
    private readonly productsService: ProductsService,
    private readonly categoriesService: CategoriesService,
    private readonly shippingMethodsService: ShippingMethodsService,
    private readonly customerGroupsService: CustomerGroupsService,
  ) {}

  /** `typed` is what the form has just sent. */
  async of(saved: DiscountTermsDto | undefined, typed: FormInput = {}): Promise<(Field | false)[]> {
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
      { name: 'usageLimit', label: 'Usage limit', kind: 'integer', ...optional },
      { name: 'usageLimitPerCustomer', label: 'Usage limit per customer', kind: 'integer', ...optional },
      { name: 'minSubtotal', label: 'Minimum order', kind: 'money', ...optional },
      await customerGroupField(this.customerGroupsService, saved?.customerGroupId),
      categories.length > 0 && {
        name: 'categoryIds',
        label: 'Only for these categories',
        kind: 'checkboxes',
        choices: categories,
      },
      ...(await this.productPicker(
        typed._form ? (typed.productIds ?? []) : (saved?.productIds ?? []),
        typed.productSearch?.[0],
      )),
      { name: 'active', kind: 'checkbox' },
    ];
  }

  fromForm(values: Record<string, unknown>): Promise<object> {
    return Promise.resolve(Object.fromEntries(Object.entries(values).filter(([name]) => name !== 'productSearch')));
  }

  /** A search, and a box for each product that is chosen or found. */
  private async productPicker(chosen: string[], search = ''): Promise<Field[]> {
    const ids = chosen.filter((id) => UUID.test(id));
    const q = truncate(search.trim(), 200);
    const own =
      ids.length > 0
        ? await allItems((page) =>
            this.productsService.listFor('staff', { ...new ProductQuery(), ...page, status: 'any', ids: ids.join() }),
          )
        : [];
    const found = q
      ? (await this.productsService.listFor('staff', validate(ProductQuery, { q, status: 'any' }))).items
      : [];
    const choices = withDeleted([...new Map([...own, ...found].map(toChoice))], ids);
    return [
      {
        name: 'productSearch',
        label: 'Or find products by name or SKU',
        blank: 'omit',
        draftButton: 'Find',
        hint: q && found.length === 0 ? 'No product matches.' : undefined,
      },
      {
        name: 'productIds',
        label: 'Only for these products',
        kind: 'checkboxes',
        choices,
        hint: 'With no category and no product ticked, it is for everything.',
      },
    ];
  }
}

/** There is none while the store has no groups. */
export async function customerGroupField(
  service: CustomerGroupsService,
  chosen?: string | null,
  blankLabel = 'Everyone',
): Promise<Field | false> {
  const groups = await allItems((page) => service.list({ ...new CustomerGroupQuery(), ...page }));
  const choices = withDeleted(groups.map(toChoice), chosen ? [chosen] : []);
  const field = { name: 'customerGroupId', label: 'Customer group', kind: 'select', blank: 'null' } as const;
  return choices.length > 0 && { ...field, choices: [['', blankLabel], ...choices] };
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
