import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Unauthenticated } from '#core/common/common.errors.js';
import { EXAMPLE_ID } from '#core/common/ids.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { InsufficientStock } from '#modules/catalog/catalog.errors.js';
import { PRICING_ERRORS } from '#modules/pricing/pricing.errors.js';
import { EmailNotVerified } from '#modules/users/users.errors.js';
import { PlacedOrderDto, QuoteDto, StaffOrderDto } from '../orders.dto.js';
import {
  NotForSale,
  OverMaxPerOrder,
  PriceChanged,
  TooManyUnpaidOrders,
  TooManyUnpaidUnits,
} from '../orders.errors.js';
import { CartPricingService } from './cart-pricing.service.js';
import { NewOrderDto, NewStaffOrderDto, QuoteRequestDto } from './cart.dto.js';
import { CheckoutService } from './checkout.service.js';

const REFUSALS = [InsufficientStock, NotForSale, OverMaxPerOrder, ...PRICING_ERRORS];
export const CHECKOUT_ERRORS = [
  ...REFUSALS,
  ...[PriceChanged, EmailNotVerified, Unauthenticated, TooManyUnpaidOrders, TooManyUnpaidUnits],
];
const EXAMPLE = {
  items: [{ variantId: EXAMPLE_ID, quantity: 2 }],
  shippingAddress: { name: 'Sample Customer', line1: '1 Main St', city: 'Springfield', region: 'IL', country: 'US' },
  email: 'customer@example.com',
};

@ApiTags('Orders')
@Controller()
export class CheckoutController {
  constructor(
    private readonly checkoutService: CheckoutService,
    private readonly cartPricingService: CartPricingService,
  ) {}

  @Post('orders/quote')
  @Endpoint({
    id: 'quoteOrder',
    example: EXAMPLE,
    summary: 'Price a cart',
    description: 'Gives the lines and totals that an order would have, or its refusal. It reserves nothing.',
    access: 'public',
    returns: QuoteDto,
    safeToRepeat: true,
    errors: REFUSALS,
  })
  quote(@CurrentCaller() caller: Caller | undefined, @Body() request: QuoteRequestDto): Promise<QuoteDto> {
    return this.cartPricingService.quote(caller, request);
  }

  @Post('orders')
  @Endpoint({
    id: 'placeOrder',
    example: EXAMPLE,
    summary: 'Place an order',
    description:
      'Takes the stock for all lines or for none, and holds it until `expiresAt`. A refusal names each short line, ' +
      'with what is `available`. A guest sends an `email`, and gets a `token`. Next, start a payment.',
    access: 'public',
    returns: PlacedOrderDto,
    created: '/orders/{id}',
    errors: CHECKOUT_ERRORS,
  })
  place(
    @CurrentCaller() caller: Caller | undefined,
    @Body() request: NewOrderDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<PlacedOrderDto> {
    return this.checkoutService.place(caller, request, key);
  }

  @Post('staff-orders')
  @Endpoint({
    id: 'placeStaffOrder',
    example: EXAMPLE,
    summary: 'Place an order for a customer or a guest',
    description:
      'Such as one taken by telephone. The buyer is mailed a link to pay. The limits on guests and on unpaid orders do not apply.',
    access: 'orders:write',
    returns: StaffOrderDto,
    created: '/orders/{id}',
    errors: [...REFUSALS, PriceChanged],
  })
  placeForBuyer(
    @CurrentCaller() caller: Caller,
    @Body() request: NewStaffOrderDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<StaffOrderDto> {
    return this.checkoutService.placeForBuyer(caller, request, key);
  }
}
