import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { RequestContext } from '#core/access/request-context.js';
import { found } from '#core/common/common.errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { AfterSignIn } from '#modules/auth/sessions/sign-in-hooks.js';
import { CART_TOKEN, CartAccess } from './cart-access.js';
import { overLimit, withItemsAdded } from './cart-items.js';
import { CartViewService } from './cart-view.service.js';
import { Cart } from './cart.entity.js';
import { CartDto } from './carts.dto.js';
import { CartsRepository } from './carts.repository.js';

/** Lets a guest's cart join the account that its shopper signs in to. */
@Injectable()
export class CartMergeService {
  constructor(
    private readonly cartsRepository: CartsRepository,
    private readonly cartAccess: CartAccess,
    private readonly cartViewService: CartViewService,
    private readonly requestContext: RequestContext,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  @AfterSignIn()
  async onSignIn(userId: string): Promise<void> {
    await this.merge(userId, this.requestContext.header(CART_TOKEN));
  }

  async claim(caller: Caller, token: string | undefined): Promise<CartDto> {
    return this.cartViewService.view(found(await this.merge(caller.id, token), 'cart'), caller);
  }

  /** The account takes the cart as it is if it has none, or if the two together would be more than one order can have. */
  private merge(customerId: string, token: string | undefined): Promise<Cart | undefined> {
    const id = this.cartAccess.idOf(token);
    if (!id) return Promise.resolve(undefined);
    return this.unitOfWork.run(async () => {
      const guest = await this.cartsRepository.findForEdit(id);
      if (guest?.customerId !== null || guest.orderId) return undefined;
      const [latest] = await this.cartsRepository.openOf(customerId, 1);
      const own = latest && (await this.cartsRepository.findForEdit(latest.id));
      const items = withItemsAdded(own?.items ?? [], guest.items);
      if (!own || own.orderId || overLimit(items)) return this.cartsRepository.save({ customerId }, guest);
      await this.cartsRepository.delete({ id });
      return this.cartsRepository.save({ items, details: mergedDetails(own.details, guest.details) }, own);
    });
  }
}

/** What the guest entered wins, except that a country given for an estimate does not replace a whole address there. */
function mergedDetails(own: Cart['details'], guest: Cart['details']): Cart['details'] {
  const merged = { ...own, ...Object.fromEntries(Object.entries(guest).filter(([, value]) => value !== null)) };
  const isEstimate = !guest.shippingAddress?.line1 && guest.shippingAddress?.country === own.shippingAddress?.country;
  return isEstimate && own.shippingAddress?.line1 ? { ...merged, shippingAddress: own.shippingAddress } : merged;
}
