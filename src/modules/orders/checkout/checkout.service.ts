import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { IdempotencyService, type RepeatableCall } from '#core/http/idempotency/idempotency.service.js';
import type { Buyer } from '#modules/pricing/pricing.service.js';
import type { SourceAnswers } from '#modules/pricing/sources/pricing-sources.js';
import { OrderTokens } from '../guests/order-tokens.js';
import { OrderDto, PlacedOrderDto, StaffOrderDto } from '../orders.dto.js';
import { audienceOf, OrdersService } from '../orders.service.js';
import { AdmissionService } from './admission.service.js';
import { CartPricingService, type PricedCart } from './cart-pricing.service.js';
import { NewOrderDto, NewStaffOrderDto } from './cart.dto.js';
import { onVariantDeleted } from './cart.js';
import { scopeOf } from './key-scope.js';
import { assertExpectedTotal, assertTaxKnown } from './new-order.js';
import { OrderChecks } from './order-check.js';
import { OrderPlacementService } from './order-placement.service.js';

/** Runs in the order's unit of work, before it takes any stock. If it throws, there is no order. */
type Claim = (orderId: string) => Promise<void>;

interface Checkout {
  request: NewOrderDto;
  buyer: Buyer;
  /** Who is signed in: the buyer, staff, or no one. */
  caller: Caller | undefined;
  occasion: 'checkout' | 'staff_order';
  claim?: Claim;
}

/** From a cart to an order. */
@Injectable()
export class CheckoutService {
  constructor(
    private readonly admissionService: AdmissionService,
    private readonly cartPricingService: CartPricingService,
    private readonly orderPlacementService: OrderPlacementService,
    private readonly orderChecks: OrderChecks,
    private readonly ordersService: OrdersService,
    private readonly idempotencyService: IdempotencyService,
    private readonly orderTokens: OrderTokens,
  ) {}

  async place(caller: Caller | undefined, request: NewOrderDto, key?: string, claim?: Claim): Promise<PlacedOrderDto> {
    const buyer = await this.admissionService.buyerOf(caller, request);
    const call = { scope: scopeOf(buyer), key, request };
    const order = await this.placeOnce(call, { request, buyer, caller, occasion: 'checkout', claim });
    // Added here, so that the stored answer does not hold it.
    return caller ? order : { ...order, token: this.orderTokens.of(order.id) };
  }

  /** An order that staff take for someone, such as by telephone. */
  async placeForBuyer(staff: Caller, request: NewStaffOrderDto, key?: string): Promise<StaffOrderDto> {
    const buyer = await this.admissionService.buyerNamedIn(request);
    const call = { scope: `staff orders ${staff.id}`, key, request, subjectOf: ({ id }: OrderDto): string => id };
    const order = await this.placeOnce(call, { request, buyer, caller: staff, occasion: 'staff_order' });
    return { ...order, paymentUrl: this.orderTokens.linkTo(order.id, { withToken: true }) };
  }

  /** What `placeForBuyer` would charge. */
  async priceForBuyer(request: NewStaffOrderDto): Promise<PricedCart> {
    return this.cartPricingService.price(request, await this.admissionService.buyerNamedIn(request));
  }

  /** The steps of "Placing an order" in docs/transactions.md. */
  private placeOnce(call: RepeatableCall<OrderDto>, checkout: Checkout): Promise<OrderDto> {
    const { request, buyer, caller, occasion, claim } = checkout;
    const byStaff = occasion === 'staff_order';
    const userId = caller?.id ?? null;
    const answers: SourceAnswers = new Map();

    const placing = this.idempotencyService.runSteps<PricedCart, OrderDto>(call, {
      prepare: this.cartPricingService.hasSources
        ? () => this.cartPricingService.price(request, buyer, answers)
        : undefined,
      read: () => this.cartPricingService.price(request, buyer, answers),
      write: async (cart) => {
        assertTaxKnown(cart);
        const guestNetwork = byStaff ? null : await this.admissionService.admit(caller, request.items);
        assertExpectedTotal(request, cart.totals.total, cart.currency);
        const inserted = await this.orderPlacementService.insert(cart, request, {
          buyer,
          userId,
          byStaff,
          guestNetwork,
        });
        await claim?.(inserted.id);
        await this.orderChecks.run(inserted, occasion);
        const order = await this.orderPlacementService.reserve(inserted, request.items);
        this.orderPlacementService.announce(order, userId);
        return this.ordersService.view(order, audienceOf(caller));
      },
    });
    return placing.catch(onVariantDeleted);
  }
}
