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
import { PlacedOrderDto, QuoteDto } from '../orders.dto.js';
import { NotForSale, OverMaxPerOrder, PriceChanged, TooManyUnpaidOrders } from '../orders.errors.js';
import { NewOrderDto, QuoteRequestDto } from './cart.dto.js';
import { CheckoutService } from './checkout.service.js';

const REFUSALS = [InsufficientStock, NotForSale, OverMaxPerOrder, ...PRICING_ERRORS];
const EXAMPLE = {
  items: [{ variantId: EXAMPLE_ID, quantity: 2 }],
  shippingAddress: { name: 'Sample Customer', line1: '1 Main St', city: 'Springfield', region: 'IL', country: 'US' },
  email: 'customer@example.com',
};

@ApiTags('Orders')
@Controller('orders')
export class CheckoutController {
  constructor(private readonly checkoutService: CheckoutService) {}

  @Post('quote')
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
    return this.checkoutService.quote(caller, request);
  }

  @Post()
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
    errors: [...REFUSALS, PriceChanged, EmailNotVerified, Unauthenticated, TooManyUnpaidOrders],
  })
  place(
    @CurrentCaller() caller: Caller | undefined,
    @Body() request: NewOrderDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<PlacedOrderDto> {
    return this.checkoutService.place(caller, request, key);
  }
}
