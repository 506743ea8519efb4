import { Injectable } from '@nestjs/common';
import { ValidationFailed } from '#core/common/common.errors.js';
import { validate } from '#core/validation/validate.js';
import { NewOrderDto } from '#modules/orders/checkout/cart.dto.js';
import { CheckoutService } from '#modules/orders/checkout/checkout.service.js';
import { OrderTokens } from '#modules/orders/guests/order-tokens.js';
import { PlacedOrderDto } from '#modules/orders/orders.dto.js';
import { NotForSale } from '#modules/orders/orders.errors.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { CartAccess, type Shopper } from './cart-access.js';
import { Cart } from './cart.entity.js';
import { CartCheckoutDto } from './carts.dto.js';
import { CartChanged, CartEmpty } from './carts.errors.js';
import { CartsRepository } from './carts.repository.js';

@Injectable()
export class CartCheckoutService {
  constructor(
    private readonly cartsRepository: CartsRepository,
    private readonly cartAccess: CartAccess,
    private readonly checkoutService: CheckoutService,
    private readonly ordersService: OrdersService,
    private readonly orderTokens: OrderTokens,
  ) {}

  /** The cart is marked in its order's own unit of work, so it makes one order whatever crashes, and every repeat gets that one. */
  async checkOut(shopper: Shopper, id: string, request: CartCheckoutDto): Promise<PlacedOrderDto> {
    const read = async (): Promise<Cart> => this.cartAccess.ownedBy(shopper, await this.cartsRepository.find(id));
    const cart = await read();
    if (cart.orderId) return this.orderOf(cart, cart.orderId, shopper);
    try {
      return await this.place(cart, request, shopper);
    } catch (error) {
      // Whatever refused this request, such as the last unit being gone, may be the work of its twin.
      const now = await read();
      if (now.orderId) return this.orderOf(now, now.orderId, shopper);
      throw isVariantDeleted(error) ? NotForSale.at('items', 'An item is no longer for sale.') : error;
    }
  }

  private place(cart: Cart, checkout: CartCheckoutDto, { caller }: Shopper): Promise<PlacedOrderDto> {
    if (cart.items.length === 0) throw new CartEmpty();
    const details = Object.entries(cart.details).filter(([, value]) => value !== null);
    const items = cart.items.map(({ variantId, quantity }) => ({ variantId, quantity }));
    const request = validate(NewOrderDto, { ...Object.fromEntries(details), ...checkout, items });
    return this.checkoutService.place(caller, request, undefined, async (orderId) => {
      if (!(await this.cartsRepository.markOrdered(cart, { orderId, customerId: caller?.id ?? null })))
        throw new CartChanged();
    });
  }

  private async orderOf({ customerId }: Cart, orderId: string, { caller }: Shopper): Promise<PlacedOrderDto> {
    if (customerId) return this.ordersService.get({ caller }, orderId);
    const token = this.orderTokens.of(orderId);
    return { ...(await this.ordersService.get({ token }, orderId)), token };
  }
}

function isVariantDeleted(error: unknown): boolean {
  return error instanceof ValidationFailed && (error.errors ?? []).some(({ field }) => field.endsWith('.variantId'));
}
