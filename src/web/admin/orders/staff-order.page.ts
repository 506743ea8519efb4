import { Injectable } from '@nestjs/common';
import { fault, invalid, ValidationFailed } from '#core/common/common.errors.js';
import { truncate } from '#core/common/fold.js';
import { type Html, html } from '#core/common/html.js';
import { UUID } from '#core/common/slug.js';
import { validate } from '#core/validation/validate.js';
import { ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { type Offer, VariantsService } from '#modules/catalog/variants/variants.service.js';
import type { PricedCart } from '#modules/orders/checkout/cart-pricing.service.js';
import { NewStaffOrderDto } from '#modules/orders/checkout/cart.dto.js';
import { CheckoutService } from '#modules/orders/checkout/checkout.service.js';
import { titleOf, totalsOf, unitsText } from '#modules/orders/order-text.js';
import { ShippingMethodsService } from '#modules/pricing/shipping-methods/shipping-methods.service.js';
import { addressFields, withAddresses } from '#web/kit/address-fields.js';
import { draftButton } from '#web/kit/controls.js';
import { CustomFieldCards } from '#web/kit/custom-field-cards.js';
import { type Field, type FormInput, readFields } from '#web/kit/field.js';
import type { Controls } from '#web/kit/form.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, columns, facts, fieldCard, muted, paragraph, table } from '#web/kit/widgets.js';
import { previewOf } from '../preview.js';
import { CustomerPicker } from './customer-picker.js';
import { shippingMethodField } from './order-fields.js';

const FORM = 'order';
const MAX_FOUND = 50;
const SEARCH: Field = { name: 'q', label: 'Product name or SKU', blank: 'omit', draftButton: 'Search' };
const HIDDEN = ['account', 'shownTotal'].map((name): Field => ({ name, kind: 'hidden', blank: 'omit' }));

const quantityField = (offer: Offer): Field => ({
  name: `units-${offer.id}`,
  label: `Quantity of ${titleOf(offer)}`,
  kind: 'integer',
  blank: 'omit',
  hideLabel: true,
});

/** Takes an order for someone, such as by telephone. It is one form, which each search sends as a draft. */
@Injectable()
export class StaffOrderPage {
  constructor(
    private readonly checkoutService: CheckoutService,
    private readonly shippingMethodsService: ShippingMethodsService,
    private readonly productsService: ProductsService,
    private readonly variantsService: VariantsService,
    private readonly customerPicker: CustomerPicker,
    private readonly customFieldCards: CustomFieldCards,
  ) {}

  @WebPage('/admin/orders/new', 'orders:write')
  async show(visit: Visit): Promise<View> {
    const draft = visit.draftOf(FORM) ?? {};
    const mayFind = visit.may('customers:read');
    if (mayFind && draft._draft?.[0] === 'customer') await this.customerPicker.fill(draft);
    const finder = mayFind ? await this.customerPicker.fields(draft) : [];
    const offers = (await previewOf(visit, FORM, true, (typed) => this.offers(typed))) ?? [];
    const details = await this.detailFields();
    const custom = this.customFieldCards.fieldsOfNewOrder('staff');

    const read = async (typed: FormInput): Promise<NewStaffOrderDto> =>
      validate(NewStaffOrderDto, {
        items: itemsOf(offers, readFields(offers.map(quantityField), typed, visit.format)),
        ...withAddresses(readFields(details, typed, visit.format)),
        customerId: mayFind ? await this.customerPicker.accountOf(typed) : undefined,
        customFields: this.customFieldCards.readNewOrder(visit, 'staff', typed),
      });
    const cart = await previewOf(visit, FORM, draft._draft?.[0] === 'total', async (typed) =>
      this.checkoutService.priceForBuyer(await read(typed)),
    );
    // The form that is shown again must carry the total that is shown with it.
    if (draft._draft ?? visit.failure) draft.shownTotal = [String(cart?.totals.total ?? '')];

    const body = visit.form({
      name: FORM,
      submit: cart ? `Place the order for ${visit.format.money(cart.totals.total)}` : 'Review the order',
      submitAsDraft: cart ? undefined : 'total',
      fields: [SEARCH, ...offers.map(quantityField), ...finder, ...details, ...custom, ...HIDDEN],
      layout: (controls) =>
        columns(
          [
            card('Items', controls(SEARCH, ...HIDDEN), itemTable(visit, offers, controls)),
            fieldCard('Customer', controls(...finder, ...details, ...custom)),
          ],
          [
            card(
              'Total',
              cart ? sums(visit, cart) : paragraph(muted('Review the order to see it, with shipping and tax.')),
            ),
          ],
        ),
      run: async (_, { typed, values, key }) => {
        const request = await read(typed);
        const expectedTotal = (await this.checkoutService.priceForBuyer(request)).totals.total;
        if (values.shownTotal !== String(expectedTotal))
          throw new ValidationFailed('The total has changed. Check it, then place the order.');

        const order = await this.checkoutService.placeForBuyer(visit.user, { ...request, expectedTotal }, key);
        return {
          to: `/admin/orders/${order.id}`,
          notice: `The order is placed, for ${visit.format.money(order.total)}. The customer is mailed a link to pay.`,
        };
      },
    });
    return { title: 'New order', back: ['Orders', '/admin/orders'], body };
  }

  /** The variants that have a quantity, and then those that the search finds. */
  private async offers(typed: FormInput): Promise<Offer[]> {
    const chosen = Object.keys(typed)
      .filter((name) => name.startsWith('units-') && typed[name]?.[0]?.trim())
      .map((name) => name.slice('units-'.length))
      .filter((id) => UUID.test(id));
    const q = truncate(typed.q?.[0]?.trim() ?? '', 200);
    const found = q
      ? (await this.productsService.listFor('staff', validate(ProductQuery, { q, limit: 10 }))).items
      : [];
    const forSale = found
      .flatMap(({ variants }) => variants)
      .filter(({ price, archived }) => price !== null && !archived);
    const exact = forSale.filter(({ sku, barcode }) => [sku?.toLowerCase(), barcode].includes(q.toLowerCase()));
    const ids = [
      ...new Set([...chosen, ...(exact.length > 0 ? exact : forSale).slice(0, MAX_FOUND).map(({ id }) => id)]),
    ];
    return (await this.variantsService.offers(ids)).sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id));
  }

  private async detailFields(): Promise<Field[]> {
    return [
      {
        name: 'email',
        label: 'E-mail address',
        kind: 'email',
        hint: 'The link to pay goes here. If a confirmed account has this address, the order joins it.',
      },
      ...addressFields('shippingAddress'),
      await shippingMethodField(this.shippingMethodsService, 'The cheapest'),
      { name: 'discountCode', blank: 'omit', halfWidth: true },
      { name: 'note', label: 'Note from the buyer', blank: 'omit' },
    ];
  }
}

