import { timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import { type Caller, callerOf } from '#core/access/caller.js';
import { found, NotFound } from '#core/common/common.errors.js';
import { hashToken } from '#core/common/tokens.js';
import { Keyring } from '#core/config/keyring.js';
import { parameter } from '#core/http/params.js';
import { Cart } from './cart.entity.js';

/** Who asks for a cart: someone who is signed in, someone who holds its token, or both. */
export interface Shopper {
  caller?: Caller;
  token?: string;
}

export const CART_TOKEN = 'Cart-Token';

export function CurrentShopper(): ParameterDecorator {
  return parameter(
    (request): Shopper => ({ caller: callerOf(request), token: request.get(CART_TOKEN) }),
    ApiHeader({ name: CART_TOKEN, required: false, description: "For a guest's cart: its `token`." }),
    [NotFound],
  );
}

/** A guest's token is derived from the cart's id, so it is stored nowhere. It stops working when the cart joins an account. */
@Injectable()
export class CartAccess {
  constructor(private readonly keyring: Keyring) {}

  tokenOf(id: string): string {
    return `${id}.${this.keyring.derive('cart tokens', id)}`;
  }

  /** The cart that a token opens, if it is a valid one. */
  idOf(token: string | undefined = ''): string | undefined {
    const [id = ''] = token.split('.');
    return timingSafeEqual(hashToken(token), hashToken(this.tokenOf(id))) ? id : undefined;
  }

  /** Someone else's cart looks like none at all. */
  ownedBy({ caller, token }: Shopper, cart: Cart | null): Cart {
    const isOwner = cart?.customerId ? cart.customerId === caller?.id : cart?.id === this.idOf(token);
    return found(isOwner ? cart : null, 'cart');
  }
}
