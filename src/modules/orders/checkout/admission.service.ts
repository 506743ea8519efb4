import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { RequestContext } from '#core/access/request-context.js';
import { fault, invalid, NotFound, Unauthenticated } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { type Limit, RateLimits } from '#core/http/rate-limits/rate-limits.js';
import type { Buyer } from '#modules/pricing/pricing.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import { EmailNotVerified } from '#modules/users/users.errors.js';
import { UsersService } from '#modules/users/users.service.js';
import { OrderTokens } from '../guests/order-tokens.js';
import { TooManyUnpaidOrders, TooManyUnpaidUnits } from '../orders.errors.js';
import { buyerOfAccount } from './buyer.js';
import { CartItemDto, type NewOrderDto, type NewStaffOrderDto } from './cart.dto.js';
import { CheckoutRepository, type Unpaid } from './checkout.repository.js';

/** Each sends a mail to an address that no one has verified. */
const GUEST_ORDERS: Limit = { name: 'guest orders', tries: 60, seconds: 600 };

/** Who may place an order, and how many unpaid ones they may have. */
@Injectable()
export class AdmissionService {
  constructor(
    private readonly checkoutRepository: CheckoutRepository,
    private readonly usersService: UsersService,
    private readonly orderTokens: OrderTokens,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
  ) {}

  /** Call it outside the unit of work, so that a guest's try counts even if the order is refused. */
  async buyerOf(caller: Caller | undefined, { email }: NewOrderDto): Promise<Buyer> {
    if (caller) return buyerOfAccount(caller);
    if (!this.settings.store.guestOrders) throw new Unauthenticated('This store takes no orders from guests. Sign in.');
    if (email === undefined) throw invalid(fault('email', 'required', 'is required without a sign-in'));
    await this.rateLimits.count(GUEST_ORDERS, this.requestContext.network);
    return { customerId: null, email };
  }

  /** Whom staff place an order for. No limit applies to that. */
  async buyerNamedIn({ customerId, email }: NewStaffOrderDto): Promise<Buyer> {
    if (customerId === undefined) {
      if (email === undefined) throw invalid(fault('email', 'required', 'or customerId is required'));
      return { customerId: null, email };
    }
    const customer = await this.usersService.get(customerId).catch((error: unknown) => {
      if (!(error instanceof NotFound)) throw error;
    });
    if (!customer?.active) throw invalid(fault('customerId', 'not_found', 'is not the id of an active account'));
    return { customerId, email: customer.email };
  }

  /** Refuses a buyer who may not hold this order unpaid. For a guest, gives the network that it counts against. */
  async admit(caller: Caller | undefined, items: CartItemDto[]): Promise<string | null> {
    const { store, RATE_LIMIT } = this.settings;
    if (caller && store.ordersNeedVerifiedEmail && !caller.emailVerified) throw new EmailNotVerified();
    const holder = caller
      ? { customerId: caller.id }
      : { guestNetwork: this.orderTokens.ofNetwork(this.requestContext.network) };
    const maxUnits = caller?.emailVerified ? null : store.maxUnpaidUnits;
    if (RATE_LIMIT || maxUnits !== null) {
      const unpaid = await this.checkoutRepository.lockAndCountUnpaid(holder, { withUnits: maxUnits !== null });
      if (RATE_LIMIT) assertRoomForOrder(unpaid, store.maxUnpaidOrders);
      if (maxUnits !== null) assertRoomForUnits(unpaid, items, maxUnits);
    }
    return holder.guestNetwork ?? null;
  }
}

function assertRoomForOrder({ orders, secondsLeft }: Unpaid, limit: number): void {
  if (orders < limit) return;
  const refusal = new TooManyUnpaidOrders(`You have ${orders} unpaid orders. Pay or cancel one first.`);
  throw Object.assign(refusal, { retryAfter: Math.max(1, secondsLeft) });
}

function assertRoomForUnits({ units }: Unpaid, items: CartItemDto[], limit: number): void {
  if (units + sumOf(items.map(({ quantity }) => quantity)) <= limit) return;
  const held = units > 0 ? `, and you hold ${units} already` : '';
  throw TooManyUnpaidUnits.at(
    'items',
    `Without a verified account you may hold ${limit} units unpaid${held}. Order fewer, or sign in with a verified address.`,
  );
}
