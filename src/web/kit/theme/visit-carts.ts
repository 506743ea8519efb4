import { Injectable } from '@nestjs/common';
import { NotFound } from '#core/common/common.errors.js';
import type { Shopper } from '#modules/carts/cart-access.js';
import type { CartDto } from '#modules/carts/carts.dto.js';
import { CartsService } from '#modules/carts/carts.service.js';
import type { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import type { PageRedirect } from '../page.js';
import type { Visit } from '../visit.js';

export function shopperOf({ caller, cart }: Visit): Shopper {
  return { caller, token: cart?.token };
}

/** A visitor's cart: their account's, or else the one in their cookie. */
@Injectable()
export class VisitCarts {
  constructor(private readonly cartsService: CartsService) {}

  findOpen(visit: Visit): Promise<{ id: string; units: number } | undefined> {
    return visit.caller || visit.cart ? this.cartsService.findOpen(shopperOf(visit)) : Promise.resolve(undefined);
  }

  /** The open cart, or else the one that this browser has just ordered. */
  async find(visit: Visit): Promise<CartDto | undefined> {
    const id = (await this.findOpen(visit))?.id ?? visit.cart?.id;
    if (id === undefined) return undefined;
    return this.cartsService.get(shopperOf(visit), id).catch((error: unknown) => {
      if (!(error instanceof NotFound)) throw error;
      return undefined;
    });
  }

  /** Starts a cart if there is none, and leads to it. */
  async add(visit: Visit, items: CartItemDto[]): Promise<PageRedirect> {
    const open = await this.findOpen(visit);
    if (open) for (const item of items) await this.cartsService.addItem(shopperOf(visit), open.id, item);
    const { id, token } = open
      ? { id: open.id, token: visit.cart?.token }
      : await this.cartsService.create(visit.caller, { items });
    return { to: '/cart', cart: visit.caller ? undefined : { id, token } };
  }
}
