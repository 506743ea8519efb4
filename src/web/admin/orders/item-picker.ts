import { Injectable } from '@nestjs/common';
import { Html, html } from '#core/common/html.js';
import { validate } from '#core/validation/validate.js';
import { unitPriceOf } from '#modules/catalog/price-lists/unit-price.js';
import { ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import { titleOf } from '#modules/orders/order-text.js';
import type { Choice, Field } from '#web/kit/field.js';
import { Visit } from '#web/kit/visit.js';
import { card, link, muted, paragraph, table } from '#web/kit/widgets.js';

/** Lets staff put together the items of an order. The list travels in the page's address, as `items`. */
@Injectable()
export class ItemPicker {
  constructor(
    private readonly productsService: ProductsService,
    private readonly variantsService: VariantsService,
  ) {}

  /** The items that have been picked so far. */
  read(visit: Visit, initial: CartItemDto[] = []): CartItemDto[] {
    const text = visit.param('items');
    if (text === undefined) return initial;
    return (text === NONE ? [] : text.split('.')).map((item) => {
      const [variantId, quantity] = item.split('_');
      return validate(CartItemDto, { variantId, quantity: Number(quantity) });
    });
  }

  async render(visit: Visit, items: CartItemDto[]): Promise<Html[]> {
    return [
      card('Items', await this.picked(visit, items)),
      card('Add an item', await this.search(visit, (field) => addForm(visit, items, field))),
    ];
  }

  private async picked(visit: Visit, items: CartItemDto[]): Promise<Html> {
    const offers = await this.variantsService.offers(items.map(({ variantId }) => variantId));
    const rows = items.map((item) => ({ ...item, offer: offers.find(({ id }) => id === item.variantId) }));
    const others = (variantId: string): CartItemDto[] => items.filter((item) => item.variantId !== variantId);
    return table(
      rows,
      [
        ['Item', ({ offer }) => (offer ? html`${titleOf(offer)} ${muted(offer.sku)}` : 'A deleted item')],
        ['Price', ({ offer, quantity }) => visit.format.money(offer ? unitPriceOf(offer, quantity) : null), 'number'],
        ['Quantity', ({ quantity }) => quantity, 'number'],
        ['Action', ({ variantId }) => link(linkTo(visit, others(variantId)), 'Remove')],
      ],
      'No items yet. Search for one below.',
    );
  }

  /** A search box and, once it has found something, the form that `choose` makes around a field of the variants found. */
  async search(visit: Visit, choose: (variantField: Field) => Html): Promise<Html> {
    const find = visit.form({
      submit: 'Search',
      quiet: true,
      fields: [{ name: 'q', label: 'Product name or SKU' }],
      values: { q: visit.param('q') },
      run: (_, { values }) => Promise.resolve({ to: visit.link({ q: String(values.q) }) }),
    });
    if (!visit.param('q')) return find;
    const { items: products } = await this.productsService.list(
      undefined,
      visit.query(ProductQuery, ['q'], { limit: 20 }),
    );
    const choices = products.flatMap(({ name, variants }) =>
      variants
        .filter(({ price }) => price !== null)
        .map(({ id, options, price, stock }): Choice => [
          id,
          `${titleOf({ name, options })}: ${visit.format.money(price)}${stock === null ? '' : `, ${stock} for sale`}`,
        ]),
    );
    if (choices.length === 0) return html`${find}${paragraph('Nothing that is for sale matches.')}`;
    return html`${find}${choose({ name: 'variantId', label: 'Item', kind: 'select', choices })}`;
  }
}

const NONE = 'none';

function addForm(visit: Visit, items: CartItemDto[], variantField: Field): Html {
  return visit.form({
    submit: 'Add',
    dto: CartItemDto,
    values: { quantity: 1 },
    fields: [
      variantField,
      { name: 'quantity', kind: 'integer', hint: 'For an item that is listed above, this replaces its quantity.' },
    ],
    run: (item) =>
      Promise.resolve({ to: linkTo(visit, [...items.filter(({ variantId }) => variantId !== item.variantId), item]) }),
  });
}

function linkTo(visit: Visit, items: CartItemDto[]): string {
  const text = items.map(({ variantId, quantity }) => `${variantId}_${quantity}`).join('.');
  return visit.link({ items: text || NONE, q: undefined });
}