function itemsOf(offers: Offer[], values: Record<string, unknown>): object[] {
  const items = offers.map((offer) => {
    const { name } = quantityField(offer);
    const quantity = Number(values[name] ?? 0);
    if (quantity < 0) throw invalid(fault(name, 'out_of_range', 'must not be negative'));
    return { variantId: offer.id, quantity };
  });
  if (items.every(({ quantity }) => quantity === 0))
    throw ValidationFailed.at('q', 'Find an item, and enter its quantity.');
  return items.filter(({ quantity }) => quantity > 0);
}

function itemTable(visit: Visit, offers: Offer[], controls: Controls): Html {
  return table(
    offers,
    [
      ['Item', (offer) => html`${titleOf(offer)} ${muted(offer.sku)}`],
      ['Stock', ({ stock }) => stock !== null && `${stock} in stock`, 'nowrap'],
      ['Price', ({ price }) => visit.format.money(price), 'number'],
      ['Quantity', (offer) => controls(quantityField(offer))],
    ],
    visit.draftOf(FORM)?.q?.[0]
      ? 'Nothing that is for sale matches.'
      : 'Search for an item and enter its quantity. It stays while you search for the next.',
  );
}

function sums({ format }: Visit, { lines, totals }: PricedCart): Html {
  const amounts = totalsOf(totals, lines).map(([label, amount, isTotal]): [string, Html | string] => [
    label,
    isTotal ? html`<strong>${format.money(amount)}</strong>` : format.money(amount),
  ]);
  const items = lines.map((line): [string, string] => [unitsText(line), format.money(line.unitPrice * line.quantity)]);
  return html`${facts(items)}${facts(amounts, 'sums')}${draftButton('total', 'Update the total')}`;
}
