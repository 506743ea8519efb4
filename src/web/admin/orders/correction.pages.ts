import { Injectable } from '@nestjs/common';
import { OrderChangesDto } from '#modules/corrections/corrections.dto.js';
import { CorrectionsService } from '#modules/corrections/corrections.service.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { ShippingMethodsService } from '#modules/pricing/shipping-methods/shipping-methods.service.js';
import { addressFields, addressValues, withAddresses } from '#web/kit/address-fields.js';
import { type PageRedirect, type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, columns, paragraph } from '#web/kit/widgets.js';
import { ItemPicker } from './item-picker.js';
import { backTo, shippingMethodField } from './order-fields.js';

/** Corrects an order's addresses before it ships, and its items while it is unpaid. */
@Injectable()
export class CorrectionPages {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly correctionsService: CorrectionsService,
    private readonly shippingMethodsService: ShippingMethodsService,
    private readonly itemPicker: ItemPicker,
  ) {}

  @WebPage('/admin/orders/:id/edit', 'orders:write')
  async details(visit: Visit): Promise<View> {
    const order = await this.ordersService.get({ caller: visit.user }, visit.id());
    const form = visit.form({
      submit: 'Save',
      dto: OrderChangesDto,
      values: {
        email: order.email,
        ...addressValues('shippingAddress', order.shippingAddress),
        ...addressValues('billingAddress', order.billingAddress),
      },
      fields: [
        { name: 'email', label: 'E-mail address', kind: 'email' },
        ...addressFields('shippingAddress'),
        ...addressFields('billingAddress', { optional: true, heading: 'Billing' }),
      ],
      prepare: (values) => ({ billingAddress: null, ...withAddresses(values) }),
      run: (changes) => this.correct(visit, order, changes),
    });
    return {
      title: `Edit order ${order.number}`,
      back: backTo(order),
      actions: order.status === 'pending' && button(`/admin/orders/${order.id}/items`, 'Change the items', 'quiet'),
      body: columns([card(undefined, paragraph('A blank billing address means the shipping address.'), form)], []),
    };
  }

  @WebPage('/admin/orders/:id/items', 'orders:write')
  async items(visit: Visit): Promise<View> {
    const order = await this.ordersService.get({ caller: visit.user }, visit.id());
    const view = { title: `Items of order ${order.number}`, back: backTo(order) };
    if (order.status !== 'pending')
      return { ...view, body: card(undefined, paragraph('Items can be changed only while an order is unpaid.')) };
    const own = order.items.map(({ variantId, quantity }) => ({ variantId, quantity }));
    const items = this.itemPicker.read(visit, own);
    const save = visit.form({
      submit: 'Save the items',
      dto: OrderChangesDto,
      values: order,
      fields: [
        await shippingMethodField(this.shippingMethodsService, 'As it is'),
        { name: 'discountCode', blank: 'null', halfWidth: true },
      ],
      prepare: (values) => ({ ...values, items }),
      run: (changes) => this.correct(visit, order, changes),
    });
    const effect = paragraph(
      "Saving gives all items today's prices, and closes a payment page that the customer has open.",
    );
    return { ...view, body: columns([await this.itemPicker.render(visit, items), card(undefined, effect, save)], []) };
  }

  private async correct(visit: Visit, before: OrderDto, changes: OrderChangesDto): Promise<PageRedirect> {
    const { id, total } = await this.correctionsService.correct(visit.user, before.id, changes);
    const newTotal = total === before.total ? '' : ` Its total is now ${visit.format.money(total)}.`;
    return { to: `/admin/orders/${id}`, notice: `The order is saved.${newTotal}` };
  }
}
