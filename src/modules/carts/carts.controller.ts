import { Body, Controller, Get, Patch, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { NotFound } from '#core/common/common.errors.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdParam } from '#core/http/params.js';
import { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import { CHECKOUT_ERRORS } from '#modules/orders/checkout/checkout.controller.js';
import { PlacedOrderDto } from '#modules/orders/orders.dto.js';
import { NotForSale } from '#modules/orders/orders.errors.js';
import { CurrentShopper, type Shopper } from './cart-access.js';
import { CartCheckoutService } from './cart-checkout.service.js';
import { CartMergeService } from './cart-merge.service.js';
import { CartChangesDto, CartCheckoutDto, CartDto, CartQuantityDto, CreatedCartDto, NewCartDto } from './carts.dto.js';
import { CartChanged, CartEmpty, CartOrdered } from './carts.errors.js';
import { CartsService } from './carts.service.js';

const ITEM_ERRORS = [CartOrdered, NotForSale];

@ApiTags('Carts')
@Controller()
export class CartsController {
  constructor(
    private readonly cartsService: CartsService,
    private readonly cartMergeService: CartMergeService,
    private readonly cartCheckoutService: CartCheckoutService,
  ) {}

  @Post('carts')
  @Endpoint({
    id: 'createCart',
    summary: 'Start a cart',
    description: "A guest's cart is deleted after 30 days without a change, and an account's after 90.",
    access: 'public',
    returns: CreatedCartDto,
    created: '/carts/{id}',
    errors: [NotForSale],
  })
  create(@CurrentCaller() caller: Caller | undefined, @Body() request: NewCartDto): Promise<CreatedCartDto> {
    return this.cartsService.create(caller, request);
  }

  @Get('carts/:id')
  @Endpoint({
    id: 'getCart',
    summary: 'Read a cart',
    description: 'It is priced afresh, and opens whatever has happened to its items. `problems` says what is wrong.',
    access: 'public',
    returns: CartDto,
  })
  get(@CurrentShopper() shopper: Shopper, @IdParam() id: string): Promise<CartDto> {
    return this.cartsService.get(shopper, id);
  }

  @Post('carts/:id/items')
  @Endpoint({
    id: 'addCartItem',
    summary: 'Add units to a cart',
    description: 'More than is in stock is taken, and shows as a problem.',
    access: 'public',
    returns: CartDto,
    errors: ITEM_ERRORS,
  })
  addItem(
    @CurrentShopper() shopper: Shopper,
    @IdParam() id: string,
    @Body() item: CartItemDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<CartDto> {
    return this.cartsService.addItem(shopper, id, item, key);
  }

  @Put('carts/:id/items/:variantId')
  @Endpoint({
    id: 'setCartItem',
    summary: "Set a line's quantity",
    access: 'public',
    returns: CartDto,
    errors: ITEM_ERRORS,
  })
  setQuantity(
    @CurrentShopper() shopper: Shopper,
    @IdParam() id: string,
    @IdParam('variantId') variantId: string,
    @Body() { quantity }: CartQuantityDto,
  ): Promise<CartDto> {
    return this.cartsService.setQuantity(shopper, id, { variantId, quantity });
  }

  @Patch('carts/:id')
  @Endpoint({
    id: 'updateCart',
    example: { shippingAddress: { country: 'US' } },
    summary: "Set a cart's addresses, shipping or code",
    access: 'public',
    returns: CartDto,
    safeToRepeat: true,
    errors: [CartOrdered],
  })
  update(@CurrentShopper() shopper: Shopper, @IdParam() id: string, @Body() changes: CartChangesDto): Promise<CartDto> {
    return this.cartsService.update(shopper, id, changes);
  }

  @Post('carts/:id/checkout')
  @Endpoint({
    id: 'checkOutCart',
    summary: "Place a cart's order",
    description:
      'It needs a whole `shippingAddress`, and from a guest an `email`. A cart makes one order, and every repeat answers with that one, so no `Idempotency-Key` is needed.',
    access: 'public',
    returns: PlacedOrderDto,
    created: '/orders/{id}',
    safeToRepeat: true,
    errors: [...CHECKOUT_ERRORS, CartEmpty, CartChanged],
  })
  checkOut(
    @CurrentShopper() shopper: Shopper,
    @IdParam() id: string,
    @Body() request: CartCheckoutDto,
  ): Promise<PlacedOrderDto> {
    return this.cartCheckoutService.checkOut(shopper, id, request);
  }

  @Get('users/me/cart')
  @Endpoint({
    id: 'getOwnCart',
    summary: "Read your account's cart",
    description: 'The one that changed last, of those that have no order.',
    access: 'user',
    returns: CartDto,
    errors: [NotFound],
  })
  getCurrent(@CurrentCaller() caller: Caller): Promise<CartDto> {
    return this.cartsService.getCurrent(caller);
  }

  @Post('users/me/cart/merge')
  @Endpoint({
    id: 'mergeCart',
    summary: "Add a guest's cart to your account's",
    description: 'Signing in with the header `Cart-Token` does the same. The token then stops working.',
    access: 'user',
    returns: CartDto,
  })
  merge(@CurrentCaller() caller: Caller, @CurrentShopper() { token }: Shopper): Promise<CartDto> {
    return this.cartMergeService.claim(caller, token);
  }
}
