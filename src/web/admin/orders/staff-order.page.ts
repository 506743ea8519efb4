import { Injectable } from '@nestjs/common';
import { NewStaffOrderDto } from '#modules/orders/checkout/cart.dto.js';
import { CheckoutService } from '#modules/orders/checkout/checkout.service.js';
import { ShippingMethodsService } from '#modules/pricing/shipping-methods/shipping-methods.service.js';
import { addressFields, withAddresses } from '#web/kit/address-fields.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, columns } from '#web/kit/widgets.js';
import { ItemPicker } from './item-picker.js';
import { shippingMethodField } from './order-fields.js';

/** Takes an order for someone, such as by telephone. */
@Injectable()
export class StaffOrderPage {
  constructor(
    private readonly checkoutService: CheckoutService,
    private readonly shippingMethodsService: ShippingMethodsService,
    private readonly itemPicker: ItemPicker,
  ) {}

  @WebPage('/admin/orders/new', 'orders:write')
  async show(visit: Visit): Promise<View> {
    const items = this.itemPicker.read(visit);
    const picker = await this.itemPicker.render(visit, items);
    const details =
      items.length > 0 &&
      visit.form({
        submit: 'Place the order',
        dto: NewStaffOrderDto,
        fields: [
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
        ],
        prepare: (values) => ({ ...withAddresses(values), items }),
        run: async (request, { key }) => {
          const order = await this.checkoutService.placeForBuyer(visit.user, request, key);
          return {
            to: `/admin/orders/${order.id}`,
            notice: `The order is placed, for ${visit.format.money(order.total)}. The customer is mailed a link to pay.`,
          };
        },
      });
    return {
      title: 'New order',
      back: ['Orders', '/admin/orders'],
      body: columns([picker, details && card('Customer', details)], []),
    };
  }
}
