import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { Settings } from '#core/config/settings.js';
import { IdempotencyService, type RepeatableCall } from '#core/http/idempotency/idempotency.service.js';
import type { Buyer } from '#modules/pricing/pricing.repository.js';
import { OrderTokens } from '../guests/order-tokens.js';
import { toOrderDto } from '../order-view.js';
import type { OrderDto, PlacedOrderDto, StaffOrderDto } from '../orders.dto.js';
import { AdmissionService } from './admission.service.js';
import { CartPricingService, type PricedCart } from './cart-pricing.service.js';
import type { NewOrderDto, NewStaffOrderDto } from './cart.dto.js';
import { onVariantDeleted } from './cart.js';
import { scopeOf } from './key-scope.js';
import { assertExpectedTotal, newOrder } from './new-order.js';
import { OrderPlacementService } from './order-placement.service.js';

/** From a cart to an order. docs/transactions.md explains the order of the steps. */
@Injectable()
export class CheckoutService {
  constructor(
    private readonly admissionService: AdmissionService,
    private readonly cartPricingService: CartPricingService,
    private readonly orderPlacementService: OrderPlacementService,
    private readonly idempotencyService: IdempotencyService,
    private readonly orderTokens: OrderTokens,
    private readonly settings: Settings,
  ) {}

  async place(caller: Caller | undefined, request: NewOrderDto, key?: string): Promise<PlacedOrderDto> {
    const buyer = await this.admissionService.buyerOf(caller, request);
    const call = { scope: scopeOf(buyer), key, request };
    const order = await this.placeOnce(call, buyer, buyer.customerId, () => this.admissionService.admit(caller));
    // Added here, so that the stored answer does not hold it.
    return caller ? order : { ...order, token: this.orderTokens.of(order.id) };
  }

  /** An order that staff take for someone, such as by telephone. */
  async placeForBuyer(staff: Caller, request: NewStaffOrderDto, key?: string): Promise<StaffOrderDto> {
    const buyer = await this.admissionService.buyerNamedIn(request);
    const call = { scope: `staff orders ${staff.id}`, key, request, subjectOf: ({ id }: OrderDto): string => id };
    const order = await this.placeOnce(call, buyer, staff.id);
    return { ...order, paymentUrl: this.orderTokens.linkTo(order.id, { withToken: true }) };
  }

  private placeOnce(
    call: RepeatableCall<OrderDto> & { request: NewOrderDto },
    buyer: Buyer,
    userId: string | null,
    admit?: () => Promise<string | null>,
  ): Promise<OrderDto> {
    const { request } = call;
    const priceCart = (): Promise<PricedCart> => this.cartPricingService.price(request, buyer);
    const place = async (cart: PricedCart): Promise<OrderDto> => {
      const guestNetwork = (await admit?.()) ?? null;
      assertExpectedTotal(request, cart.totals.total, cart.currency);
      const unpaid = newOrder(cart, request, { buyer, userId, holdSeconds: this.settings.ORDER_HOLD_SECONDS });
      const inserted = await this.orderPlacementService.insert(unpaid, guestNetwork);
      const order = await this.orderPlacementService.reserve(inserted, request.items);
      this.orderPlacementService.announce(order, userId);
      return toOrderDto(order);
    };
    return this.idempotencyService.run(call, place, priceCart).catch(onVariantDeleted);
  }
}
