import { Injectable } from '@nestjs/common';
import { Theme } from '#core/theme/theme.js';
import { validate } from '#core/validation/validate.js';
import { type CartDto, CartQuantityDto } from '#modules/carts/carts.dto.js';
import { CartsService } from '#modules/carts/carts.service.js';
import { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import type { FormInput } from '#web/kit/field.js';
import { type PageRedirect, ShopPage, type ThemePage } from '#web/kit/page.js';
import { Slots } from '#web/kit/theme/slots.js';
import { sumsOf } from '#web/kit/theme/sums.js';
import { textOf } from '#web/kit/theme/theme-field.js';
import { shopperOf, VisitCarts } from '#web/kit/theme/visit-carts.js';
import { Visit } from '#web/kit/visit.js';
import { linesOf } from './cart-view.js';

@Injectable()
export class CartPage {
  constructor(
    private readonly cartsService: CartsService,
    private readonly visitCarts: VisitCarts,
    private readonly slots: Slots,
    private readonly theme: Theme,
  ) {}

  /** Any page may have a form that adds to the cart. It posts `variantId` and `quantity` here. */
  @ShopPage('/cart')
  async show(visit: Visit): Promise<ThemePage> {
    visit.action('add', async (typed) => {
      const item = validate(CartItemDto, {
        variantId: textOf(typed, 'variantId'),
        quantity: Number(textOf(typed, 'quantity') ?? 1),
      });
      return { ...(await this.visitCarts.add(visit, [item])), notice: 'Added to your cart.' };
    });
    const cart = await this.visitCarts.find(visit);
    const page = { template: 'pages/cart', title: visit.text('Your cart') };
    if (!cart || cart.orderId || cart.items.length === 0)
      return { ...page, data: { orderUrl: cart?.orderId && orderPathOf(cart) } };

    visit.action('change', (typed) => this.change(visit, cart, typed));
    return {
      ...page,
      data: {
        cart,
        lines: linesOf(visit, cart),
        sums: sumsOf(visit, cart, this.theme.locale),
        hiddenFields: visit.hiddenFields('change'),
        slot: await this.slots.render('cart', visit, cart.id),
      },
    };
  }

  /** The quantities as they were typed count with every button, so that none is lost on the way to the checkout. */
  private async change(visit: Visit, cart: CartDto, typed: FormInput): Promise<PageRedirect> {
    const [pressedLine, pressedQuantity] = textOf(typed, 'set')?.split(':') ?? [];
    for (const { variantId, quantity: before } of cart.items) {
      const wanted = variantId === pressedLine ? pressedQuantity : textOf(typed, `quantity.${variantId}`);
      const { quantity } = validate(CartQuantityDto, { quantity: Number(wanted ?? before) });
      if (quantity !== before) await this.cartsService.setQuantity(shopperOf(visit), cart.id, { variantId, quantity });
    }
    return { to: typed.checkout ? '/checkout' : '/cart' };
  }
}

/** An ordered cart's `checkoutUrl`, as a path. */
export function orderPathOf({ checkoutUrl }: CartDto): string {
  return checkoutUrl?.slice(checkoutUrl.indexOf('/account/orders/')) ?? '/';
}
